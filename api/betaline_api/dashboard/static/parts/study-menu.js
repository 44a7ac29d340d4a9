// This menu offers the latest studies, for a page that needs one to be chosen.

import { get } from "../api.js";
import { h, select } from "../dom.js";

const LISTED = 50;

export function studyMenu(page, action, onchoice, leftOut = []) {
  const menu = select("Study", [["", "Choose a study…"]]);
  menu.required = true;
  function onsubmit(event) {
    event.preventDefault();
    onchoice(menu.value);
  }
  get("studies", { query: { limit: LISTED }, signal: page.signal }).then(
    ({ items }) => {
      for (const { id, name } of items.filter((each) => !leftOut.includes(each.id))) {
        menu.append(h("option", { value: id }, `${name} (${id.slice(0, 8)})`));
      }
    },
    (error) => page.report(menu, error),
  );
  return h("form.controls.study-menu", { onsubmit }, menu, h("button", action));
}

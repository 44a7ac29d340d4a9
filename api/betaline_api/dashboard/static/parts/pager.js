// A pager has the Previous and Next buttons of a paginated list, and keeps the list's cursors.

import { h } from "../dom.js";

export function pager(onchange) {
  let cursors = [];
  let next = null;
  const go = (to) => {
    cursors = to;
    back.disabled = on.disabled = true;
    onchange();
  };
  const back = h("button", { onclick: () => go(cursors.slice(0, -1)) }, "Previous");
  const on = h("button", { onclick: () => go([...cursors, next]) }, "Next");
  const element = h("div.pager", { hidden: true }, back, on);
  return {
    element,
    after: () => cursors.at(-1),
    reset: () => go([]),
    show(page) {
      next = page.next;
      back.disabled = !cursors.length;
      on.disabled = !next;
      element.hidden = back.disabled && on.disabled;
    },
  };
}

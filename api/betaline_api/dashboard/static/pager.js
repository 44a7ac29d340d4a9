// The place in a list that the server hands out a page at a time.

import { h } from "./dom.js";

export function pager(onturn) {
  let cursors = [];
  let next = null;
  const turn = (to) => {
    cursors = to;
    back.disabled = on.disabled = true;
    onturn();
  };
  const back = h("button", { onclick: () => turn(cursors.slice(0, -1)) }, "Previous");
  const on = h("button", { onclick: () => turn([...cursors, next]) }, "Next");
  const element = h("div.pager", { hidden: true }, back, on);
  return {
    element,
    after: () => cursors.at(-1),
    reset: () => turn([]),
    show(page) {
      next = page.next;
      back.disabled = !cursors.length;
      on.disabled = !next;
      element.hidden = back.disabled && on.disabled;
    },
  };
}

// These functions build DOM elements. A string always becomes text, never HTML, and the page's
// Content Security Policy enforces that.

// Create an element from "tag.class", an optional object of properties, and its children.
export function h(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  if (content[0]?.constructor === Object) Object.assign(element, content.shift());
  element.append(...present(content));
  return element;
}

const present = (content) => content.flat(Infinity).filter((part) => part || part === 0);

// Replace an element's children only if they differ, so that selection and focus survive.
export function fill(element, ...content) {
  const fresh = element.cloneNode();
  fresh.append(...present(content));
  if (!fresh.isEqualNode(element)) element.replaceChildren(...fresh.childNodes);
}

export function table(headings, rows) {
  const head = headings.length > 0 && h("thead", h("tr", headings.map((each) => h("th", each))));
  const body = rows.map((cells) => h("tr", cells.map((cell) => h("td", cell))));
  return h("div.scroll", h(head ? "table" : "table.pairs", head, h("tbody", body)));
}

export function select(label, options, onchange) {
  const choices = options.map(([value, text]) => h("option", { value }, text));
  return h("select", { ariaLabel: label, onchange }, choices);
}

export const badge = (state) => h(`span.badge.${state}`, words(state));

export const words = (state) => state.replace("non_", "non-").replace("_", " ");

// Format one of Betaline's messages: capitalise it, and show text in backticks as code.
export function prose(text) {
  const parts = text.replace(/^(?!pf)[a-z]/, (first) => first.toUpperCase()).split("`");
  return parts.map((part, index) => (index % 2 ? h("code", part) : part));
}

export function dialog(title, ...content) {
  const close = h("button.close", { ariaLabel: "Close", onclick: () => box.close() }, "×");
  const box = h("dialog", { ariaLabel: title }, h("div.bar", h("h2", title), close), content);
  box.onclose = () => box.remove();
  document.querySelector("main").append(box);
  box.showModal();
  return box;
}

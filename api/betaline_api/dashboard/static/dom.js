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

export function table(name, headings, rows) {
  const head =
    headings.length > 0 &&
    h(
      "thead",
      h(
        "tr",
        headings.map((each) => h("th", each)),
      ),
    );
  const body = rows.map((cells) =>
    h(
      "tr",
      cells.map((cell) => h("td", cell)),
    ),
  );
  return scrolling(name, h(head ? "table" : "table.pairs", head, h("tbody", body)));
}

// Wrap what may be wider than the page. It takes the focus, so that the arrow keys can scroll it.
export const scrolling = (name, content) =>
  h("div.scroll", { tabIndex: 0, role: "group", ariaLabel: name }, content);

// A table with more columns than this is cramped beside another, and gets the page's whole width.
const NARROW_COLUMNS = 5;

// Show one of the server's tables of text.
export const tableCard = ({ title, headings, rows, note }) =>
  h(
    headings.length > NARROW_COLUMNS ? "section.card.wide" : "section.card",
    h("h2", title),
    table(title, headings, rows),
    note && h("p.note", prose(note)),
  );

// Create a button whose action may take a while, and whose failure is shown in a dialog.
export function actionButton(label, action, selector = "button") {
  const element = h(selector, { type: "button" }, label);
  element.onclick = async () => {
    if (element.ariaDisabled) return;
    element.ariaDisabled = true; // Unlike `disabled`, this keeps the focus.
    try {
      await action();
    } catch (error) {
      if (error.name !== "AbortError")
        dialog("That did not work", h("p.problem", prose(error.message)));
    }
    element.ariaDisabled = null;
  };
  return element;
}

export function select(label, options, onchange) {
  const choices = options.map(([value, text]) => h("option", { value }, text));
  return h("select", { ariaLabel: label, onchange }, choices);
}

export const badge = (state) => h(`span.badge.${state.replaceAll(" ", "-")}`, words(state));

// A check is meant to spend its whole budget, so what it found takes the place of its status.
const AGREEMENTS = { agree: "agrees", disagree: "disagrees", too_few: "too few runs" };
export const statusBadge = ({ status, verification }) =>
  badge(AGREEMENTS[verification?.agreement] ?? status);

// The outcome `ok` says that the solver gave outputs, and nothing about the structure.
export const words = (state) =>
  state === "ok" ? "solved" : state.replace("non_", "non-").replace("_", " ");

// Format one of Betaline's messages: capitalise it, and show text in backticks as code.
export function prose(text) {
  return withCode(text.replace(/^(?!pf)[a-z]/, (first) => first.toUpperCase()));
}

export const withCode = (text) =>
  text.split("`").map((part, index) => (index % 2 ? h("code", part) : part));

export function dialog(title, ...content) {
  const close = h("button.close", { ariaLabel: "Close", onclick: () => box.close() }, "×");
  const box = h("dialog", { ariaLabel: title }, h("div.bar", h("h2", title), close), content);
  box.onclose = () => box.remove();
  document.querySelector("main").append(box);
  box.showModal();
  return box;
}

// Ask before an action, and return whether the user pressed the button `yes`.
export function confirmed(title, content, yes) {
  yes.value = "yes";
  const no = h("button", { type: "button", onclick: () => box.close() }, "Go back");
  const box = dialog(
    title,
    h("form.stack", { method: "dialog" }, content, h("div.pager", no, yes)),
  );
  return new Promise((resolve) => {
    box.addEventListener("close", () => resolve(box.returnValue === "yes"));
  });
}

// The editor is a text area with line numbers, in which the lines of mistakes are marked.

import { fill, h } from "../dom.js";

export function editor(label, placeholder, oninput) {
  const area = h("textarea", { ariaLabel: label, placeholder, wrap: "off", spellcheck: false });
  Object.assign(area, { autocapitalize: "off", autocomplete: "off" });
  const [numbers, marks] = [h("pre.numbers"), h("div.marks")];
  const backdrop = h("div.backdrop", { ariaHidden: true }, marks, numbers);

  function renumber() {
    fill(
      numbers,
      area.value
        .split("\n")
        .map((_, k) => k + 1)
        .join("\n"),
    );
  }

  area.onscroll = () => (backdrop.style.translate = `0 ${-area.scrollTop}px`);
  area.oninput = () => {
    renumber();
    oninput();
  };
  renumber();

  function mark(kind, { line }) {
    const element = h(`div.mark.${kind}`);
    element.style.setProperty("--line", line);
    return element;
  }

  return {
    element: h("div.editor", backdrop, area),
    text: () => area.value,
    setText(text) {
      area.value = text;
      renumber();
    },
    mark(problems, warnings) {
      const located = (kind, all) => all.filter(({ line }) => line).map((each) => mark(kind, each));
      fill(marks, located("warning", warnings), located("mistake", problems));
      area.ariaInvalid = problems.length > 0;
    },
    // Select a line, and bring it to the middle of the view.
    goTo(line) {
      const lines = area.value.split("\n");
      const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
      area.focus();
      area.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
      area.scrollTop = line * parseFloat(getComputedStyle(area).lineHeight) - area.clientHeight / 2;
    },
  };
}

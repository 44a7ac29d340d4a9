// This module shows a chart that the server has described: its panels, its legend and its caption.

import { fill, h } from "../dom.js";
import { panelView } from "./panel.js";
import { legendEntries } from "./symbols.js";

// `onopen` is called with an evaluation's number, and in a timeline also with its study's id.
export function chartView(page, title, onopen) {
  const [stages, legend] = [h("div.panels"), h("ul.legend", { ariaLabel: "Legend" })];
  const [note, caption] = [h("p.empty", "Drawing…"), h("p.note.caption")];
  let panels = [];
  const clear = () => panels.forEach((each) => each.destroy());
  page.signal.addEventListener("abort", clear);
  return {
    element: h("div.chart", note, stages, legend, caption),
    show(chart) {
      if (page.signal.aborted) return;
      if (chart.panels.length !== panels.length) {
        clear();
        panels = chart.panels.map(() => panelView(title, onopen));
        stages.replaceChildren(...panels.map((each) => each.element));
      }
      stages.classList.toggle("two", chart.columns > 1);
      note.hidden = !chart.note;
      fill(note, chart.note);
      fill(legend, legendEntries(chart.panels));
      fill(caption, chart.caption);
      chart.panels.forEach((panel, k) => panels[k].show(panel));
    },
  };
}

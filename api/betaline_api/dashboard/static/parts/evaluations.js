// This card lists a study's evaluations a page at a time, and saves them all as a file.

import { get } from "../api.js";
import { badge, fill, h, scrolling, words } from "../dom.js";
import { downloadButton } from "../files.js";
import { repeat } from "../live.js";
import { count, duration } from "../notation.js";
import { pager } from "./pager.js";

const KINDS = [
  "",
  "safe",
  "failed",
  "solved",
  "incompatible",
  "non_converged",
  "running",
  "waiting",
];
const [PAGE_SIZE, POLL_MS] = [15, 1000];

// Beside so many inputs and outputs, there is room for more of a reason or a mechanism.
const FEW_COLUMNS = 6;

export function evaluations(page, id, onopen) {
  const path = `studies/${id}`;
  let [kind, revision, shown] = ["", null, null];
  const pages = pager(() => pollNow());
  const [summary, list] = [h("p.note"), h("div.evaluations")];
  const meaning = h(
    "p.note",
    "Safe and failed are said of the structure, by the condition of failure.",
  );
  const tabs = new Map(KINDS.map((each) => [each, tab(each)]));
  const number = h("input", { type: "number", min: 1, required: true, placeholder: "No." });
  number.ariaLabel = "Number of an evaluation";

  function tab(name) {
    const onclick = () => {
      kind = name;
      for (const [key, each] of tabs) each.ariaPressed = key === name;
      pages.reset();
    };
    return h(`button.tab.${name || "all"}`, { onclick, ariaPressed: !name }, words(name || "all"));
  }

  function onsubmit(event) {
    event.preventDefault();
    onopen(number.valueAsNumber);
  }

  const pollNow = repeat(page, POLL_MS, async () => {
    const query = { kind, after: pages.after(), limit: PAGE_SIZE };
    const wanted = JSON.stringify([revision, query]);
    if (revision === null || wanted === shown) return;
    const found = await get(`${path}/run-table`, { query, signal: page.signal });
    const rows = found.items.length ? listing(found, onopen) : h("p.empty", "There are none.");
    fill(list, rows, found.note && h("p.note", found.note));
    pages.show(found);
    shown = wanted;
  });

  const downloads = ["xlsx", "csv"].map((format) =>
    downloadButton(
      `Save as .${format}`,
      `${path}/export`,
      { format },
      `runs-${id.slice(0, 8)}.${format}`,
    ),
  );
  return {
    element: h(
      "section.card.runs",
      h("div.bar", h("div", h("h2", "Evaluations"), summary), h("div.controls", downloads)),
      h(
        "div.bar",
        h("div.controls", { role: "group", ariaLabel: "Kind of evaluation" }, [...tabs.values()]),
        h("form.controls.go-to", { onsubmit }, number, h("button", "Open")),
      ),
      list,
      meaning,
      pages.element,
    ),
    // A response surface has no condition of failure, so its runs are neither safe nor failed.
    show(result, now, isSurface) {
      revision = now;
      meaning.hidden = isSurface;
      const counts = result.evaluations;
      const known = ["ok", "incompatible", "non_converged", "reused"].filter(
        (each) => counts[each],
      );
      fill(summary, known.map((each) => `${count(counts[each])} ${words(each)}`).join(" · "));
      const isOpen = ["running", "paused"].includes(result.status) || result.running > 0;
      const applies = {
        safe: !isSurface,
        failed: !isSurface,
        solved: isSurface,
        running: isOpen,
        waiting: isOpen,
      };
      for (const [name, each] of tabs) each.hidden = applies[name] === false && name !== kind;
      if (shown === null) pollNow();
    },
  };
}

function listing({ outputs, deciding, inputs, items }, onopen) {
  // The outputs that decide failure stand first, so that they never scroll out of view.
  const cells = (tag, given, found) => [
    found.slice(0, deciding).map((text) => h(`${tag}.number.deciding`, text)),
    given.map((text) => h(`${tag}.number`, text)),
    found.slice(deciding).map((text) => h(`${tag}.number.output`, text)),
  ];
  const hasMechanism = items.some((each) => each.mechanism);
  const hasTime = items.some((each) => each.source || each.seconds !== null);
  const head = h(
    "tr",
    h("th", "No."),
    h("th", "Result"),
    cells("th", inputs, outputs),
    hasMechanism && h("th", "Mechanism"),
    hasTime && h("th.number", "Time"),
  );
  const rows = items.map((each) => {
    const link = { onclick: () => onopen(each.number), ariaLabel: `Evaluation ${each.number}` };
    return h(
      "tr",
      h("td", h("button.link", link, each.number)),
      h(
        "td",
        h("div.result", badges(each)),
        h("div.note.clipped", { title: each.remark }, each.remark),
      ),
      cells("td", each.inputs, each.outputs),
      hasMechanism && h("td", h("div.clipped", each.mechanism)),
      hasTime && h("td.number", each.source ? "reused" : duration(each.seconds)),
    );
  });
  const table = inputs.length + outputs.length > FEW_COLUMNS ? "table" : "table.roomy";
  return scrolling("Evaluations", h(table, h("thead", head), h("tbody", rows)));
}

export const badges = (row) => [badge(row.kind), row.is_stray && badge("stray")];

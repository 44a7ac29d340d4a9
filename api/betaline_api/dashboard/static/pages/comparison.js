// This page sets studies side by side, with their answers and what differs in their inputs.

import { get } from "../api.js";
import { chartView } from "../charts/chart.js";
import { badge, fill, h, scrolling, statusBadge, withCode } from "../dom.js";
import { repeat } from "../live.js";
import { studyMenu } from "../parts/study-menu.js";

export const MAX_COMPARED = 6;
const [POLL_MS, SETTLED_MS] = [3000, 30_000];

export const comparisonLink = (ids) => `#/compare?${ids.map((id) => `study=${id}`).join("&")}`;

export function comparison(page) {
  document.title = "Comparison · Betaline";
  const ids = [...new Set(page.query.getAll("study"))].filter((id) => /^\w+$/.test(id));
  const add = (id) => (location.hash = comparisonLink([...ids, id]));
  const bar = h(
    "div.bar",
    h("h1", "Comparison"),
    ids.length < MAX_COMPARED && studyMenu(page, "Add", add, ids),
  );
  if (ids.length < 2) {
    const wanted = ids.length ? "another study to compare this one with" : "two studies to compare";
    return h("div.stack", bar, h("p.card.empty", `Add ${wanted}.`));
  }
  const [answers, inputs, chart] = [
    h("div.compared"),
    h("div.compared"),
    chartView(page, "Reliability index"),
  ];
  const showsAll = h("input", { type: "checkbox", onchange: () => found && showInputs() });
  let found = null;
  for (const each of [answers, inputs]) each.style.setProperty("--studies", ids.length);

  function showInputs() {
    const parts = found.inputs
      .map(({ title, rows }) => ({
        title,
        rows: rows.filter((row) => row.differs || showsAll.checked),
      }))
      .filter(({ rows }) => rows.length);
    const body = ({ title, rows }) =>
      h(
        "tbody",
        h("tr.part", h("th", { colSpan: ids.length + 1, scope: "rowgroup" }, title)),
        rows.map(inputRow),
      );
    const heads = found.studies.map((each, k) => `${k + 1}. ${each.name}`);
    fill(
      inputs,
      parts.length
        ? sideBySide("Inputs", heads, parts.map(body))
        : h("p.empty", "The studies have the same inputs."),
    );
  }

  function heading(result, k) {
    const others = comparisonLink(ids.filter((_, place) => place !== k));
    return [
      h("a", { href: `#/studies/${result.id}` }, `${k + 1}. ${result.name}`),
      h(
        "div.note",
        [result.id.slice(0, 8), result.owner].filter(Boolean).join(" · "),
        " · ",
        h("a", { href: others, ariaLabel: `Remove ${result.name}` }, "Remove"),
      ),
      statusBadge(result),
    ];
  }

  repeat(page, POLL_MS, async () => {
    found = await get("comparison", { query: { study: ids }, signal: page.signal });
    fill(
      answers,
      sideBySide(
        "Answers",
        found.studies.map(heading),
        h("tbody", found.answers.rows.map(answerRow)),
      ),
    );
    showInputs();
    chart.show(found.chart);
    return found.studies.some((each) => each.status === "running") ? POLL_MS : SETTLED_MS;
  });

  return h(
    "div.stack",
    bar,
    h("section.card", h("h2", "Answers"), answers),
    h(
      "section.card.inputs",
      h(
        "div.bar",
        h("h2", "What differs in the inputs"),
        h("label.choice", showsAll, "Show also what is the same"),
      ),
      inputs,
    ),
    h("section.card.plot", h("h2", "Reliability index"), chart.element),
  );
}

const sideBySide = (name, heads, bodies) =>
  scrolling(
    name,
    h(
      "table",
      h(
        "thead",
        h(
          "tr",
          h("td"),
          heads.map((each) => h("th", { scope: "col" }, each)),
        ),
      ),
      bodies,
    ),
  );

// A dash stands for what a study lacks. "None" would read as a pf or a probability of zero.
const row = (label, cells) =>
  h(
    "tr",
    h("th", { scope: "row" }, label),
    cells.map((parts) => h("td", parts.length ? parts : h("span.note", "–"))),
  );

const joined = (parts) => parts.map((part, k) => [k > 0 && ", ", part]);

function answerRow({ label, cells }) {
  const show = {
    Verdict: (phrases) => phrases.map(({ text }) => badge(text)),
    Warnings: (phrases) => phrases.map(({ text }) => h("p.notice.warning", withCode(text))),
  }[label];
  return row(
    label,
    cells.map(show ?? ((phrases) => joined(phrases.map(({ text }) => withCode(text))))),
  );
}

const inputRow = ({ label, cells }) =>
  row(
    label,
    cells.map((phrases) =>
      joined(phrases.map(({ text, differs }) => h(differs ? "mark" : "span", text))),
    ),
  );

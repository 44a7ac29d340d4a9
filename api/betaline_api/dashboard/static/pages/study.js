// This page shows one study and keeps it current. `revision` is the last result as JSON, and the
// parts of the page fetch their own data again when it changes.

import { get } from "../api.js";
import { fill, h, prose, statusBadge, tableCard } from "../dom.js";
import { downloadButton } from "../files.js";
import { repeat } from "../live.js";
import { moment } from "../notation.js";
import { showEvaluation } from "../parts/evaluation.js";
import { evaluations } from "../parts/evaluations.js";
import { plots } from "../parts/plots.js";
import { steering } from "../parts/steering.js";
import { maySubmit } from "../roles.js";
import { comparisonLink } from "./comparison.js";

const [POLL_MS, SETTLED_MS] = [1000, 5000];

export function study(page, id) {
  const path = `studies/${id}`;
  const [title, notices, headlines] = [h("div.title"), h("div.stack"), h("dl.headlines")];
  const [remarks, findings, inputs] = [h("div.remarks"), h("div.grid"), h("div.grid")];
  const answers = h("div.grid");
  const actions = steering(page, path, () => pollNow());
  const open = (number) => showEvaluation(page, result, number);
  const [figures, list] = [plots(page, path, open), evaluations(page, id, open)];
  const copy =
    maySubmit(page.holder) && h("a.button", { href: `#/new?copy=${id}` }, "Copy and change");
  const compare = h("a.button", "Compare");
  const report = downloadButton("Report", `${path}/report`, {}, `report-${id.slice(0, 8)}.html`);
  const element = h(
    "div.stack",
    { hidden: true },
    h("div.bar", title, h("div.controls", actions.elements, copy, compare, report)),
    notices,
    answers,
    headlines,
    remarks,
    figures.element,
    findings,
    list.element,
    inputs,
  );
  let [result, revision] = [null, null];

  const pollNow = repeat(page, POLL_MS, async () => {
    result = await get(path, { signal: page.signal });
    const isSettled = result.status !== "running" && !result.running;
    const now = JSON.stringify(result);
    if (now !== revision) {
      const shown = await get(`${path}/presentation`, { signal: page.signal });
      document.title = `${result.name} · Betaline`;
      element.hidden = false;
      fill(title, heading(result));
      fill(notices, messages(result, shown));
      fill(answers, shown.answers.map(tableCard));
      fill(headlines, shown.headlines.map(headline));
      fill(
        remarks,
        result.search && h("p", prose(result.search.statement)),
        result.remarks.map((each) => h("p.note", prose(each))),
      );
      fill(findings, shown.findings.map(tableCard));
      fill(inputs, [...shown.inputs, shown.method].map(tableCard));
      actions.show(result);
      compare.href = comparisonLink([result.origin?.parent, result.id].filter(Boolean));
      figures.show(shown, result, now);
      list.show(result, now, shown.is_surface);
      const linked = Number(page.query.get("run"));
      if (revision === null && linked) open(linked);
      revision = now;
    }
    return isSettled ? SETTLED_MS : POLL_MS;
  });
  return element;
}

function heading(result) {
  const facts = [result.id.slice(0, 8), result.model, `started ${moment(result.created_at)}`];
  if (result.owner) facts.push(`by ${result.owner}`);
  if (result.running) facts.push(`${result.running} running`);
  const parent = result.origin?.parent;
  const link = parent && h("a", { href: `#/studies/${parent}` }, parent.slice(0, 8));
  return [
    h("div.name", h("h1", result.name), statusBadge(result)),
    h("p.note", facts.join(" · "), link && [" · derived from ", link]),
  ];
}

function messages(result, { question, judgement, verdict }) {
  return [
    h("p.question", prose(question)),
    judgement && verdictNotice(verdict, judgement),
    result.message && h("p.notice", prose(result.message)),
    result.warnings.map((each) => h("p.notice.warning", h("strong", "Warning. "), prose(each))),
  ];
}

// The reason ends with the reversals, and each of those gets a paragraph of its own.
function verdictNotice(heading, { verdict, reason, reversals }) {
  const own = reason.slice(0, reason.length - reversals.join(" ").length).trim();
  return h(
    `div.notice.verdict.${verdict.replaceAll(" ", "-")}`,
    h("p", h("strong", `${heading}. `), prose(own)),
    reversals.map((each) => h("p", prose(each))),
  );
}

const headline = ({ label, value, detail }) =>
  h("div.card", h("dt", label), h("dd.value", value), h("dd.note", detail));

// This card lists a study's evaluations by outcome. A dialog shows the attempts and logs of one.

import { get } from "./api.js";
import { badge, dialog, fill, h, prose, table, words } from "./dom.js";
import { repeat } from "./live.js";
import { amount, count, duration, moment } from "./notation.js";
import { pager } from "./pager.js";

const OUTCOMES = ["ok", "incompatible", "non_converged"];
const [PAGE_SIZE, POLL_MS] = [15, 1000];

// A row of the list shows this many inputs and outputs. The dialog shows them all.
const [SHOWN_INPUTS, SHOWN_OUTPUTS] = [5, 3];

export function evaluations(page, path) {
  let [outcome, revision, shown] = ["", null, null];
  const pages = pager(() => pollNow());
  const [shares, list] = [h("div.shares"), h("div.evaluations")];
  const tabs = new Map(["", ...OUTCOMES].map((each) => [each, tab(each)]));

  function tab(name) {
    const onclick = () => {
      outcome = name;
      for (const [key, each] of tabs) each.ariaPressed = key === name;
      pages.reset();
    };
    return h(`button.tab.${name || "all"}`, { onclick, ariaPressed: !name });
  }

  const pollNow = repeat(page, POLL_MS, async () => {
    const query = { outcome, after: pages.after(), limit: PAGE_SIZE };
    const wanted = JSON.stringify([revision, query]);
    if (revision === null || wanted === shown) return;
    const found = await get(`${path}/evaluations`, { query, signal: page.signal });
    fill(list, found.items.length ? listing(found.items, path) : h("p.empty", "There are none."));
    pages.show(found);
    shown = wanted;
  });

  return {
    element: h(
      "section.card",
      h("div.bar", h("h2", "Evaluations"), h("div.controls", [...tabs.values()])),
      shares,
      list,
      pages.element,
    ),
    show({ evaluations: counts }, now) {
      revision = now;
      tabs.get("").textContent = counts.reused ? `all, with ${count(counts.reused)} reused` : "all";
      for (const each of OUTCOMES) tabs.get(each).textContent = `${words(each)} ${count(counts[each])}`;
      shares.replaceChildren(
        ...OUTCOMES.filter((each) => counts[each]).map((each) => {
          const share = h(`span.${each}`);
          share.style.flexGrow = counts[each];
          return share;
        }),
      );
      if (shown === null) pollNow();
    },
  };
}

function listing(items, path) {
  const inputs = Object.keys(items[0].inputs).slice(0, SHOWN_INPUTS);
  const rows = items.map((each) => {
    const outputs = Object.entries(each.outputs).slice(0, SHOWN_OUTPUTS);
    const answer = outputs.map(([name, value]) => `${name} = ${amount(value)}`).join(", ");
    const hasLog = each.attempts.some((attempt) => attempt.state !== "running" && attempt.outcome !== "ok");
    return [
      each.number,
      badge(each.outcome ?? each.state),
      h("div.clipped", answer || each.reason),
      ...inputs.map((name) => (name in each.inputs ? amount(each.inputs[name]) : "–")),
      each.source ? "reused" : duration(each.attempts.at(-1)?.seconds ?? null),
      h("button.link", { onclick: () => inspect(path, each.number) }, hasLog ? "Log" : "Details"),
    ];
  });
  return table(["No.", "Outcome", "Outputs, or why none", ...inputs, "Time", ""], rows);
}

async function inspect(path, number) {
  const body = h("div.stack");
  dialog(`Evaluation ${number}`, body).classList.add("wide");
  try {
    const found = await get(`${path}/evaluations/${number}`);
    const attempts = await Promise.all(
      found.attempts.map((each) => get(`attempts/${encodeURIComponent(each.id)}`)),
    );
    fill(
      body,
      h("p", badge(found.outcome ?? found.state), " ", found.reason),
      found.source && h("p.note", `Reused: ${found.source}`),
      attempts.map(attempt),
      h("div.grid", values("Inputs", found.inputs), values("Outputs", found.outputs)),
    );
  } catch (error) {
    fill(body, h("p.problem", prose(error.message)));
  }
}

function attempt(each, index) {
  const facts = [words(each.outcome ?? each.fault ?? each.state), moment(each.started_at)];
  facts.push(duration(each.seconds), `worker ${each.worker_id.slice(0, 8)}`);
  return h(
    "section",
    h("h3", `Attempt ${index + 1}`),
    h("p.note", facts.filter(Boolean).join(" · ")),
    each.fault && h("p", each.reason),
    each.log ? h("pre", { tabIndex: 0 }, each.log) : h("p.note", "There is no log."),
  );
}

function values(title, named) {
  const rows = Object.entries(named).map(([name, value]) => [name, amount(value, 7)]);
  return rows.length > 0 && h("section", h("h3", title), table([], rows));
}

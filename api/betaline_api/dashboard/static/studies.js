// This page lists the studies, with filters for name and status.

import { get } from "./api.js";
import { badge, fill, h, prose, select, table, words } from "./dom.js";
import { repeat } from "./live.js";
import { count, index, moment, probability } from "./notation.js";
import { pager } from "./pager.js";

const STATUSES = ["running", "paused", "converged", "budget_exhausted", "cancelled", "failed"];
const HEADINGS = ["Study", "Status", "Verdict", "β", "95% interval", "pf", "Evaluations", "Started"];
const [PAGE_SIZE, POLL_MS] = [25, 3000];

export function studies(page) {
  const pages = pager(() => pollNow());
  const name = h("input", { type: "search", placeholder: "Find by name", oninput: pages.reset });
  name.ariaLabel = name.placeholder;
  const choices = [["", "Any status"], ...STATUSES.map((each) => [each, words(each)])];
  const status = select("Status", choices, pages.reset);
  const list = h("div.studies");

  const pollNow = repeat(page, POLL_MS, async () => {
    const query = { name: name.value, status: status.value, after: pages.after() };
    const found = await get("studies", { query: { ...query, limit: PAGE_SIZE } });
    const none =
      query.name || query.status
        ? "No study matches."
        : "There are no studies yet. `betaline submit FILE` starts one.";
    fill(list, found.items.length ? table(HEADINGS, found.items.map(row)) : h("p.empty", prose(none)));
    pages.show(found);
  });

  return h(
    "div.stack",
    h("div.bar", h("h1", "Studies"), h("div.controls", name, status)),
    h("section.card", list, pages.element),
  );
}

function row(result) {
  const [ends, { total, reused }] = [result.beta_interval, result.evaluations];
  return [
    [
      h("a", { href: `#/studies/${result.id}` }, result.name),
      h("div.note", `${result.id.slice(0, 8)} · ${result.model}`),
    ],
    badge(result.status),
    result.verdict ? h(`span.badge.${result.verdict.replaceAll(" ", "-")}`, result.verdict) : "–",
    index(result.beta),
    ends ? `${index(ends[0], "−∞")} to ${index(ends[1], "∞")}` : "–",
    probability(result.pf),
    count(total) + (reused ? ` + ${count(reused)} reused` : ""),
    moment(result.created_at),
  ];
}

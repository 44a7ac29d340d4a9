// This page lists the studies, with filters, and lets the user choose some to compare.

import { get } from "../api.js";
import { badge, fill, h, prose, select, statusBadge, table, words } from "../dom.js";
import { repeat } from "../live.js";
import { amount, count, index, moment, probability } from "../notation.js";
import { pager } from "../parts/pager.js";
import { maySubmit } from "../roles.js";
import { comparisonLink, MAX_COMPARED } from "./comparison.js";

const STATUSES = ["running", "paused", "converged", "budget_exhausted", "cancelled", "failed"];
const HEADINGS = [
  "Study",
  "Status",
  "Verdict",
  "β",
  "95% interval",
  "pf",
  "Evaluations",
  "Started",
];
const [PAGE_SIZE, POLL_MS] = [25, 3000];

export function studies(page) {
  document.title = "Studies · Betaline";
  const pages = pager(() => pollNow());
  const name = h("input", { type: "search", placeholder: "Find by name", oninput: pages.reset });
  name.ariaLabel = name.placeholder;
  const choices = [["", "Any status"], ...STATUSES.map((each) => [each, words(each)])];
  const status = select("Status", choices, pages.reset);
  const owner = select("Owner", [["", "Any owner"]], pages.reset);
  const [list, chosen, owners] = [h("div.studies"), new Set(), new Set()];
  const compare = h("button", { onclick: () => (location.hash = comparisonLink([...chosen])) });

  // The menu offers the user's own name, and every owner that has been listed so far.
  function offerOwners(names) {
    for (const each of new Set(names.filter((user) => user && !owners.has(user)))) {
      owners.add(each);
      owner.append(h("option", { value: each }, each));
    }
    owner.hidden = !owners.size;
  }

  function showChosen() {
    compare.disabled = chosen.size < 2 || chosen.size > MAX_COMPARED;
    const advice = chosen.size < 2 ? "Tick studies to compare" : `Compare at most ${MAX_COMPARED}`;
    compare.textContent = compare.disabled ? advice : `Compare ${chosen.size} studies`;
  }

  function tick({ id, name }) {
    const box = h("input", {
      type: "checkbox",
      checked: chosen.has(id),
      ariaLabel: `Compare ${name}`,
    });
    box.onchange = () => {
      chosen[box.checked ? "add" : "delete"](id);
      showChosen();
    };
    return box;
  }

  const pollNow = repeat(page, POLL_MS, async () => {
    const filters = { name: name.value, status: status.value, owner: owner.value };
    const query = { ...filters, after: pages.after(), limit: PAGE_SIZE };
    const found = await get("studies", { query, signal: page.signal });
    const none = Object.values(filters).some(Boolean)
      ? "No study matches."
      : "There are no studies yet.";
    const rows = found.items.map((each) => row(each, tick(each)));
    fill(list, rows.length ? table("Studies", HEADINGS, rows) : h("p.empty", prose(none)));
    offerOwners(found.items.map((each) => each.owner));
    pages.show(found);
  });
  offerOwners([page.holder.user]);
  showChosen();

  const create = maySubmit(page.holder) && h("a.button.primary", { href: "#/new" }, "New study");
  return h(
    "div.stack",
    h("div.bar", h("h1", "Studies"), h("div.controls", compare, create)),
    h("section.card", h("div.controls.filters", name, status, owner), list, pages.element),
  );
}

function row(result, tick) {
  const [ends, { total, reused }] = [result.beta_interval, result.evaluations];
  const facts = [result.id.slice(0, 8), result.model, result.owner && `by ${result.owner}`];
  const design = Object.entries(result.design?.values ?? {}).map(
    ([name, x]) => `${name} = ${amount(x)}`,
  );
  const findings = [
    design.length > 0 && `design ${design.join(", ")}`,
    result.governing &&
      `${result.governing} governs, of ${Object.keys(result.limit_states).length} limit states`,
    result.modes.length > 1 && `${result.modes.length} failure modes`,
  ];
  const notes = [facts, findings].map((each) => h("div.note", each.filter(Boolean).join(" · ")));
  return [
    h("div.ticked", tick, h("div", h("a", { href: `#/studies/${result.id}` }, result.name), notes)),
    statusBadge(result),
    result.verdict ? badge(result.verdict) : "",
    index(result.beta),
    ends ? `${index(ends[0], "−∞")} to ${index(ends[1], "∞")}` : "–",
    probability(result.pf),
    count(total) + (reused ? ` + ${count(reused)} reused` : ""),
    moment(result.created_at),
  ];
}

// This page lists the workers, and shows a timeline of their slots.

import { get } from "../api.js";
import { chartView } from "../charts/chart.js";
import { badge, fill, h, prose, select, table } from "../dom.js";
import { repeat } from "../live.js";
import { moment } from "../notation.js";
import { pager } from "../parts/pager.js";

const HEADINGS = ["Worker", "State", "Busy slots", "Models", "Last seen"];
const WINDOWS = [
  [60, "1 hour"],
  [5, "5 minutes"],
  [480, "8 hours"],
  [1440, "1 day"],
];
const [PAGE_SIZE, POLL_MS, TIMELINE_MS] = [25, 3000, 8000];

export function workers(page) {
  document.title = "Workers · Betaline";
  const pages = pager(() => pollNow());
  const list = h("div.workers");
  const open = (number, study) => (location.hash = `#/studies/${study}?run=${number}`);
  const timeline = chartView(page, "Timeline of the slots", open);
  const span = select("Length of the timeline", WINDOWS, () => redraw());

  const pollNow = repeat(page, POLL_MS, async () => {
    const found = await get("workers", { query: { after: pages.after(), limit: PAGE_SIZE } });
    const none = "No worker was seen in the last day. `betaline worker FILE` starts one.";
    fill(
      list,
      found.items.length
        ? table("Workers", HEADINGS, found.items.map(row))
        : h("p.empty", prose(none)),
    );
    pages.show(found);
  });
  const redraw = repeat(page, TIMELINE_MS, async () => {
    timeline.show(
      await get("timeline/chart", { query: { minutes: span.value }, signal: page.signal }),
    );
  });

  return h(
    "div.stack",
    h("h1", "Workers"),
    h(
      "section.card.plot.timeline",
      h("div.bar", h("h2", "Slots"), span),
      timeline.element,
      h("p.note", "One row for each slot that has worked, up to the latest attempt."),
    ),
    h("section.card", list, pages.element),
  );
}

const row = (worker) => [
  [h("strong", worker.host), h("div.note", worker.id.slice(0, 8))],
  [badge(worker.state), worker.message && h("div.note.wrapped", worker.message)],
  [h("progress", { max: worker.slots, value: worker.busy }), `${worker.busy} of ${worker.slots}`],
  worker.models.map((each) =>
    h("div", each.name, " ", h("span.note", each.fingerprint.slice(0, 12))),
  ),
  moment(worker.seen_at),
];

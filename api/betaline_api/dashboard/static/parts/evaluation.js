// This dialog shows one evaluation: its result, its inputs, and each attempt's log and files.

import { get, post } from "../api.js";
import { actionButton, confirmed, dialog, fill, h, prose, table, words } from "../dom.js";
import { downloadButton } from "../files.js";
import { repeat } from "../live.js";
import { amount, count, duration, moment } from "../notation.js";
import { maySteer } from "../roles.js";
import { badges } from "./evaluations.js";

const [POLL_MS, SETTLED_MS] = [1000, 10_000];

// An evaluation that waits through an outage gains an attempt at every try.
const SHOWN_ATTEMPTS = 10;

// The id of a worker starts with this if the user made the run, which then has no files.
const USERS_WORKER = "user-";

export function showEvaluation(page, result, number) {
  const path = `studies/${result.id}/evaluations/${number}`;
  const [problem, heading, values] = [
    h("p.problem", { role: "alert" }),
    h("div.stack"),
    h("div.grid"),
  ];
  const [attempts, views] = [h("div.stack"), new Map()];
  const box = dialog(`Evaluation ${number}`, h("div.stack", problem, heading, attempts, values));
  const closing = new AbortController();
  const signal = AbortSignal.any([page.signal, closing.signal]);
  box.classList.add("wide");
  history.replaceState(null, "", `#/studies/${result.id}?run=${number}`);
  box.addEventListener("close", () => {
    closing.abort();
    if (!page.signal.aborted) history.replaceState(null, "", `#/studies/${result.id}`);
  });

  function steer(label, action, warning) {
    return actionButton(label, async () => {
      if (await confirmed(`${label}?`, h("p", warning), h("button.primary", "Confirm"))) {
        await post(`${path}/${action}`);
        pollNow();
      }
    });
  }

  function actions({ state }) {
    if (!maySteer(page.holder, result) || result.status === "cancelled") return [];
    return [
      ["waiting", "running"].includes(state) &&
        steer(
          "End this run",
          "end",
          "Its solver is stopped, and the point counts as non-converged.",
        ),
      ["finished", "running"].includes(state) &&
        steer(
          "Run it again",
          "retry",
          "It keeps its result until the new run gives another. A study that has ended goes on.",
        ),
    ];
  }

  const report = (_, error) => fill(problem, error && prose(error.message));
  const pollNow = repeat({ signal, report }, POLL_MS, async () => {
    const found = await get(path, { signal });
    const query = { after: number - 1, limit: 1 };
    const [row] = (await get(`studies/${result.id}/run-table`, { query, signal })).items;
    const latest = found.attempts.slice(-SHOWN_ATTEMPTS);
    fill(
      heading,
      h(
        "div.bar",
        h("p.result", badges(row), found.reason || row.remark),
        h("div.controls", actions(found)),
      ),
      remarks(found, row, found.attempts.length - latest.length).map(
        (each) => each && h("p.note", each),
      ),
    );
    fill(
      values,
      named("Outputs", found.outputs, result.units),
      named("Inputs", found.inputs, result.units),
    );
    for (const each of latest.filter(({ id }) => !views.has(id))) {
      views.set(
        each.id,
        attemptView(each.id, found.attempts.indexOf(each) + 1, number, () => pollNow()),
      );
      attempts.prepend(views.get(each.id).element);
    }
    const areAwaited = await Promise.all(latest.map(({ id }) => views.get(id).refresh(signal)));
    return areAwaited.includes(true) || ["waiting", "running"].includes(found.state)
      ? POLL_MS
      : SETTLED_MS;
  });
}

function remarks(found, row, hiddenAttempts) {
  const { source, state, outcome } = found;
  const link = source && h("a", { href: `#/studies/${source}` }, source.slice(0, 8));
  const unrun = outcome
    ? "No worker ran it, so it has no log and no files."
    : "Its run has not begun.";
  return [
    row.is_stray && "This is a stray result: a run close beside it did not repeat it.",
    found.is_overdue &&
      state === "running" &&
      "It has run far longer than any other, and may hang.",
    outcome && state !== "finished" && "It is being run again. This is its earlier result.",
    found.mechanism && `Mechanism: ${found.mechanism}`,
    source === "imported"
      ? "It was imported from a table."
      : source && ["It was reused from ", link, "."],
    !source && !found.attempts.length && unrun,
    hiddenAttempts > 0 && `Earlier attempts that are not shown: ${count(hiddenAttempts)}.`,
  ];
}

function attemptView(id, place, number, onrequest) {
  const path = `attempts/${encodeURIComponent(id)}`;
  const [facts, files, status] = [h("div"), h("ul.files"), h("span.note", { role: "status" })];
  const log = h("pre", { tabIndex: 0, role: "group", ariaLabel: `Log of attempt ${place}` });
  let request = null;
  const ask = actionButton("Fetch the files", async () => {
    request = await post(`${path}/files`);
    onrequest();
  });

  function entry({ name, size, kept }) {
    const saveAs = `run-${number}-${name.replaceAll("/", "-")}`;
    const part = kept < size ? `the last ${count(kept)} of ` : "";
    const link = downloadButton(name, `${path}/file`, { name }, saveAs, "button.link");
    return h("li", link, " ", h("span.note", `${part}${count(size)} bytes`));
  }

  return {
    element: h(
      "section.attempt",
      h("h3", `Attempt ${place}`),
      facts,
      log,
      files,
      h("div.controls", ask, status),
    ),
    // Return whether the worker has been asked for files that have not come yet.
    async refresh(signal) {
      const [each, sent] = await Promise.all([
        get(path, { signal }),
        get(`${path}/files`, { signal }),
      ]);
      const state = words(each.outcome ?? each.fault ?? each.state);
      const isUsers = each.worker_id.startsWith(USERS_WORKER);
      const who = isUsers
        ? "made by hand or by a function in Python"
        : `worker ${each.worker_id.slice(0, 8)}`;
      const said = [state, moment(each.started_at), duration(each.seconds || null), who];
      if (!each.log && !isUsers) said.push("no log");
      fill(facts, h("p.note", said.filter(Boolean).join(" · ")), each.fault && h("p", each.reason));
      if (log.textContent !== each.log) {
        fill(log, each.log);
        log.scrollTop = log.scrollHeight; // A solver says last why it stopped.
      }
      fill(files, sent.items.map(entry));
      if (request?.sent_at !== sent.sent_at) request = null;
      ask.hidden = isUsers || (Boolean(sent.sent_at) && each.state === "reported");
      fill(
        status,
        request && "Waiting for the worker, which keeps only the files of its latest runs…",
      );
      return Boolean(request);
    },
  };
}

function named(title, values, units) {
  const rows = Object.entries(values).map(([name, value]) => [
    name,
    `${amount(value, 7)} ${Object.hasOwn(units, name) ? units[name] : ""}`,
  ]);
  return rows.length > 0 && h("section", h("h3", title), table(title, [], rows));
}

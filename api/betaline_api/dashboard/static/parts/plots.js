// This module shows a study's plots, with menus for the limit state, the axes and the output.

import { get } from "../api.js";
import { chartView } from "../charts/chart.js";
import { fill, h, select } from "../dom.js";
import { repeat } from "../live.js";

const POLL_MS = 500;

// These plots need a slow fit, so a separate loop fetches them and they delay no other plot.
const FITTED = ["slice", "leave-one-out"];

// These plots show one limit state at a time.
const OF_LIMIT_STATE = ["slice", "influence"];

// While solvers run, the timeline changes though the result does not.
const TIMELINE_MS = 5000;

export function plots(page, path, onopen) {
  const element = h("div.grid");
  const cards = new Map();
  let [listed, revision, isBusy] = [[], null, false];

  const startPolling = (isFitted) =>
    repeat(page, POLL_MS, async () => {
      for (const name of listed.filter((each) => FITTED.includes(each) === isFitted)) {
        const isTicking = name === "timeline" && isBusy;
        await cards.get(name).refresh(isTicking ? Math.floor(Date.now() / TIMELINE_MS) : revision);
      }
    });
  const polls = [startPolling(false), startPolling(true)];
  const pollNow = () => polls.forEach((poll) => poll());

  function card({ name, title }) {
    const [view, heading, menus] = [chartView(page, title, onopen), h("h2"), chooser(pollNow)];
    const figure = h(
      `section.card.plot.${name}`,
      h("div.bar", heading, menus.element),
      view.element,
    );
    let shown = null;
    return {
      figure,
      heading,
      menus,
      // Ask the server only if the choices or the revision have changed.
      async refresh(now) {
        const query = menus.choices();
        const wanted = JSON.stringify([now, query]);
        if (wanted === shown) return;
        const chart = await get(`${path}/charts/${name}`, { query, signal: page.signal });
        figure.hidden = name === "timeline" && !chart.panels.length; // as when runs are made by hand
        view.show(chart);
        shown = wanted;
      },
    };
  }

  return {
    element,
    show(shown, result, now) {
      const others = Object.keys(result.limit_states).filter((name) => name !== result.governing);
      const limitStates = result.governing ? [result.governing, ...others] : [];
      for (const plot of shown.plots) {
        if (!cards.has(plot.name)) cards.set(plot.name, card(plot));
        const { heading, menus } = cards.get(plot.name);
        fill(heading, plot.title);
        menus.show({
          ...(OF_LIMIT_STATE.includes(plot.name) && { limit_state: limitStates }),
          ...(plot.name === "slice" && { output: shown.outputs, x: shown.axes, y: shown.axes }),
        });
      }
      [revision, isBusy] = [now, result.running > 0];
      const names = shown.plots.map((plot) => plot.name);
      if (String(names) === String(listed)) return;
      listed = names;
      element.replaceChildren(...names.map((name) => cards.get(name).figure));
      pollNow();
    },
  };
}

const MENUS = {
  limit_state: ["of", "Limit state"],
  output: ["output", "Output"],
  x: ["x", "x, the horizontal axis"],
  y: ["y", "y, the vertical axis"],
};

// Build a plot's menus. Each follows the first of its options until the user chooses.
function chooser(onchange) {
  const element = h("div.controls");
  const [chosen, byUser] = [{}, new Set()];
  let offered = null;

  function menu(key, names) {
    const [short, label] = MENUS[key];
    const box = select(
      label,
      names.map((name) => [name, name]),
      () => {
        const other = { x: "y", y: "x" }[key];
        if (other && chosen[other] === box.value) chosen[other] = chosen[key];
        chosen[key] = box.value;
        byUser.add(key).add(other);
        for (const each of element.querySelectorAll("select")) each.value = chosen[each.name];
        onchange();
      },
    );
    Object.assign(box, { name: key, value: chosen[key] });
    return h("label", short, box);
  }

  return {
    element,
    choices: () => ({ ...chosen }),
    show(options) {
      if (JSON.stringify(options) === offered) return;
      offered = JSON.stringify(options);
      for (const [key, names] of Object.entries(options)) {
        if (!byUser.has(key) || !names.includes(chosen[key]))
          chosen[key] = names[key === "y" ? 1 : 0];
      }
      const open = Object.entries(options).filter(([, names]) => names.length > 1);
      element.replaceChildren(...open.map(([key, names]) => menu(key, names)));
    },
  };
}

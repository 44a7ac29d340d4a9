// This module shows a study's plots, with menus for the axes and the output of the slice.

import { fill, h, select } from "./dom.js";
import { repeat } from "./live.js";
import { picture } from "./picture.js";

const POLL_MS = 500;

// These plots need a slow fit, so a separate loop fetches them and they delay no other plot.
const FITTED = ["slice", "leave-one-out"];

// While solvers run, the timeline changes though the result does not.
const TIMELINE_MS = 5000;

export function plots(page, path) {
  const element = h("div.grid");
  const cards = new Map();
  let [listed, revision, isBusy] = [[], null, false];

  const startPolling = (isFitted) =>
    repeat(page, POLL_MS, async () => {
      for (const name of listed.filter((each) => FITTED.includes(each) === isFitted)) {
        const isTicking = name === "timeline" && isBusy;
        const choices = name === "slice" ? chooser.choices() : {};
        const now = isTicking ? Math.floor(Date.now() / TIMELINE_MS) : revision;
        await cards.get(name).drawing.refresh(now, choices);
      }
    });
  const [pollDrawnNow, pollFittedNow] = [startPolling(false), startPolling(true)];
  const chooser = sliceChooser(pollFittedNow);

  function card({ name, title }) {
    const drawing = picture(page, `${path}/plots/${name}`, title);
    const [heading, caption] = [h("h2"), h("figcaption.note")];
    const bar = h("div.bar", heading, name === "slice" && chooser.element);
    const figure = h(`figure.card.${name}`, bar, drawing.element, caption);
    return { drawing, heading, caption, figure };
  }

  return {
    element,
    show(shown, now, busy) {
      for (const plot of shown.plots) {
        if (!cards.has(plot.name)) cards.set(plot.name, card(plot));
        fill(cards.get(plot.name).heading, plot.title);
        fill(cards.get(plot.name).caption, plot.caption);
      }
      chooser.show(shown);
      [revision, isBusy] = [now, busy];
      const names = shown.plots.map((plot) => plot.name);
      if (String(names) === String(listed)) return;
      listed = names;
      element.replaceChildren(...names.map((name) => cards.get(name).figure));
      pollDrawnNow();
      pollFittedNow();
    },
  };
}

// Build the slice's menus. The axes follow the most influential variables until the user chooses.
function sliceChooser(onchange) {
  const element = h("div.controls");
  let [chosen, offered, isChosen] = [{}, {}, false];

  function menu(key, label, names) {
    const box = select(label, names.map((name) => [name, name]), () => {
      const other = { x: "y", y: "x" }[key];
      if (other && chosen[other] === box.value) chosen[other] = chosen[key];
      chosen[key] = box.value;
      isChosen = true;
      for (const each of element.querySelectorAll("select")) each.value = chosen[each.name];
      onchange();
    });
    Object.assign(box, { name: key, value: chosen[key] });
    return h("label", key === "output" ? null : key, box);
  }

  return {
    element,
    choices: () => ({ ...chosen }),
    show({ axes, outputs }) {
      if (String([axes, outputs]) === String([offered.axes, offered.outputs])) return;
      offered = { axes, outputs };
      if (!isChosen) [chosen.x, chosen.y] = axes;
      if (!outputs.includes(chosen.output)) [chosen.output] = outputs;
      element.replaceChildren(menu("x", "Horizontal axis", axes), menu("y", "Vertical axis", axes));
      if (outputs.length > 1) element.prepend(menu("output", "Output", outputs));
    },
  };
}

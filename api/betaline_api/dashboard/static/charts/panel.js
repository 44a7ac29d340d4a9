// A panel answers the pointer and the keyboard: a mark shows its values, and opens its evaluation.
// Dragging with the mouse zooms in.

import { fill, h } from "../dom.js";
import { box, drawing } from "./drawing.js";

// These distances are in pixels.
const REACH = 16; // A mark answers a pointer within this distance.
const LEAST_DRAG = 10; // A shorter drag is a click.

const KEYS = "The arrow keys go from mark to mark, and Enter opens a mark's evaluation.";
const STEPS = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  PageDown: 20,
  PageUp: -20,
};

export function panelView(title, onopen) {
  const canvas = h("canvas", { tabIndex: 0, role: "application" });
  const [ring, frame] = [h("div.ring", { hidden: true }), h("div.frame", { hidden: true })];
  const [tip, remarks] = [h("div.tip", { role: "status" }), h("span")];
  const showAll = h("button.link", { onclick: () => zoomTo(aroundRuns()) }, "Show all points");
  const reset = h("button.link", { onclick: () => zoomTo(null) }, "Reset the view");
  const stage = h("div.stage", canvas, ring, frame, tip);
  let [panel, marks, active, zoom, dragStart, drawn] = [null, [], null, null, null, null];

  const place = ({ layer, k }) => box(layer, k, drawn.chart.scales);

  function isInView(mark) {
    const [at, area] = [place(mark), drawn.chart.chartArea];
    return (
      at.right >= area.left &&
      at.left <= area.right &&
      at.bottom >= area.top &&
      at.top <= area.bottom
    );
  }

  function nearest({ offsetX: x, offsetY: y }) {
    let [best, least] = [null, REACH];
    for (const mark of marks.filter(isInView)) {
      const { left, right, top, bottom } = place(mark);
      const away = Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom));
      if (away <= least) [best, least] = [mark, away];
    }
    return best;
  }

  function point(mark) {
    active = mark;
    ring.hidden = !mark;
    canvas.classList.toggle("leads-on", Boolean(mark?.run));
    fill(
      tip,
      mark?.text.split("\n").map((line, k) => h(k ? "div" : "strong", line)),
    );
    if (!mark) return;
    const { left, right, top, bottom } = place(mark);
    cover(ring, left - 8, top - 8, right + 8, bottom + 8);
    const x = Math.min((left + right - tip.offsetWidth) / 2, stage.clientWidth - tip.offsetWidth);
    const above = top - 14 - tip.offsetHeight;
    Object.assign(tip.style, {
      left: `${Math.max(x, 0)}px`,
      top: `${above < 0 ? bottom + 14 : above}px`,
    });
  }

  const open = (mark) => mark?.run && onopen(mark.run, mark.layer.studies[mark.k]);

  function zoomTo(ends) {
    zoom = ends;
    redraw();
    point(null);
    canvas.focus({ preventScroll: true });
  }

  function aroundRuns() {
    const ends = (key) => {
      const { start, end, scale } = panel[key];
      const [there, back] = scale === "log" ? [Math.log, Math.exp] : [Number, Number];
      const all = [start, end, ...marks.map(({ layer, k }) => layer[key][k])].map(there);
      const [low, high] = [Math.min(...all), Math.max(...all)];
      return [low - 0.03 * (high - low), high + 0.03 * (high - low)].map(back);
    };
    return { x: ends("x"), y: ends("y") };
  }

  function redraw() {
    drawn.show(panel, zoom);
    reset.hidden = !zoom;
    showAll.hidden = Boolean(zoom) || marks.every((mark) => !mark.run || isInView(mark));
    fill(
      remarks,
      panel.remarks.filter((each) => !(zoom && each.endsWith("out of view."))).join(" "),
    );
  }

  const isDragged = (event) =>
    dragStart &&
    ["offsetX", "offsetY"].every((key) => Math.abs(event[key] - dragStart[key]) > LEAST_DRAG);
  const span = (event, key) => [dragStart[key], event[key]].sort((a, b) => a - b);

  canvas.onpointerdown = (event) => {
    const mayZoom = event.pointerType === "mouse" && !event.button && panel.y.scale !== "names";
    dragStart = mayZoom ? { offsetX: event.offsetX, offsetY: event.offsetY } : null;
    if (mayZoom) canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    frame.hidden = !(event.buttons && isDragged(event));
    point(frame.hidden ? nearest(event) : null);
    if (frame.hidden) return;
    const [[left, right], [top, bottom]] = [span(event, "offsetX"), span(event, "offsetY")];
    cover(frame, left, top, right, bottom);
  };
  canvas.onclick = (event) => {
    frame.hidden = true;
    if (isDragged(event)) {
      const ends = (axis, key) =>
        span(event, key).map((at) => drawn.chart.scales[axis].getValueForPixel(at));
      zoomTo({ x: ends("x", "offsetX"), y: ends("y", "offsetY").reverse() });
    } else {
      point(nearest(event));
      open(active);
    }
    dragStart = null;
  };
  canvas.onpointerleave = (event) => event.pointerType === "mouse" && point(null);
  canvas.onblur = () => document.querySelector("dialog") || point(null);
  canvas.onkeydown = (event) => {
    const seen = marks.filter(isInView);
    const [now, step] = [seen.indexOf(active), STEPS[event.key]];
    const to = step ? (now < 0 ? 0 : now + step) : { Home: 0, End: seen.length }[event.key];
    if (to !== undefined) point(seen[Math.max(Math.min(to, seen.length - 1), 0)] ?? null);
    else if (event.key === "Enter") open(active);
    else if (event.key === "Escape") point(null);
    else return;
    event.preventDefault();
  };

  return {
    element: h("div.panel", h("p.note", remarks, showAll, reset), stage),
    // The element must be on the page by now, since the drawing takes its size from there.
    show(latest) {
      if (panel?.x.label !== latest.x.label || panel.y.label !== latest.y.label) zoom = null;
      panel = latest;
      marks = marksOf(panel);
      stage.style.height = `${panel.height - 25}px`;
      const axes = [panel.y.label, panel.x.label].filter(Boolean).join(" against ");
      canvas.ariaLabel = `${title}: ${axes}. ${KEYS}`;
      drawn ??= drawing(canvas, () => point(null));
      redraw();
      point(marks.find((mark) => mark.text === active?.text && isInView(mark)) ?? null);
    },
    destroy: () => drawn?.chart.destroy(),
  };
}

// Return the marks that have a text. Those of evaluations come first, in the order of their numbers.
function marksOf(panel) {
  const every = panel.layers.flatMap((layer) =>
    layer.texts.map((text, k) => ({ layer, k, text, run: layer.runs[k] })),
  );
  const isPlaced = ({ layer, k }) => layer.x[k] !== null && layer.y[k] !== null;
  const rank = (mark) => mark.run ?? Number.MAX_SAFE_INTEGER;
  return every.filter(isPlaced).sort((a, b) => rank(a) - rank(b));
}

function cover(element, left, top, right, bottom) {
  const sizes = { left, top, width: right - left, height: bottom - top };
  for (const [name, size] of Object.entries(sizes)) element.style[name] = `${size}px`;
}

// This module draws one panel of a chart on a canvas. Chart.js draws the axes, the lines and the
// points. A plug-in adds what it has no type for: polygons, bars on two numeric axes, and stars.

import { amount } from "../notation.js";
import { MARKERS, paint } from "./symbols.js";

const [INK, GREY, RULE] = ["#1b2733", "#5b6977", "#e3e8ee"];

// These sizes are in pixels.
const THINNEST = 1.5; // the least length of a bar, so that a short run still shows
const AXIS_WIDTH = 72; // the least width of a vertical axis, so that stacked panels line up
const RIMMED = 6; // the length from which a bar has room for a gap before the next

// Chart.js gives an axis at most half of the width, including its padding.
const NAMES_SHARE = 0.42;

Chart.defaults.color = GREY;
Chart.defaults.font.family = getComputedStyle(document.documentElement).fontFamily;
const FONT = `12px ${Chart.defaults.font.family}`;

export function drawing(canvas, onresize) {
  let layers = [];
  const each = (kind, draw) => (chart) => {
    const { ctx, chartArea: area } = chart;
    ctx.save();
    ctx.beginPath();
    ctx.rect(area.left, area.top, area.width, area.height);
    ctx.clip();
    for (const layer of layers.filter(kind)) draw(ctx, layer, chart.scales);
    ctx.restore();
  };
  const shapes = {
    id: "shapes",
    beforeDatasetsDraw: each(isFilled, (ctx, layer, scales) =>
      (layer.kind === "area" ? drawArea : drawBars)(ctx, layer, scales),
    ),
    afterDatasetsDraw(chart) {
      each(isBars, drawCaptions)(chart);
      each(isStar, drawStars)(chart);
    },
    resize: onresize,
  };
  const chart = new Chart(canvas, { type: "scatter", options: options({}), plugins: [shapes] });
  return {
    chart,
    // `zoom` holds other ends for the two axes, or is null.
    show(panel, zoom) {
      layers = panel.layers;
      chart.data.datasets = layers.filter((x) => !isFilled(x) && !isStar(x)).map(dataset);
      chart.options = options({ x: scale(panel.x, zoom?.x, 14), y: scale(panel.y, zoom?.y, 2) });
      chart.update();
    },
  };
}

const isFilled = (layer) => ["area", "bars"].includes(layer.kind);
const isBars = (layer) => layer.kind === "bars";
const isStar = (layer) => layer.marker === "star";

const options = (scales) => ({
  animation: false,
  events: [],
  maintainAspectRatio: false,
  layout: { autoPadding: false, padding: { top: 6, right: 8 } },
  plugins: { legend: false, tooltip: false },
  scales,
});

// The labels of ticks are at least `gap` pixels apart.
function scale(axis, ends, gap) {
  const [start, end] = ends ?? [axis.start, axis.end];
  const given = new Map(ends ? [] : axis.ticks.map((tick) => [tick.value, tick.label]));
  const hasNames = axis.scale === "names";
  return {
    type: axis.scale === "log" ? "logarithmic" : "linear",
    min: Math.min(start, end),
    max: Math.max(start, end),
    reverse: start > end,
    title: { display: Boolean(axis.label), text: axis.label, color: INK },
    grid: { color: RULE, drawTicks: false, drawOnChartArea: !hasNames },
    border: { color: "#aab4bf", display: !hasNames },
    afterBuildTicks(built) {
      if (given.size) built.ticks = [...given.keys()].map((value) => ({ value }));
    },
    afterFit(built) {
      if (built.axis === "y") built.width = Math.max(built.width, AXIS_WIDTH);
    },
    ticks: {
      callback(value) {
        const label = given.get(value) ?? amount(value, 9);
        return hasNames ? fitted(label, this.chart) : label;
      },
      color: hasNames ? INK : GREY,
      autoSkip: !hasNames,
      autoSkipPadding: gap,
      includeBounds: false,
      maxRotation: 0,
      maxTicksLimit: 10,
      padding: 6,
      precision: axis.scale === "count" ? 0 : undefined,
    },
  };
}

// Return a name without as much of its middle as is needed. Chart.js would cut off its start.
function fitted(name, { ctx, width }) {
  ctx.save();
  ctx.font = FONT;
  const letters = [...name];
  let [text, kept] = [name, Math.floor(letters.length / 2)];
  while (ctx.measureText(text).width > NAMES_SHARE * width && --kept > 0) {
    text = [...letters.slice(0, kept), "…", ...letters.slice(-kept)].join("");
  }
  ctx.restore();
  return text.replace(/…+/g, "…"); // The server may have shortened it too.
}

function dataset(layer, index) {
  const [colour, isLine] = [paint(layer), layer.kind === "line"];
  const { style = false, rotation = 0, scale = 1, isOpen } = MARKERS[layer.marker] ?? {};
  return {
    data: layer.x.map((x, k) => ({ x, y: layer.y[k] })),
    order: -index,
    clip: 0,
    showLine: isLine,
    borderColor: colour,
    borderWidth: layer.size,
    borderDash: layer.dashes,
    borderJoinStyle: "round",
    pointStyle: style,
    pointRotation: rotation,
    pointRadius: isLine ? 2.5 : (scale * layer.size) / 2 + 0.5,
    pointBackgroundColor: isOpen ? "transparent" : colour,
    pointBorderColor: isOpen ? colour : "#fff",
    pointBorderWidth: { cross: 2.4, ring: 1.4 }[layer.marker] ?? 0.6,
  };
}

function drawArea(ctx, layer, { x, y }) {
  const path = new Path2D();
  layer.x.forEach((value, k) => {
    if (value === null) return path.closePath();
    const step = (layer.x[k - 1] ?? null) === null ? "moveTo" : "lineTo";
    path[step](x.getPixelForValue(value), y.getPixelForValue(layer.y[k]));
  });
  ctx.fillStyle = paint(layer);
  ctx.fill(path, "evenodd");
}

function drawBars(ctx, layer, scales) {
  ctx.fillStyle = paint(layer);
  layer.x.forEach((_, k) => {
    const { left, right, top, bottom } = box(layer, k, scales);
    ctx.fillRect(left, top, right - left - (right - left > RIMMED), bottom - top);
  });
}

// A caption stands beyond its bar's end, but within the axes. A white rim sets it off from any bar.
function drawCaptions(ctx, layer, scales) {
  ctx.font = FONT;
  Object.assign(ctx, { textBaseline: "middle", textAlign: "left", lineJoin: "round" });
  [ctx.fillStyle, ctx.strokeStyle, ctx.lineWidth] = [INK, "#fff", 3];
  layer.captions.forEach((text, k) => {
    const [{ left, right, top, bottom }, { width }] = [box(layer, k, scales), ctx.measureText(text)];
    const beyond = layer.x[k] < 0 ? left - 4 - width : right + 4;
    const x = Math.max(Math.min(beyond, scales.x.right - width), scales.x.left);
    ctx.strokeText(text, x, (top + bottom) / 2);
    ctx.fillText(text, x, (top + bottom) / 2);
  });
}

function drawStars(ctx, layer, scales) {
  [ctx.fillStyle, ctx.strokeStyle, ctx.lineWidth] = [paint(layer), "#fff", 0.8];
  layer.x.forEach((_, k) => {
    const [{ left, top }, star] = [box(layer, k, scales), new Path2D()];
    star.addPath(
      new Path2D(MARKERS.star.path),
      new DOMMatrix().translate(left, top).scale(layer.size / 2.6),
    );
    ctx.fill(star);
    ctx.stroke(star);
  });
}

// Return the edges of a layer's mark number `k` on the canvas. Only a bar has any extent.
export function box(layer, k, { x, y }) {
  const isBar = isBars(layer);
  const reach = isBar ? layer.size / 2 : 0;
  const across = [isBar ? layer.starts[k] : layer.x[k], layer.x[k]].map((v) =>
    x.getPixelForValue(v),
  );
  const up = [layer.y[k] - reach, layer.y[k] + reach].map((v) => y.getPixelForValue(v));
  const left = Math.min(...across);
  const right = Math.max(...across, left + (isBar ? THINNEST : 0));
  return { left, right, top: Math.min(...up), bottom: Math.max(...up) };
}

// This module draws one panel of a chart on a canvas. Chart.js draws the axes, the lines and the
// points. A plug-in adds what it has no type for: polygons, bars on two numeric axes, and stars.

import { amount } from "../notation.js";
import { MARKERS, paint } from "./symbols.js";

const [INK, GREY, RULE] = ["#1b2733", "#5b6977", "#e3e8ee"];

// These sizes are in pixels.
const THINNEST = 1.5; // the least length of a bar, so that a short run still shows
const AXIS_WIDTH = 72; // the least width of a vertical axis, so that stacked panels line up
const RIMMED = 6; // the length from which a bar has room for a gap before the next

Chart.defaults.color = GREY;
Chart.defaults.font.family = getComputedStyle(document.documentElement).fontFamily;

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
    afterDatasetsDraw: each(isStar, drawStars),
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
      callback: (value) => given.get(value) ?? amount(value, 9),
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
  ctx.font = `12px ${Chart.defaults.font.family}`;
  ctx.textBaseline = "middle";
  layer.x.forEach((end, k) => {
    const { left, right, top, bottom } = box(layer, k, scales);
    ctx.fillStyle = paint(layer);
    ctx.fillRect(left, top, right - left - (right - left > RIMMED), bottom - top);
    ctx.fillStyle = INK;
    ctx.textAlign = end < 0 ? "right" : "left";
    ctx.fillText(layer.captions[k] ?? "", end < 0 ? left - 4 : right + 4, (top + bottom) / 2);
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
  const isBar = layer.kind === "bars";
  const reach = isBar ? layer.size / 2 : 0;
  const across = [isBar ? layer.starts[k] : layer.x[k], layer.x[k]].map((v) =>
    x.getPixelForValue(v),
  );
  const up = [layer.y[k] - reach, layer.y[k] + reach].map((v) => y.getPixelForValue(v));
  const left = Math.min(...across);
  const right = Math.max(...across, left + (isBar ? THINNEST : 0));
  return { left, right, top: Math.min(...up), bottom: Math.max(...up) };
}

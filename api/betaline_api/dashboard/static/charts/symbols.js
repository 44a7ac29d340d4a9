// This module has the shapes of the markers, and builds a chart's legend from them.

import { h } from "../dom.js";

// Each shape is an SVG path around the origin, about 2 wide. `style` is how Chart.js draws it.
export const MARKERS = {
  circle: { style: "circle", path: "M-1 0A1 1 0 1 0 1 0A1 1 0 1 0-1 0" },
  ring: { style: "circle", path: "M-1.4 0A1.4 1.4 0 1 0 1.4 0A1.4 1.4 0 1 0-1.4 0", isOpen: true },
  triangle: { style: "triangle", path: "M-1.15-.8H1.15L0 1.2Z", rotation: 180, scale: 1.35 },
  square: { style: "rect", path: "M-.9-.9H.9V.9H-.9Z", scale: 1.25 },
  diamond: { style: "rectRot", path: "M0-1.2L1.2 0L0 1.2L-1.2 0Z", scale: 1.25 },
  cross: { style: "crossRot", path: "M-.8-.8L.8.8M-.8.8L.8-.8", isOpen: true, scale: 1.2 },
  star: {
    path: "M0-1.5L.35-.48L1.43-.46L.57.19L.88 1.21L0 .6L-.88 1.21L-.57.19L-1.43-.46L-.35-.48Z",
  },
};

// Return a layer's colour with its opacity, as #rrggbbaa.
export const paint = ({ colour, opacity }) =>
  colour +
  Math.round(255 * opacity)
    .toString(16)
    .padStart(2, "0");

export function legendEntries(panels) {
  const layers = panels.flatMap((panel) => panel.layers).filter((layer) => layer.label);
  const byLabel = new Map(layers.map((layer) => [layer.label, layer]));
  return [...byLabel].map(([label, layer]) => h("li", symbol(layer), label));
}

function symbol(layer) {
  const colour = paint(layer);
  let shape = { d: "M-10-5H10V5H-10Z", fill: colour };
  if (layer.kind === "line") {
    const dashes = layer.dashes.join(" ") || "none";
    shape = {
      d: "M-10 0H10",
      stroke: colour,
      "stroke-width": layer.size,
      "stroke-dasharray": dashes,
    };
  } else if (layer.kind === "points") {
    const { path, isOpen } = MARKERS[layer.marker];
    const ink = isOpen ? { fill: "none", stroke: colour, "stroke-width": 0.4 } : { fill: colour };
    shape = { d: path, transform: "scale(4.2)", ...ink };
  }
  const picture = svg("svg", {
    viewBox: "-10 -7 20 14",
    width: 20,
    height: 14,
    "aria-hidden": true,
  });
  picture.append(svg("path", shape));
  return picture;
}

function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

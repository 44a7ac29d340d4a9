// A picture shows a plot, which the server draws at the width that the element has on the page.

import { file } from "./api.js";
import { h } from "./dom.js";

const [NARROWEST, WIDEST] = [280, 1600];

// Widths are rounded to this, so that viewers share the server's cached drawings.
const STEP = 20;

export function picture(page, path, alt) {
  const image = h("img", { alt, hidden: true });
  const element = h("div.picture", image);
  let shown = null;
  page.signal.addEventListener("abort", () => URL.revokeObjectURL(image.src));
  return {
    element,
    // Ask the server only if the width, the choices or the revision have changed.
    async refresh(revision, choices = {}) {
      const rounded = STEP * Math.round(element.clientWidth / STEP);
      const query = { ...choices, width: Math.min(Math.max(rounded, NARROWEST), WIDEST) };
      const wanted = JSON.stringify([revision, query]);
      if (wanted === shown) return;
      const drawing = await file(path, { query, signal: page.signal });
      const old = image.src;
      image.src = URL.createObjectURL(drawing);
      image.hidden = false;
      URL.revokeObjectURL(old);
      shown = wanted;
    },
  };
}

// These functions pass files between the user's disk and the page.

import { file } from "./api.js";
import { actionButton, h } from "./dom.js";

// A blob's URL is kept this long, which is ample for the browser to start the download.
const DOWNLOAD_MS = 60_000;

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

// Create a button that saves the reply of a route. A link could not send the token.
export const downloadButton = (label, path, query, name, selector) =>
  actionButton(label, async () => save(await file(path, { query }), name), selector);

export const inBase64 = (blob) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,").at(-1));
    reader.onerror = () => reject(new Error(`${blob.name} cannot be read`));
    reader.readAsDataURL(blob);
  });

// Create a button that lets the user choose files, and passes them to `onchoice`.
export function chooseButton(label, properties, onchoice) {
  const input = h("input", { type: "file", hidden: true, ...properties });
  input.onchange = () => {
    const chosen = [...input.files];
    input.value = ""; // The same file can then be chosen again, after it has been mended.
    if (chosen.length) onchoice(chosen);
  };
  return [h("button", { type: "button", onclick: () => input.click() }, label), input];
}

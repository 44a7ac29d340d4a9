// These buttons pause, resume or cancel a study, and download its report.

import { file, post } from "./api.js";
import { dialog, h, prose } from "./dom.js";
import { count } from "./notation.js";

// The report's blob URL is kept this long, which is ample for the browser to start the download.
const DOWNLOAD_MS = 60_000;

export function steering(path, onchange) {
  let result;

  function button(label, statuses, action) {
    const element = h("button", label);
    element.onclick = async () => {
      element.disabled = true;
      try {
        await action();
      } catch (error) {
        dialog(`${label} did not work`, h("p.problem", prose(error.message)));
      }
      element.disabled = false;
      onchange();
    };
    return { element, statuses };
  }

  async function resume() {
    if (result.status !== "budget_exhausted") return post(`${path}/resume`);
    const budget = result.max_evaluations;
    const field = h("input", { type: "number", required: true, min: budget + 1, value: 2 * budget });
    const label = h("label", `The budget is ${count(budget)} evaluations. Raise it to`, field);
    if (await confirmed("Resume with a higher budget", label, h("button.primary", "Resume"))) {
      await post(`${path}/resume`, { max_evaluations: field.valueAsNumber });
    }
  }

  async function cancel() {
    const text = h("p", "Running solvers are ended, and the study cannot be resumed.");
    if (await confirmed("Cancel this study?", text, h("button.danger", "Cancel the study"))) {
      await post(`${path}/cancel`);
    }
  }

  async function report() {
    const href = URL.createObjectURL(await file(`${path}/report`));
    h("a", { href, download: `report-${result.id.slice(0, 8)}.html` }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
  }

  const buttons = [
    button("Pause", ["running"], () => post(`${path}/pause`)),
    button("Resume", ["paused", "budget_exhausted", "failed"], resume),
    button("Cancel", ["running", "paused"], cancel),
    button("Report", null, report),
  ];
  return {
    element: h("div.controls", buttons.map((each) => each.element)),
    show(latest) {
      result = latest;
      for (const { element, statuses } of buttons) {
        element.hidden = statuses !== null && !statuses.includes(result.status);
      }
    },
  };
}

function confirmed(title, content, yes) {
  yes.value = "yes";
  const no = h("button", { type: "button", onclick: () => box.close() }, "Go back");
  const box = dialog(title, h("form.stack", { method: "dialog" }, content, h("div.pager", no, yes)));
  return new Promise((resolve) => {
    box.addEventListener("close", () => resolve(box.returnValue === "yes"));
  });
}

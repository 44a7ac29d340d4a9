// These buttons pause, resume or cancel a study. They show only to those who may use them.

import { post } from "../api.js";
import { actionButton, confirmed, h } from "../dom.js";
import { count } from "../notation.js";
import { maySteer } from "../roles.js";

export function steering(page, path, onchange) {
  let result;

  const button = (label, statuses, action) => ({
    element: actionButton(label, () => action().finally(onchange)),
    statuses,
  });

  async function resume() {
    if (result.status !== "budget_exhausted") return post(`${path}/resume`);
    const budget = result.max_evaluations;
    const field = h("input", {
      type: "number",
      required: true,
      min: budget + 1,
      value: 2 * budget,
    });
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

  const buttons = [
    button("Pause", ["running"], () => post(`${path}/pause`)),
    button("Resume", ["paused", "budget_exhausted", "failed"], resume),
    button("Cancel", ["running", "paused"], cancel),
  ];
  return {
    elements: buttons.map((each) => each.element),
    show(latest) {
      result = latest;
      for (const { element, statuses } of buttons) {
        element.hidden = !(maySteer(page.holder, result) && statuses.includes(result.status));
      }
    },
  };
}

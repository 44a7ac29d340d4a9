// These functions format numbers and times for lists. The server formats a study's main results.

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const signed = (text) => text.replaceAll("-", "−");

export function probability(value) {
  if (value === null) return "–";
  if (value >= 0.01) return value.toPrecision(3);
  const [digits, exponent] = value.toExponential(2).split("e-");
  return exponent ? `${digits} × 10⁻${[...exponent].map((n) => RAISED[n]).join("")}` : "0";
}

// Format a reliability index.
export const index = (value, absent = "–") => (value === null ? absent : signed(value.toFixed(3)));

// Format a number. A random field is an array, and is shown as its range.
export function amount(value, digits = 4) {
  if (!Array.isArray(value)) return signed(String(Number(value.toPrecision(digits))));
  return `${amount(Math.min(...value), digits)} to ${amount(Math.max(...value), digits)}`;
}

export const count = (value) => value.toLocaleString("en");

export function duration(seconds) {
  if (seconds === null) return "";
  if (seconds < 0.001) return "< 1 ms";
  if (seconds < 1) return `${amount(1000 * seconds, 2)} ms`;
  return seconds < 120 ? `${amount(seconds, 2)} s` : `${amount(seconds / 60, 3)} min`;
}

export const moment = (text) =>
  new Date(text).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

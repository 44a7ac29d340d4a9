// This module calls the routes of /v1. URLs are relative, so a proxy may add a path prefix.

const KEY = "betaline-token";

// The token is stored for this tab only, and is forgotten when the tab closes.
export const token = {
  get: () => sessionStorage.getItem(KEY),
  set: (value) => sessionStorage.setItem(KEY, value),
  forget: () => sessionStorage.removeItem(KEY),
};

export class Refusal extends Error {
  // A status of 0 means that the server did not answer.
  constructor(status, message) {
    super(message);
    this.status = status;
  }

  get isTransient() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

// A list in the `query` repeats its key. A `body` that is a string is JSON already.
async function call(path, read, { query = {}, body, key, secret = token.get(), ...rest } = {}) {
  const pairs = Object.entries(query).flatMap(([name, all]) => [all].flat().map((x) => [name, x]));
  const given = new URLSearchParams(pairs.filter(([, value]) => value));
  const headers = { Authorization: `Bearer ${secret}` };
  if (body) headers["Content-Type"] = "application/json";
  if (key) headers["Idempotency-Key"] = key;
  const json = typeof body === "string" ? body : JSON.stringify(body);
  let response;
  try {
    response = await fetch(`v1/${path}?${given}`, { ...rest, headers, body: json });
    if (response.ok) return await response[read]();
  } catch (error) {
    throw error.name === "AbortError" ? error : new Refusal(0, "the server does not answer");
  }
  const reply = await response.json().catch(() => null);
  const message = reply?.error?.message ?? `the server answered with status ${response.status}`;
  throw new Refusal(response.status, message);
}

export const get = (path, options) => call(path, "json", options);
export const text = (path, options) => call(path, "text", options);
export const file = (path, options) => call(path, "blob", options);
export const post = (path, body, options) =>
  call(path, "json", { method: "POST", body, ...options });

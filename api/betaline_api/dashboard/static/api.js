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

async function call(path, read, { query = {}, body, secret = token.get(), ...rest } = {}) {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  const headers = { Authorization: `Bearer ${secret}` };
  if (body) headers["Content-Type"] = "application/json";
  let response;
  try {
    response = await fetch(`v1/${path}?${given}`, { ...rest, headers, body: JSON.stringify(body) });
    if (response.ok) return await response[read]();
  } catch (error) {
    throw error.name === "AbortError" ? error : new Refusal(0, "the server does not answer");
  }
  const reply = await response.json().catch(() => null);
  const message = reply?.error?.message ?? `the server answered with status ${response.status}`;
  throw new Refusal(response.status, message);
}

export const get = (path, options) => call(path, "json", options);
export const file = (path, options) => call(path, "blob", options);
export const post = (path, body) => call(path, "json", { method: "POST", body });

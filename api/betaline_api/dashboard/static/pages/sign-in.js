// This form asks for a token, and stores it once the server has accepted it.

import { get, token } from "../api.js";
import { fill, h, prose } from "../dom.js";

export function signIn(onsuccess, refusal) {
  const field = h("input", { type: "password", id: "token", required: true, autofocus: true });
  field.autocomplete = "current-password";
  const problem = h("p.problem", { role: "alert" }, refusal && prose(refusal.message));

  async function onsubmit(event) {
    event.preventDefault();
    const secret = field.value.trim();
    try {
      if (!/^[!-~]+$/.test(secret)) throw new Error("that is not a token; copy it again");
      await get("me", { secret });
    } catch (error) {
      return fill(problem, prose(error.message));
    }
    token.set(secret);
    onsuccess();
  }

  return h(
    "form.card.sign-in",
    { onsubmit },
    h("h1", "Sign in"),
    h("label", { htmlFor: "token" }, "Token"),
    field,
    problem,
    h("button.primary", "Sign in"),
    h(
      "p.note",
      prose(
        "On a cluster, `betaline token create` makes one. On your own machine, open the link " +
          "that `betaline dashboard` printed.",
      ),
    ),
  );
}

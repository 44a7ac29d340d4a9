// This is the dashboard's entry point. It shows the page that the URL's hash names, and a banner
// for failed requests. A page gets `signal`, which aborts when it is left, and `report` for errors.

import { token } from "./api.js";
import { fill, prose } from "./dom.js";
import { signIn } from "./sign-in.js";
import { studies } from "./studies.js";
import { study } from "./study.js";
import { workers } from "./workers.js";

const trouble = document.querySelector("#trouble");
let leaving = new AbortController();

function open(refusal) {
  const [, linked] = location.hash.match(/^#token=([\w-]+)$/) ?? [];
  if (linked) {
    token.set(linked);
    history.replaceState(null, "", "#/");
  }
  leaving.abort();
  leaving = new AbortController();
  const page = { signal: leaving.signal, report: reporter(leaving.signal) };
  const [, id] = location.hash.match(/^#\/studies\/(\w+)$/) ?? [];
  const section = location.hash === "#/workers" ? "workers" : "studies";
  trouble.hidden = true;
  document.title = "Betaline";
  document.querySelector("nav").hidden = !token.get();
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.id === `to-${section}` ? "page" : null;
  }
  let content;
  if (!token.get()) content = signIn(() => open(), refusal);
  else content = id ? study(page, id) : { studies, workers }[section](page);
  document.querySelector("main").replaceChildren(content);
  document.querySelector("main [autofocus]")?.focus();
  scrollTo(0, 0);
}

// Return a page's `report` function. An error stays until the same source reports a success.
function reporter(signal) {
  const errors = new Map();
  return (source, error) => {
    if (signal.aborted) return;
    if (error?.status === 401) return signOut(error);
    if (error) errors.set(source, error);
    else errors.delete(source);
    const [first] = errors.values();
    trouble.hidden = !first;
    if (first) fill(trouble, prose(first.message), first.isTransient && ". Trying again…");
  };
}

function signOut(refusal) {
  token.forget();
  open(refusal);
}

document.querySelector("#sign-out").onclick = () => signOut();
addEventListener("hashchange", () => open());
open();

// This is the dashboard's entry point. It shows the page that the URL's hash names, and a banner
// for failed requests. A page gets `signal`, which aborts when it is left, `report` for errors,
// `query` for the parameters in the hash, and `holder`, who is the user of the token.

import { get, token } from "./api.js";
import { fill, h, prose } from "./dom.js";
import { repeat } from "./live.js";
import { comparison } from "./pages/comparison.js";
import { draft } from "./pages/draft.js";
import { signIn } from "./pages/sign-in.js";
import { studies } from "./pages/studies.js";
import { study } from "./pages/study.js";
import { workers } from "./pages/workers.js";

const PAGES = { "#/workers": workers, "#/new": draft, "#/compare": comparison };

const [main, trouble] = [document.querySelector("main"), document.querySelector("#trouble")];
let leaving = new AbortController();
let holder = null;

function open(refusal) {
  const [, linked] = location.hash.match(/^#token=([\w-]+)$/) ?? [];
  if (linked) {
    token.set(linked);
    holder = null;
    history.replaceState(null, "", "#/");
  }
  leaving.abort();
  leaving = new AbortController();
  const [path, search] = location.hash.split("?");
  const { signal } = leaving;
  const page = { signal, report: reporter(signal), query: new URLSearchParams(search), holder };
  trouble.hidden = true;
  document.title = "Betaline";
  showNavigation(path === "#/workers" ? "workers" : "studies");
  const [, id] = path.match(/^#\/studies\/(\w+)$/) ?? [];
  if (!token.get()) main.replaceChildren(signIn(() => open(), refusal));
  else if (!holder) main.replaceChildren(identifying(page));
  else main.replaceChildren(id ? study(page, id) : (PAGES[path] ?? studies)(page));
  (main.querySelector("[autofocus]") ?? main).focus();
  scrollTo(0, 0);
}

// Ask whose token this is until the server answers, and then open the page.
function identifying(page) {
  repeat(page, 500, async () => {
    holder = await get("me", { signal: page.signal });
    open();
  });
  return h("p.empty", "Signing in…");
}

function showNavigation(section) {
  document.querySelector("nav").hidden = !token.get();
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.id === `to-${section}` ? "page" : null;
  }
  const who = holder && !holder.is_local && [holder.user, holder.role].filter(Boolean).join(" · ");
  fill(document.querySelector("#holder"), who);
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
  holder = null;
  open(refusal);
}

document.querySelector("#sign-out").onclick = () => {
  sessionStorage.clear(); // This takes a draft with it.
  signOut();
};
addEventListener("hashchange", () => open());
open();

// This page starts a study from a text that is typed, pasted, uploaded or copied from another study.
// The server checks the text after each change, and only a text that has passed can be submitted.

import { get, post, text } from "../api.js";
import { actionButton, fill, h, prose, select, tableCard, withCode } from "../dom.js";
import { chooseButton, inBase64, save } from "../files.js";
import { repeat } from "../live.js";
import { editor } from "../parts/editor.js";
import { studyMenu } from "../parts/study-menu.js";
import { maySubmit } from "../roles.js";

// The text is checked once no key has been pressed for this long.
const QUIET_MS = 400;

// A request may have 4 MB, and Base64 makes a file a third larger.
const MAX_BYTES = 2_900_000;

// A browser keeps about 5 MB for a site, so a longer text is not kept across a reload.
const MAX_KEPT = 200_000;

const EXAMPLE = `name: slope
variables:
  c: {distribution: lognormal, mean: 9.8, sd: 3, unit: kPa}
  phi: 10
model: bishop
failure: fs < 1
target_beta: 3.8`;

export function draft(page) {
  const parent = page.query.get("copy")?.match(/^\w+$/)?.[0];
  const title = parent ? "Copy of a study" : "New study";
  document.title = `${title} · Betaline`;
  if (!maySubmit(page.holder)) {
    return h("div.stack", h("h1", title), h("p.notice", "A viewer's token cannot start a study."));
  }
  const [storage, tables] = [`betaline-draft-${parent ?? ""}`, new Map()];
  let [upload, changedAt, isStale, checked, key] = [null, 0, true, null, null];

  const source = editor("Study file", EXAMPLE, changed);
  const model = select("Model", [["", "As the file names it"]], changed);
  const reuse = h("input", { type: "checkbox", checked: true, onchange: changed });
  const [origin, attached] = [h("p.note"), h("ul.files")];
  const [state, findings, understood] = [
    h("div", { role: "status" }),
    h("ul.findings"),
    h("div.stack"),
  ];
  const start = actionButton("Start the study", submit, "button.primary");
  start.hidden = page.holder.is_local;

  function changed() {
    // The key belongs to one version of the draft, so a repeated submission starts one study.
    key = crypto.getRandomValues(new Uint32Array(4)).join("-");
    [changedAt, isStale, start.disabled] = [performance.now(), true, true];
    if (source.text().length <= MAX_KEPT) sessionStorage.setItem(storage, source.text());
  }

  async function load() {
    const options = { signal: page.signal };
    const { items } = await get("available-models", options);
    let own = "";
    if (parent) {
      const { name } = await get(`studies/${parent}`, options);
      own = await text(`studies/${parent}/text`, options);
      const restore = h("button.link", { onclick: () => replaceText(own) }, "Discard the changes");
      fill(
        origin,
        "From ",
        h("a", { href: `#/studies/${parent}` }, name),
        ", which stays as it is. ",
        restore,
      );
    }
    model.append(...items.map(modelOption));
    replaceText(sessionStorage.getItem(storage) || own);
  }

  function replaceText(latest) {
    source.setText(latest);
    changed();
  }

  async function check() {
    const version = key;
    isStale = false;
    if (!upload && !source.text().trim()) return show(null);
    const body = {
      ...(upload ? { content: upload } : { text: source.text() }),
      tables: Object.fromEntries(tables),
      model: model.value ? JSON.parse(model.value) : null,
      parent,
      fresh: !reuse.checked,
    };
    let reply;
    try {
      reply = await post("drafts/check", body, { signal: page.signal });
    } catch (error) {
      isStale = true;
      if (![404, 413, 422].includes(error.status)) throw error;
      [isStale, reply] = [version !== key, refusal(error.message)];
    }
    if (body.content === upload) upload = null;
    if (version !== key) return;
    if (typeof reply.text === "string") {
      source.setText(reply.text);
      changed();
      isStale = false;
    }
    show(reply);
  }

  function show(reply) {
    checked = reply;
    const { problems = [], warnings = [], notes = [], tables: shown = [] } = reply ?? {};
    source.mark(problems, warnings);
    start.disabled = !reply?.submission;
    fill(
      state,
      summary(reply),
      notes.map((each) => h("p.note", each)),
    );
    const item =
      (kind) =>
      ({ line, message }) =>
        h(
          `li.notice.${kind}`,
          line && [h("button.link", { onclick: () => source.goTo(line) }, `Line ${line}`), " "],
          withCode(message),
        );
    fill(findings, problems.map(item("mistake")), warnings.map(item("warning")));
    fill(understood, shown.map(tableCard));
  }

  async function submit() {
    const { submission, timeout } = checked;
    const [path, body] = parent
      ? [`studies/${parent}/update`, `{"study": ${submission}, "fresh": ${!reuse.checked}}`]
      : ["studies", submission];
    const result = await post(path, body, { key, query: { timeout } });
    sessionStorage.removeItem(storage);
    location.hash = `#/studies/${result.id}`;
  }

  // Take a workbook or a CSV file as a table of tests, and any other file as the study.
  async function take(files, areTables = false) {
    try {
      for (const each of files) {
        if (each.size > MAX_BYTES)
          throw new Error(`${each.name} is over 2.9 MB; use \`betaline submit\``);
        const content = await inBase64(each);
        if (/\.(xls[xm]?|[ct]sv)$/i.test(each.name) || areTables) tables.set(each.name, content);
        else upload = content;
      }
      showTables();
    } catch (error) {
      show(refusal(error.message));
    }
  }

  function showTables() {
    const remove = (name) => () => tables.delete(name) && showTables();
    const entry = (name) =>
      h(
        "li",
        name,
        " ",
        h("button.link", { onclick: remove(name), ariaLabel: `Remove ${name}` }, "Remove"),
      );
    fill(attached, [...tables.keys()].map(entry));
    changed();
  }

  source.element.ondragover = (event) => event.preventDefault();
  source.element.ondrop = (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    take([...event.dataTransfer.files]);
  };

  let loading = null;
  start.disabled = true;
  repeat(page, QUIET_MS / 2, async () => {
    loading ??= load().catch((error) => {
      loading = null;
      throw error;
    });
    await loading;
    if (isStale && performance.now() - changedAt >= QUIET_MS) await check();
  });

  const fileName = parent ? `copy-of-${parent.slice(0, 8)}.yaml` : "study.yaml";
  const saveText = () => save(new Blob([source.text()]), fileName);
  const command = parent
    ? `betaline update ${parent.slice(0, 8)} ${fileName}`
    : `betaline run ${fileName}`;
  const local = `This dashboard runs no solver. Save the file, and start it with \`${command}\`.`;
  return h(
    "div.stack",
    h(
      "div.bar",
      h("div", h("h1", title), origin),
      !parent && studyMenu(page, "Copy", (id) => (location.hash = `#/new?copy=${id}`)),
    ),
    page.holder.is_local && h("p.notice", prose(local)),
    h(
      "div.draft",
      h(
        "section.card.stack",
        h(
          "div.bar",
          h("label.controls", { hidden: page.holder.is_local }, "Model", model),
          h(
            "div.controls",
            chooseButton("Upload a study file", { name: "study" }, take),
            chooseButton("Attach test results", { name: "tables", multiple: true }, (files) =>
              take(files, true),
            ),
          ),
        ),
        source.element,
        attached,
        h(
          "div.bar",
          h(
            "div",
            parent &&
              !page.holder.is_local &&
              h("label.choice", reuse, "Reuse the evaluations that still apply"),
          ),
          h("div.controls", h("button", { onclick: saveText }, "Save the file"), start),
        ),
      ),
      h("section.stack.check", { ariaLabel: "Check" }, state, findings, understood),
    ),
  );
}

const refusal = (message) => ({ problems: [{ line: null, message }] });

function modelOption({ name, fingerprint, is_published: isPublished, slots }) {
  const facts = [
    fingerprint.slice(0, 8),
    isPublished && "published",
    `${slots} slot${slots === 1 ? "" : "s"}`,
  ];
  const value = JSON.stringify({ name, fingerprint });
  return h("option", { value }, `${name} (${facts.filter(Boolean).join(", ")})`);
}

function summary(reply) {
  if (!reply)
    return h(
      "p.notice",
      "Type, paste or upload a study file. It is checked as you write, and nothing is run.",
    );
  const several = ({ length }, word) => `${length} ${word}${length === 1 ? "" : "s"}`;
  if (reply.problems.length) {
    return h(
      "p.notice.mistake",
      h("strong", `The study has ${several(reply.problems, "mistake")}.`),
    );
  }
  const warned = reply.warnings.length ? `, with ${several(reply.warnings, "warning")}` : "";
  return h(
    "p.notice.valid",
    h("strong", `The study is valid${warned}.`),
    " The model has not been run.",
  );
}

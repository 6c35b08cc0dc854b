import { showAreas } from "./editor-map.js";
import { controlOf, enableRows, rowsOf } from "./editor-rows.js";

const form = document.getElementById("editor");

// Calls `ask` once typing pauses, and gives up the call before.
function afterPause(milliseconds, ask) {
  let timer, asking;
  return (...values) => {
    clearTimeout(timer);
    asking?.abort();
    asking = new AbortController();
    // Saving tells of every mistake, so a failure here is not worth a message.
    timer = setTimeout((signal) => ask(signal, ...values).catch(() => {}), milliseconds, asking.signal);
  };
}

function show({ faults, readings, warnings }) {
  const texts = new Map([...form.querySelectorAll(".fault")].map((element) => [element, ""]));
  for (const [section, place, field, fault] of faults) {
    const control = place === null ? null : controlOf(rowsOf(section)[place], field);
    // A field is not at fault while it is being typed, nor an empty one before the first attempt to save.
    if (control && !control.hasAttribute("aria-invalid") && (control === document.activeElement || !control.value)) continue;
    texts.set(control?.closest("label")?.querySelector(".fault") ?? form.querySelector(`[data-fault-of="${section}"]`), fault);
  }
  for (const [element, text] of texts) {
    if (element.textContent !== text) element.textContent = text;
    const control = element.closest("label")?.querySelector("[name]");
    if (text) control?.setAttribute("aria-invalid", "true");
    else control?.removeAttribute("aria-invalid");
  }
  rowsOf("periods").forEach((row, place) => (row.querySelector(".reading").textContent = readings[place] ?? ""));
  const [box, count] = ["warnings", "warning-count"].map((id) => document.getElementById(id));
  const list = box.querySelector("ul");
  if (list.textContent !== warnings.join("")) {
    list.replaceChildren(...warnings.map((textContent) => Object.assign(document.createElement("li"), { textContent })));
  }
  box.hidden = count.hidden = !warnings.length;
  count.textContent = `${warnings.length} warning${warnings.length === 1 ? "" : "s"}`;
}

const check = afterPause(350, async (signal) => {
  const answer = await fetch(form.dataset.check, { method: "POST", body: new URLSearchParams(new FormData(form)), signal });
  show(await answer.json());
});

// `read` gives the server's answer as a map from each text to what goes with it.
function offerList(id, read, chosen = () => {}) {
  const list = document.getElementById(id);
  let offered = new Map();
  const ask = afterPause(150, async (signal, text) => {
    const url = new URL(list.dataset.source, location);
    url.searchParams.set("q", text);
    offered = read(await (await fetch(url, { signal })).json());
    list.replaceChildren(...[...offered.keys()].map((text) => new Option(text)));
  });
  form.addEventListener("input", ({ target }) => target.list === list && !offered.has(target.value) && ask(target.value));
  form.addEventListener("change", ({ target }) => target.list === list && offered.has(target.value) && chosen(offered.get(target.value)));
}

function offerDropping(start) {
  const input = start.elements.files;
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  input.addEventListener("change", () => start.requestSubmit());
  document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dragging");
    input.files = event.dataTransfer.files;
    start.requestSubmit();
  });
}

let isUnsaved = Boolean(document.querySelector("[role=alert]"));
enableRows(form);
const element = document.getElementById("map");
const addArea = element ? showAreas(element, form) : () => {};
offerList("keywords-list", (words) => new Map(words.map((word) => [word, word])));
offerList("places-list", ({ places }) => new Map(places.map(({ label, bbox }) => [label, bbox])), addArea);
if (document.getElementById("start")) offerDropping(document.getElementById("start"));
form.addEventListener("input", () => (isUnsaved = true));
form.addEventListener("submit", () => (isUnsaved = false));
for (const name of ["input", "focusout"]) form.addEventListener(name, () => isUnsaved && check());
window.addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
if (controlOf(rowsOf("title")[0], "text").value) check();
form.querySelector("[aria-invalid]")?.focus();

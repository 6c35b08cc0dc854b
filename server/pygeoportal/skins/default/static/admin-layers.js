// Keeps the preview of a layer's style in step with its form. The server draws it, as it does without this script.

const PAUSE = 200;
const form = document.getElementById("layer");
const byId = (id) => document.getElementById(id);
let timer, isAsking, isStale;
let hasTypedBreaks = form.elements.method?.value === "typed";

function showFieldsThatApply() {
  for (const part of form.querySelectorAll("[data-kinds]")) part.hidden = !part.dataset.kinds.split(" ").includes(form.elements.kind.value);
  for (const part of form.querySelectorAll("[data-methods]")) part.hidden = !part.dataset.methods.split(" ").includes(form.elements.method.value);
}

// One request at a time, so that dragging through colours neither floods the server nor ends on an old picture.
async function refresh() {
  isStale = true;
  if (isAsking) return;
  isAsking = true;
  while (isStale) {
    isStale = false;
    try {
      const page = await previewPage();
      if (!isStale) show(page);
    } catch {
      byId("preview").replaceChildren();
      byId("remark").textContent = "The server gave no preview. You may have been signed out, or the layer may have gone.";
    }
  }
  isAsking = false;
}

async function previewPage() {
  const body = new URLSearchParams(new FormData(form));
  body.set("preview", "");
  // The server then answers with the breaks that it found, for one to start from.
  if (!hasTypedBreaks && body.get("method") !== "typed") body.set("breaks", "");
  const response = await fetch(form.action, { method: "POST", body });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

function show(page) {
  byId("preview").replaceChildren(...page.getElementById("preview").childNodes);
  byId("remark").textContent = page.getElementById("remark").textContent;
  const categories = page.getElementById("categories");
  if (!hasTypedBreaks) byId("breaks").value = page.getElementById("breaks").value;
  for (const fault of page.querySelectorAll("[data-fault]")) {
    if (byId(fault.id)) byId(fault.id).textContent = fault.textContent;
    byId(fault.dataset.fault)?.setAttribute("aria-invalid", Boolean(fault.textContent));
  }
  if (categories.dataset.attribute !== byId("categories").dataset.attribute) byId("categories").replaceWith(categories);
}

if (byId("style")) {
  form.elements.preview.hidden = true;
  showFieldsThatApply();
  byId("style").addEventListener("input", ({ target }) => {
    hasTypedBreaks ||= target.name === "breaks";
    isStale = true;
    showFieldsThatApply();
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE);
  });
}

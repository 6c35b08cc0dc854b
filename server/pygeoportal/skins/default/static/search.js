import { showSearchMap } from "./search-map.js";
import { suggest } from "./suggestions.js";

const form = document.getElementById("search");
suggest(form.elements.q, document.getElementById("suggestions"));

// Empty fields would only clutter the address.
form.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (!value) formData.delete(name);
});
// After Back, the fields must show the search in the address and not what was typed over it.
addEventListener("pageshow", ({ persisted }) => {
  if (persisted || performance.getEntriesByType("navigation")[0]?.type === "back_forward") setTimeout(() => form.reset());
});
form.elements.sort?.addEventListener("change", () => form.requestSubmit());

const filters = document.getElementById("filters");
if (filters && matchMedia("(max-width: 760px)").matches) {
  filters.open = false;
  filters.closest(".search-layout").classList.add("folds");
}

for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    const field = document.getElementById(button.dataset.copy);
    field.select();
    // Browsers offer the clipboard only over https and on localhost.
    if (navigator.clipboard) await navigator.clipboard.writeText(field.value);
    else document.execCommand("copy");
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
}

const element = document.getElementById("map");
if (element) {
  showSearchMap(element, (box) => {
    form.elements.bbox.value = box;
    form.requestSubmit();
  });
}

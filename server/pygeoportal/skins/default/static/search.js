import { enableCopying } from "./copy.js";
import { openFacetsInPlace } from "./facets.js";
import { showSearchMap } from "./search-map.js";
import { suggest } from "./suggestions.js";

const form = document.getElementById("search");
suggest(form.elements.q, document.getElementById("suggestions"), (texts) => (form.elements.syntax.checked ? [] : texts));
if (form.elements.bbox) suggest(form.elements.bbox, document.getElementById("places"), ({ places }) => places.map(({ label }) => label));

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

enableCopying();
if (filters) openFacetsInPlace(filters);

const element = document.getElementById("map");
if (element) {
  showSearchMap(element, (box) => {
    form.elements.bbox.value = box;
    form.requestSubmit();
  });
}

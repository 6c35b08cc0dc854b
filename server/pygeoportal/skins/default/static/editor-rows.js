// The rows of the editor's lists. The last that the server sent is empty, and is the pattern for new ones.

const patterns = new Map();

export const sectionNamed = (name) => document.querySelector(`[data-section="${name}"]`);
export const rowsOf = (name) => [...(sectionNamed(name)?.querySelectorAll(".entry") ?? [])];
export const controlOf = (row, field) => row.querySelector(`[name$=".${field}"]`);
export const takesRows = (name) => patterns.has(name);
const isEmpty = (row) => [...row.querySelectorAll("input:not([type=hidden])")].every((input) => !input.value);

export function addRow(name) {
  return sectionNamed(name).querySelector(".entries").appendChild(patterns.get(name).cloneNode(true));
}

export function emptyRow(name) {
  return rowsOf(name).find((row) => isEmpty(row) && !controlOf(row, "origin").value) ?? addRow(name);
}

export function enableRows(form) {
  for (const button of form.querySelectorAll(".add, .remove")) button.hidden = false;
  for (const list of form.querySelectorAll(".entries")) {
    if (!list.parentElement.querySelector(".add")) continue;
    patterns.set(list.parentElement.dataset.section, list.lastElementChild.cloneNode(true));
    if (list.children.length > 1) list.lastElementChild.remove();
  }
  form.addEventListener("click", ({ target }) => {
    const section = target.closest("[data-section]");
    if (target.matches(".add")) addRow(section.dataset.section).querySelector("input:not([type=hidden])").focus();
    if (!target.matches(".remove")) return;
    target.closest(".entry").remove();
    (section.querySelector(".add") ?? section).focus();
    form.dispatchEvent(new Event("input"));
  });
  // Enter in a list means the next entry, not that all is done.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    const section = event.target.closest("fieldset[data-section]");
    if (takesRows(section?.dataset.section)) emptyRow(section.dataset.section).querySelector("input:not([type=hidden])").focus();
  });
}

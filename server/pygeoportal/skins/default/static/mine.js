const all = document.getElementById("all");
if (all) {
  all.closest("p").hidden = false;
  all.addEventListener("change", () => all.form.querySelectorAll("[name=id]").forEach((box) => (box.checked = all.checked)));
}

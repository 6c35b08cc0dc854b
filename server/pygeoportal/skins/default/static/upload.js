const form = document.getElementById("upload");
const { files } = form.elements;

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    event.preventDefault();
    form.classList.toggle("dragging", name === "dragover");
  });
}
document.addEventListener("drop", ({ dataTransfer }) => {
  if (!dataTransfer.files.length) return;
  files.files = dataTransfer.files;
  form.requestSubmit();
});
form.addEventListener("submit", () => (form.querySelector("[role=status]").textContent = "Uploading…"));

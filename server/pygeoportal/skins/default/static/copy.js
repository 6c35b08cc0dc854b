// A button with data-copy="ID" copies that field or element. Without scripts it stays hidden.

export function enableCopying() {
  for (const button of document.querySelectorAll("[data-copy]")) {
    button.hidden = false;
    button.addEventListener("click", async () => {
      const source = document.getElementById(button.dataset.copy);
      if (source.select) source.select();
      else getSelection().selectAllChildren(source);
      // Browsers offer the clipboard only over https and on localhost.
      if (navigator.clipboard) await navigator.clipboard.writeText(source.value ?? source.textContent);
      else document.execCommand("copy");
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = "Copy"), 2000);
    });
  }
}

// Makes a text box a combobox, whose choice submits its form. `read` gives the texts in the server's answer.
export function suggest(box, list, read = (texts) => texts) {
  let current = -1;
  let asking, timer;
  const show = (texts) => {
    current = -1;
    list.replaceChildren(...texts.map((textContent, n) => Object.assign(document.createElement("li"), { textContent, id: `${list.id}-${n}`, role: "option" })));
    list.hidden = !texts.length;
    box.setAttribute("aria-expanded", texts.length > 0);
    box.removeAttribute("aria-activedescendant");
  };
  const close = () => {
    clearTimeout(timer);
    asking?.abort();
    show([]);
  };
  const ask = async () => {
    asking?.abort();
    asking = new AbortController();
    const url = new URL(box.dataset.suggest, location);
    url.searchParams.set("q", box.value);
    // Suggestions are a convenience, so a failure is not worth a message.
    const texts = await fetch(url, { signal: asking.signal }).then((answer) => answer.json()).then(read).catch(() => null);
    if (Array.isArray(texts)) show(texts);
  };
  const move = (step) => {
    current = (Math.max(current, step < 0 ? 0 : -1) + step + list.children.length) % list.children.length;
    [...list.children].forEach((option, n) => option.setAttribute("aria-selected", n === current));
    box.setAttribute("aria-activedescendant", list.children[current].id);
    box.value = list.children[current].textContent;
  };
  for (const [name, value] of [["role", "combobox"], ["aria-autocomplete", "list"], ["aria-controls", list.id], ["aria-expanded", false]]) {
    box.setAttribute(name, value);
  }
  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(ask, 150);
  });
  box.addEventListener("blur", close);
  box.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (list.hidden || !(step || event.key === "Escape")) return;
    event.preventDefault();
    if (step) move(step);
    else close();
  });
  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
    box.value = event.target.textContent;
    box.form.requestSubmit();
  });
}

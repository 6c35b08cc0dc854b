// "More", a facet's filter box and its folded branches work as links and forms; this spares them the loading of a whole page.
export function openFacetsInPlace(filters) {
  let asking, timer;
  const fetchFacet = async (url, id) => {
    asking?.abort();
    asking = new AbortController();
    const answer = await fetch(url, { signal: asking.signal });
    return new DOMParser().parseFromString(await answer.text(), "text/html").getElementById(id);
  };
  filters.addEventListener("click", async (event) => {
    const toggle = event.target.closest(".facet .toggle");
    if (!toggle) return;
    event.preventDefault();
    const facet = toggle.closest(".facet");
    const other = await fetchFacet(toggle.href, facet.id).catch(() => null);
    if (!other) return location.assign(toggle.href);
    facet.replaceWith(other);
    other.querySelector("[type=search], .toggle")?.focus();
  });
  const unfold = async ({ target }) => {
    const link = target.querySelector(":scope > ul > li > .unfold");
    if (!target.open || !link) return;
    const facet = await fetchFacet(link.href, target.closest(".facet").id).catch(() => null);
    const own = target.previousElementSibling.getAttribute("href");
    const below = [...(facet?.querySelectorAll("a") ?? [])].find((one) => one.getAttribute("href") === own)?.nextElementSibling;
    if (below) target.lastElementChild.replaceWith(below.lastElementChild);
  };
  filters.addEventListener("toggle", unfold, { capture: true });
  filters.addEventListener("input", ({ target }) => {
    const facet = target.closest(".facet");
    if (!facet) return;
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const url = new URL(target.form.action);
      url.search = new URLSearchParams(new FormData(target.form));
      const other = await fetchFacet(url, facet.id).catch(() => null);
      if (other) facet.querySelector(".categories").replaceWith(other.querySelector(".categories"));
    }, 150);
  });
}

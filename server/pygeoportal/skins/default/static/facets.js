// "More" and a facet's filter box work as links and forms; this spares them the loading of a whole page.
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

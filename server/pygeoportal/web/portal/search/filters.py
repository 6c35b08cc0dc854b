"""The facet trees beside a search, and the chips of its active filters."""

from dataclasses import dataclass, replace

from pygeoportal.query.facet_paths import read_path, write_path
from pygeoportal.query.tree import Query
from pygeoportal.search.summaries import Category
from pygeoportal.search.view import View
from pygeoportal.web import context
from pygeoportal.web.portal import wording
from pygeoportal.web.portal.search.form import SearchForm


@dataclass(frozen=True)
class Branch:
    label: str
    count: int
    # To the search with it, or without it if it is chosen.
    link: str
    chosen: bool
    # Whether it or one below it is chosen.
    open: bool
    children: list["Branch"]


def facet_trees(form: SearchForm, view: View, query: Query) -> list[tuple[str, list[Branch]]]:
    summaries = context.catalog().summaries
    chosen = {written: context.catalog().facets.readings(written) for written in form.paths}

    def branch(facet: str, category: Category) -> Branch:
        here = category.key
        own = {written: [one.path for one in readings if one.facet == facet] for written, readings in chosen.items()}
        below = {written for written, paths in own.items() if any(path[: len(here)] == here for path in paths)}
        above = {written for written, paths in own.items() if any(here[: len(path)] == path for path in paths)}
        others, is_chosen = [written for written in chosen if written not in below | above], bool(below & above)
        link = replace(form, paths=(*others, *[write_path(facet, category.path)] * (not is_chosen))).link()
        return Branch(
            category.label,
            category.count,
            link,
            is_chosen,
            bool(below),
            [branch(facet, one) for one in category.children],
        )

    dimensions = (summaries.dimension(item, view, query, context.languages()) for item in summaries.find().items)
    return [
        (one.label, [branch(one.name, category) for category in one.categories]) for one in dimensions if one.categories
    ]


def chips(form: SearchForm) -> list[tuple[str, str]]:
    """Each filter's label, and the link to the search without it."""
    catalog, found = context.catalog(), []
    if form.text:
        found.append((f"“{form.text}”", replace(form, text="")))
    if box := form.box():
        found.append((wording.box(box), replace(form, bbox="")))
    if form.has_period:
        span = " to ".join(dict.fromkeys((form.start or "…", form.end or "…")))
        found.append((f"{'Within' if form.within else 'Overlaps'} {span}", replace(form, start="", end="")))
    for written in form.paths:
        category = read_path(written, catalog.facets.by_name)[0]
        steps = " › ".join(
            wording.keyword(catalog.summaries.label(step, context.languages())) for step in category.path
        )
        facet = catalog.facets.by_name[category.facet].label
        found.append(
            (
                f"{facet[:1].upper()}{facet[1:]}: {steps}",
                replace(form, paths=tuple(p for p in form.paths if p != written)),
            )
        )
    return [(label, without.link()) for label, without in found]

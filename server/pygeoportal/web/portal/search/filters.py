"""The facet trees beside a search, and the chips of its active filters."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain
from typing import NamedTuple

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.facets.categories import without_spelling
from pygeoportal.facets.registry import KEPT_HERE
from pygeoportal.facets.thesauri import CategoryPath
from pygeoportal.query.facet_paths import read_path, write_path
from pygeoportal.query.tree import Query
from pygeoportal.search.summaries import Category, Dimension, Selection
from pygeoportal.search.view import View
from pygeoportal.settings.facets import SummaryItem
from pygeoportal.web import context
from pygeoportal.web.portal import wording
from pygeoportal.web.portal.search.form import SearchForm
from pygeoportal.web.portal.search.place_field import read_place
from pygeoportal.web.portal.search.search import Search

# A tree with more categories than these comes branch by branch.
_WHOLE_TREE = 60


@dataclass(frozen=True)
class Branch:
    label: str
    count: int
    # To the search with it, or without it if it is chosen.
    link: str
    chosen: bool
    # Whether it or one below it is chosen, or it is shown for one below it.
    open: bool
    children: list["Branch"]
    # Where its children are not shown, the link to the page that shows them.
    unfold: str = ""
    # What is shown of a keyword that is written as a path.
    short: str = ""


class Opened(NamedTuple):
    """The facet that shows more of its categories, the text that they must contain, and a branch to unfold."""

    facet: str
    containing: str
    branch: str


@dataclass(frozen=True)
class Tree:
    name: str
    label: str
    branches: list[Branch]
    has_more: bool
    is_opened: bool


def facet_trees(search: Search, view: View, opened: Opened) -> list[Tree]:
    items = context.catalog().summaries.find().items
    if opened.facet and opened.facet not in (names := [item.facet for item in items]):
        raise RequestError(f"more: there is no facet {quoted(opened.facet)}; there are {', '.join(names)}", "more")
    longer = {"max": limits.FACET_LIST}
    items = tuple(
        one.model_copy(update=longer) if one.facet == opened.facet and one.max < limits.FACET_LIST else one
        for one in items
    )
    selections, by_query = {}, dict[Query, list[SummaryItem]]()
    for item in items:
        own = _keys(item.facet, (*search.paths, *search.choices))
        containing = opened.containing * (item.facet == opened.facet)
        chosen, unfolded = (
            [*chain(*one.values())] for one in (own, _keys(item.facet, filter(None, [opened.branch]), "unfold"))
        )
        if _lists_sites(item.facet):
            # On offer however many sites have more records.
            chosen.append((KEPT_HERE,))
        selections[item.facet] = Selection(containing, chosen, None if containing else _WHOLE_TREE, unfolded)
        # A facet counts what choosing one more of its categories would add, so its own choices do not narrow it.
        by_query.setdefault(search.query([one for one in search.choices if one not in own]), []).append(item)
    dimensions: dict[SummaryItem, Dimension] = {}
    for query, some in by_query.items():
        found = context.catalog().summaries.dimensions(some, view, query, context.languages(), selections)
        dimensions |= zip(some, found, strict=True)
    trees = (_tree(item, dimensions[item], search, opened) for item in items)
    return [tree for tree in trees if tree.is_opened or _offers_choice(tree)]


def _lists_sites(facet: str) -> bool:
    return context.catalog().facets.by_name[facet].lists_sites


def _offers_choice(tree: Tree) -> bool:
    """The sources are left out where no result was harvested."""
    if _lists_sites(tree.name):
        return any(branch.chosen or branch.label != KEPT_HERE for branch in tree.branches)
    return bool(tree.branches)


def _tree(item: SummaryItem, dimension: Dimension, search: Search, opened: Opened) -> Tree:
    catalog, facet, is_opened = context.catalog(), item.facet, item.facet == opened.facet
    own, containing = _keys(facet, (*search.paths, *search.choices)), opened.containing * is_opened
    categories = dimension.categories
    if catalog.facets.by_name[facet].field.name == "year" and "sort_by" not in item.model_fields_set:
        categories = sorted(categories, key=lambda one: int(one.value) if one.value.lstrip("-").isdigit() else 0)[::-1]
    kept = {"more": facet, "more.q": containing} if is_opened else {}
    unfolded = [key for keys in _keys(facet, filter(None, [opened.branch]), "unfold").values() for key in keys]

    @cache
    def link_without(dropped: frozenset[str]) -> str:
        paths, choices = (tuple(one for one in given if one not in dropped) for given in (search.paths, search.choices))
        return replace(search, paths=paths, choices=choices).link(**kept)

    def branch(category: Category) -> Branch:
        here, written = category.key, write_path(facet, category.path)
        below = frozenset(one for one, keys in own.items() if any(key[: len(here)] == here for key in keys))
        above = frozenset(one for one, keys in own.items() if any(here[: len(key)] == key for key in keys))
        is_chosen, others = bool(below & above), link_without(below | above)
        link = others if is_chosen else _with(others, "facet.any", written)
        is_open = bool(below or containing) or any(key[: len(here)] == here for key in unfolded)
        if category.is_folded:
            unfold = _with(link_without(frozenset()), "unfold", written)
            return Branch(category.label, category.count, link, is_chosen, False, [], unfold)
        return Branch(
            category.label, category.count, link, is_chosen, is_open, _shortened(list(map(branch, category.children)))
        )

    return Tree(facet, dimension.label, _shortened(list(map(branch, categories))), dimension.has_more, is_opened)


def _shortened(branches: list[Branch]) -> list[Branch]:
    """The last step of a path, or the last two where that alone would look like another category."""
    steps = [re.split(r" > (?=\D)", wording.keyword(one.label)) for one in branches]
    ends = Counter(without_spelling(path[-1]) for path in steps)
    return [
        replace(one, short=" › ".join(path[-2 if ends[without_spelling(path[-1])] > 1 else -1 :]))
        for one, path in zip(branches, steps, strict=True)
    ]


def _keys(facet: str, paths: Iterable[str], parameter: str = "facet.q") -> dict[str, list[CategoryPath]]:
    """What each of those paths that are in a facet may mean."""
    readings = {written: context.catalog().facets.readings(written, parameter) for written in paths}
    return {written: [one.path for one in found] for written, found in readings.items() if found[0].facet == facet}


def _with(link: str, name: str, path: str) -> str:
    # A written path has no other sign that needs encoding.
    return f"{link}{'&' if '?' in link else '?'}{name}={path.replace('%', '%25')}"


def chips(form: SearchForm) -> list[tuple[str, str]]:
    """Each filter's label, and the link to the search without it."""
    found = []
    if form.text:
        found.append((f"“{form.text}”", replace(form, text="")))
    if form.bbox:
        found.append((read_place(form.bbox).label, replace(form, bbox="")))
    if form.parent:
        found.append((f"Part of {form.parent}", replace(form, parent="")))
    if form.with_items:
        found.append(("With the items of collections", replace(form, with_items=False)))
    if form.has_period:
        span = " to ".join(dict.fromkeys((form.start or "…", form.end or "…")))
        found.append((f"{'Within' if form.within else 'Overlaps'} {span}", replace(form, start="", end="")))
    for written in form.paths:
        found.append((": ".join(_category(written)), replace(form, paths=_without(written, form.paths))))
    before = ""
    for written in sorted(form.choices, key=lambda written: _category(written)[0]):
        facet, steps = _category(written)
        label = f"or {steps}" if facet == before else f"{facet}: {steps}"
        found.append((label, replace(form, choices=_without(written, form.choices))))
        before = facet
    return [(label, without.link()) for label, without in found]


def _category(written: str) -> tuple[str, str]:
    """The labels of a path's facet and of its steps."""
    catalog = context.catalog()
    category = read_path(written, catalog.facets.by_name)[0]
    steps = (wording.keyword(catalog.summaries.label(step, context.languages())) for step in category.path)
    facet = catalog.facets.by_name[category.facet].label
    return facet[:1].upper() + facet[1:], ("/" if _lists_sites(category.facet) else " › ").join(steps)


def _without(written: str, paths: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(path for path in paths if path != written)

"""Summaries: the categories of a search's matches as trees, counted, ordered and labelled."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pygeoportal.errors import ConfigurationError, RequestError, quoted
from pygeoportal.facets.categories import without_spelling
from pygeoportal.facets.registry import Facet, Facets
from pygeoportal.facets.thesauri import CategoryPath
from pygeoportal.index.engine import Counting, Counts
from pygeoportal.model.text.languages import language_code
from pygeoportal.model.text.strings import sort_text
from pygeoportal.query.tree import InCategory, Query, all_of
from pygeoportal.search.view import View
from pygeoportal.settings import Settings
from pygeoportal.settings.facets import SummaryItem, SummaryTypeSettings


@dataclass
class Category:
    # As it is shown, and as the index has it.
    path: CategoryPath
    key: CategoryPath
    label: str
    count: int
    children: list["Category"]
    # Whether it has children that were left out.
    is_folded: bool = False

    @property
    def value(self) -> str:
        return self.path[-1]


@dataclass
class Dimension:
    name: str
    label: str
    categories: list[Category]
    # Whether some were left out, for being beyond the item's `max`.
    has_more: bool = False


@dataclass(frozen=True)
class Selection:
    """Of a facet: a text that the paths shown must contain, and paths that are shown beyond the item's `max`."""

    containing: str = ""
    chosen: Sequence[CategoryPath] = ()
    # A tree with more categories than these has children only along the paths that are chosen or unfolded.
    most: int | None = None
    unfolded: Sequence[CategoryPath] = ()

    def pinned(self, item: SummaryItem) -> set[CategoryPath]:
        return {key[:depth] for key in self.chosen for depth in range(1, min(len(key), item.depth) + 1)}


class SummaryTypes:
    def __init__(self, settings: Settings, facets: Facets) -> None:
        self._facets = facets
        self._language = language_code(settings.language)
        items = tuple(map(usual_item, facets.by_name.values()))
        built_in = (
            SummaryTypeSettings(name="default", format="DIMENSION", items=items),
            SummaryTypeSettings(name="hits", items=items),
        )
        self._by_name: dict[str, SummaryTypeSettings] = {}
        for summary in (*settings.summary_types, *built_in):
            self._check(self._by_name.setdefault(summary.name, summary))

    def find(self, name: str = "") -> SummaryTypeSettings:
        """With no name, the first that is configured."""
        if name and name not in self._by_name:
            known = ", ".join(self._by_name)
            raise RequestError(f"there is no summary type {quoted(name)}; there are {known}", "summaryType")
        return self._by_name[name or next(iter(self._by_name))]

    def dimensions(
        self,
        items: Sequence[SummaryItem],
        view: View,
        query: Query,
        languages: Sequence[str] = (),
        selections: Mapping[str, Selection] | None = None,
    ) -> list[Dimension]:
        """`selections` are by the names of facets."""
        pairs = [(item, (selections or {}).get(item.facet, Selection())) for item in items]
        found = view.category_counts([_counting(*pair) for pair in pairs], query)
        for (item, selection), counts in zip(pairs, found, strict=True):
            for key in selection.pinned(item) - counts.keys():
                counts[key] = view.count(all_of([query, InCategory(item.facet, key)]))
        return [self._dimension(*pair, counts, view, languages) for pair, counts in zip(pairs, found, strict=True)]

    def _dimension(
        self, item: SummaryItem, selection: Selection, counts: Counts, view: View, languages: Sequence[str]
    ) -> Dimension:
        facet, below = self._facets.by_name[item.facet], dict[CategoryPath, list[tuple[CategoryPath, int]]]()
        pinned, text = selection.pinned(item), selection.containing
        for key in self._containing(text, counts, item, languages) if text else counts:
            if counts[key]:
                below.setdefault(key[:-1], []).append((key, counts[key]))

        is_whole = selection.most is None or sum(min(len(one), item.max) for one in below.values()) <= selection.most
        along = pinned | {key[:depth] for key in selection.unfolded for depth in range(1, len(key) + 1)}

        def category(above: CategoryPath, key: CategoryPath, count: int) -> Category:
            value = view.spelling(facet.name, key) if facet.merges_spellings else key[-1]
            return Category((*above, value), key, self.label(value, languages) if item.translator else value, count, [])

        def children(path: CategoryPath, key: CategoryPath) -> list[Category]:
            if not (counted := below.get(key, [])):
                return []
            if item.sort_by == "count":
                # Spellings are looked up only for those that are kept.
                sign = -1 if item.sort_order == "desc" else 1
                counted = sorted(counted, key=lambda one: (sign * one[1], one[0]))
                counted = [one for at, one in enumerate(counted) if at < item.max or one[0] in pinned]
            ordered = _ordered([category(path, *one) for one in counted], item)
            kept = [one for at, one in enumerate(ordered) if at < item.max or one.key in pinned]
            for one in kept:
                one.is_folded = one.key in below and not (is_whole or one.key in along)
                one.children = [] if one.is_folded else children(one.path, one.key)
            return kept

        return Dimension(item.facet, facet.label, children((), ()), any(len(one) > item.max for one in below.values()))

    def label(self, value: str, languages: Sequence[str]) -> str:
        return self._facets.thesauri.label(value, [*languages, self._language])

    def _containing(
        self, text: str, keys: Collection[CategoryPath], item: SummaryItem, languages: Sequence[str]
    ) -> set[CategoryPath]:
        """Those whose label has a text, however it is spelled, with all above them."""
        wanted = without_spelling(text)
        labels = {key: self.label(key[-1], languages) if item.translator else key[-1] for key in keys}
        found = [key for key, label in labels.items() if wanted in label or wanted in without_spelling(label)]
        return {key[:depth] for key in found for depth in range(1, len(key) + 1)}

    def _check(self, summary: SummaryTypeSettings) -> None:
        try:
            for item in summary.items:
                if item.facet not in self._facets.by_name:
                    known = ", ".join(self._facets.by_name)
                    raise ConfigurationError(f"there is no facet {quoted(item.facet)}; there are {known}")
                if item.translator:
                    self._facets.thesauri.concepts(item.translator.removeprefix("term:"))
        except ConfigurationError as error:
            raise ConfigurationError(f"summary_types: {summary.name}: {error}") from error


def usual_item(facet: Facet) -> SummaryItem:
    classifier = facet.settings.classifier
    scheme = (classifier.model_extra or {}).get("scheme") if classifier.type.startswith("term_") else None
    return SummaryItem(
        facet=facet.name, depth=1 if classifier.type == "value" else 3, translator=f"term:{scheme}" if scheme else ""
    )


def _counting(item: SummaryItem, selection: Selection) -> Counting:
    """One more than is shown tells whether there are more."""
    is_simple = (item.depth, item.sort_by, item.sort_order, selection.containing) == (1, "count", "desc", "")
    return Counting(item.facet, item.depth, item.max + 1 if is_simple else None)


def _ordered(categories: list[Category], item: SummaryItem) -> list[Category]:
    descending = item.sort_order == "desc"
    if item.sort_by == "count":
        return sorted(categories, key=lambda one: (-one.count if descending else one.count, one.value))
    return sorted(categories, key=lambda one: _natural(getattr(one, item.sort_by)), reverse=descending)


def _natural(text: str) -> tuple[Any, ...]:
    """Numbers by their size, and then words whatever their case and accents."""
    return (0, float(text)) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text) else (1, sort_text(text))

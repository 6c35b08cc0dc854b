"""The configured facets, and the categories that they give a record."""

import inspect
import logging
from collections.abc import Iterable, Sequence, Set
from contextlib import suppress
from functools import lru_cache
from hashlib import sha256
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from pygeoportal import limits
from pygeoportal.errors import ConfigurationError, GeoportalError, quoted
from pygeoportal.facets import categories
from pygeoportal.facets.thesauri import CategoryPath, Thesauri
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.strings import fold
from pygeoportal.query.facet_paths import as_category, read_path, split_paths
from pygeoportal.query.fields import HARVEST_SITE, find_field
from pygeoportal.query.tree import InCategory, Query, all_of, any_of
from pygeoportal.settings import Settings
from pygeoportal.settings.facets import ClassifierSettings, FacetSettings
from pygeoportal.util import entry_points

log = logging.getLogger(__name__)

_PATHS_ONLY = ClassifierSettings.model_validate({"type": "split", "regex": "[>|]", "min_depth": 2})
_BUILT_IN = (
    FacetSettings(name="keyword", label="keywords", index_key="keywords"),
    FacetSettings(name="keywordPath", label="topics", index_key="keywords", classifier=_PATHS_ONLY),
    FacetSettings(name="organisation", label="organisations", index_key="organisation"),
    FacetSettings(name="type", label="types", index_key="type"),
    FacetSettings(name="format", label="formats", index_key="dataFormat"),
    FacetSettings(name="licence", label="licences", index_key="licence"),
    FacetSettings(name="year", label="years", index_key="year"),
    FacetSettings(name="standard", label="standards", index_key="metadataFormat"),
    FacetSettings(name="source", label="sources", index_key="harvestSite"),
)
# Among the sites, the category of what was not harvested. No site has this name, since no host has a space.
KEPT_HERE = "This catalogue"
# People type these, each in their own way.
_FREELY_SPELLED = ("keywords", "placeKey", "organisation", "contactOrganization", "publisher", "dataFormat")
_WARNINGS_SHOWN = 20


class Terms(NamedTuple):
    """What the index holds of some values: their categories, and how they spell those."""

    categories: Set[str] = frozenset()
    spellings: Set[str] = frozenset()


class Facet:
    def __init__(self, settings: FacetSettings, thesauri: Thesauri) -> None:
        self.settings = settings
        self.name, self.label = settings.name, settings.label or settings.name
        self.field = find_field(settings.index_key)
        if not (self.field.has_terms or self.field.is_number):
            raise ConfigurationError(f"the field {self.field.name} has no values to list")
        self.classifier = _create_classifier(settings.classifier, thesauri)
        self.merges_spellings = self.field.name in _FREELY_SPELLED and settings.classifier.type in ("value", "split")
        # A classifier that does its own splitting must not be given pieces.
        splits = self.field.name == "keywords" and settings.classifier.type not in ("value", "term_label", "term_uri")
        self.lists_sites = self.field is HARVEST_SITE and settings.classifier.type == "value"
        self.values = _written_keywords if splits else _site_or_here if self.lists_sites else self.field.values
        self.terms = lru_cache(maxsize=20_000)(self._terms)

    def key(self, path: CategoryPath) -> CategoryPath:
        """What all the spellings of a category have in common."""
        if self.merges_spellings:
            return tuple(map(categories.without_spelling, path))
        if self.lists_sites and path:
            # People leave the slashes of a site's name unencoded.
            path = ("/".join(path),)
        spelling = self.field.spelling if self.settings.classifier.type == "value" else None
        return tuple(spelling(step) or step for step in path) if spelling else path

    def _terms(self, value: Any) -> Terms:
        """Those of each category on each path of a value."""
        try:
            found = self.classifier.classify(str(self.field.shown(value)))
            paths = [[as_category(str(step)) for step in ([p] if isinstance(p, str) else p)] for p in found or ()]
        except Exception:
            # A fault in one plugin must not stop the index.
            log.warning("the classifier of the facet %s failed on %s", self.name, quoted(value), exc_info=True)
            return Terms()
        kept = [_within_limits(path) for path in paths if any(path)]
        keys = {path[:n]: self.key(path[:n]) for path in kept for n in range(len(path) + 1)}
        spelled = keys.items() if self.merges_spellings else ()
        return Terms(
            frozenset(categories.term(self.name, key) for key in keys.values()),
            frozenset(categories.spelling_term(self.name, key, path[-1]) for path, key in spelled if path),
        )


class Facets:
    def __init__(self, settings: Settings) -> None:
        self.thesauri = Thesauri(settings.thesauri)
        self.by_name: dict[str, Facet] = {}
        for facet in (*settings.facets, *_BUILT_IN):
            try:
                if facet.name not in self.by_name:
                    self.by_name[facet.name] = Facet(facet, self.thesauri)
            except GeoportalError as error:
                raise ConfigurationError(f"facets: {facet.name}: {error}") from error
        design = sha256()
        for path in settings.thesauri:
            design.update(path.read_bytes())
        for made in self.by_name.values():
            design.update(made.settings.model_dump_json(exclude={"label"}).encode() + _code_of(made.classifier))
        self.fingerprint = design.hexdigest()

    def report_warnings(self) -> None:
        warnings = self.thesauri.warnings
        for message in warnings[:_WARNINGS_SHOWN]:
            log.warning("thesauri: %s", message)
        if len(warnings) > _WARNINGS_SHOWN:
            log.warning("thesauri: and %d more warnings", len(warnings) - _WARNINGS_SHOWN)

    def drill_down(self, paths: Iterable[str], choices: Iterable[str] = ()) -> Query:
        """All the paths of `facet.q` and, in each facet that `facet.any` names, any of its paths."""
        chosen: dict[str, list[InCategory]] = {}
        for written in split_paths(choices):
            for category in self.readings(written, "facet.any"):
                chosen.setdefault(category.facet, []).append(category)
        return all_of(map(any_of, [*map(self.readings, split_paths(paths)), *chosen.values()]))

    def readings(self, written: str, parameter: str = "facet.q") -> list[InCategory]:
        """The categories that one path may mean, by their keys."""
        return [
            InCategory(one.facet, self.by_name[one.facet].key(one.path))
            for one in read_path(written, self.by_name, parameter)
        ]


def _within_limits(path: list[str]) -> CategoryPath:
    """Its upper steps, since the whole path is one term of the index, and a term cannot be of any length."""
    steps = tuple(filter(None, path))[: limits.FACET_DEPTH]
    lengths = accumulate(len(fold(step)) + 1 for step in steps)
    return steps[: max(1, sum(length <= limits.FACET_PATH_CHARACTERS for length in lengths))]


def _written_keywords(entry: Entry) -> Sequence[Any]:
    return (entry.record.written_keywords or entry.record.keywords) + entry.record.topics


def _site_or_here(entry: Entry) -> Sequence[Any]:
    return HARVEST_SITE.values(entry) or (KEPT_HERE,)


def _create_classifier(settings: ClassifierSettings, thesauri: Thesauri) -> Any:
    plugin, arguments = entry_points.load("classifiers", settings.type), dict(settings.model_extra or {})
    if not (isinstance(plugin, type) and hasattr(plugin, "classify")):
        raise ConfigurationError(f"the classifier {quoted(settings.type)} is no class with a method classify")
    parameters = inspect.signature(plugin).parameters
    if "thesauri" in parameters:
        arguments["thesauri"] = thesauri
    try:
        return plugin(**arguments)
    except (TypeError, ValueError) as error:
        keys = ", ".join(name for name in parameters if name != "thesauri") or "none"
        raise ConfigurationError(f"the classifier {settings.type}: {error} (its keys: {keys})") from error


def _code_of(classifier: object) -> bytes:
    code = str(getattr(classifier, "version", "")).encode()
    with suppress(OSError, TypeError):
        code += Path(inspect.getfile(type(classifier))).read_bytes()
    return code

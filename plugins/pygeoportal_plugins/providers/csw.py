"""The catalogue as pycsw's `repository.source`."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, ClassVar, cast

from pygeoportal.index.engine import Page
from pygeoportal.model.entry import Entry
from pygeoportal.model.time import moments
from pygeoportal.query.fields import FIELDS
from pygeoportal.query.tree import Query, Sort
from pygeoportal.search.view import View


def _names(*prefixes: str) -> list[str]:
    return sorted(alias for field in FIELDS for alias in field.aliases if alias.startswith(prefixes))


_TIME = [field.name for field in FIELDS if field.name.startswith("timeperiod")]


class Repository:
    """Holds what the caller may read. Constraints arrive as query trees, never as pycsw's SQL."""

    dbtype = "pygeoportal"
    queryables: ClassVar[dict[str, list[str]]] = {
        "SupportedDublinCoreQueryables": _names("dc:", "dct:", "csw:", "ows:"),
        "SupportedISOQueryables": _names("apiso:"),
        "AdditionalQueryables": _TIME,
    }

    def __init__(self, context: Any, _filter: object = None) -> None:
        self._server = context.server

    @cached_property
    def view(self) -> View:
        return cast(View, self._server.open_view())

    def query(self, query: Query, sort: Sequence[Sort], offset: int, limit: int) -> Page:
        return self.view.search(query, sort, offset, limit)

    def query_ids(self, identifiers: Iterable[str]) -> list[Entry]:
        found = (self.view.find(identifier.strip()) for identifier in dict.fromkeys(identifiers))
        return [entry for entry in found if entry]

    def query_insert(self) -> str:
        """pycsw asks for this, though the capabilities' updateSequence is then written more exactly."""
        return moments.iso_seconds(self.view.last_change())

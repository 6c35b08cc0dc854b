"""The catalogue as a pygeoapi provider."""

from collections.abc import Callable
from typing import Any

from pygeoapi.provider.base import BaseProvider

from pygeoportal.query.fields import FIELDS, Kind
from pygeoportal.web.protocols.ogcapi.service import Search

_TYPES = {Kind.INTEGER: "integer", Kind.FLOAT: "number", Kind.BOOLEAN: "boolean"}
_QUERYABLES = {
    field.name: {"type": _TYPES.get(field.kind, "string"), "format": "date-time" if field.kind is Kind.DATE else None}
    for field in FIELDS
    if field.kind is not Kind.GEOMETRY
}
_QUERYABLES |= {"description": _QUERYABLES["abstract"], "updated": _QUERYABLES["modified"]}


class Provider(BaseProvider):  # type: ignore[misc]
    def __init__(self, definition: dict[str, Any]) -> None:
        super().__init__(definition)
        self._search: Callable[[], Search] = definition["search"]
        self._fields = _QUERYABLES

    def get_fields(self) -> dict[str, Any]:
        return _QUERYABLES

    def query(
        self, offset: int = 0, limit: int = 10, resulttype: str = "results", skip_geometry: bool = False, **_: object
    ) -> dict[str, Any]:
        search = self._search()
        page = search.view.search(search.query, search.sort, offset, 0 if resulttype == "hits" else limit)
        features = [search.feature(entry) | ({"geometry": None} if skip_geometry else {}) for entry in page.entries]
        counts = {"numberMatched": page.total, "numberReturned": len(features)}
        return {"type": "FeatureCollection", **counts, "features": features}

    def get(self, identifier: str, **_: object) -> dict[str, Any]:
        search = self._search()
        return search.feature(search.view.get(identifier))

"""The catalogue as a pygeoapi provider."""

from collections.abc import Callable
from functools import cache
from typing import Any

from pygeoapi.provider.base import BaseProvider

from pygeoportal.web.protocols.ogcapi.properties import PROPERTIES
from pygeoportal.web.protocols.ogcapi.service import Search


@cache
def _queryables(collection: str) -> dict[str, Any]:
    return {name: schema for name, schema in PROPERTIES[collection].queryables().items() if "type" in schema}


class Provider(BaseProvider):  # type: ignore[misc]
    def __init__(self, definition: dict[str, Any]) -> None:
        super().__init__(definition)
        self._search: Callable[[], Search] = definition["search"]
        self._fields = _queryables(definition["data"])

    def get_fields(self) -> dict[str, Any]:
        return self._fields

    def query(self, offset: int = 0, limit: int = 10, resulttype: str = "results", **_: object) -> dict[str, Any]:
        search = self._search()
        page = search.view.search(search.query, search.sort, offset, 0 if resulttype == "hits" else limit)
        features = list(map(search.feature, page.entries))
        counts = {"numberMatched": page.total, "numberReturned": len(features)}
        return {"type": "FeatureCollection", **counts, "features": features}

    def get(self, identifier: str, **_: object) -> dict[str, Any]:
        search = self._search()
        return search.feature(search.view.get(identifier))

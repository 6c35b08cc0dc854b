"""pygeoapi, configured with our two collections."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from types import SimpleNamespace
from typing import Any
from urllib.parse import quote

import msgspec
from flask import g
from pygeoapi.api import API, APIRequest
from werkzeug.datastructures import EnvironHeaders

from pygeoportal import limits
from pygeoportal.errors import NotFoundError, RequestError
from pygeoportal.model.entry import Entry
from pygeoportal.query.tree import Query, Sort
from pygeoportal.search.view import View
from pygeoportal.settings import ServiceSettings
from pygeoportal.web import context

# It logs every caller's mistake as an error of its own.
logging.getLogger("pygeoapi").setLevel(logging.CRITICAL)

CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
COLLECTIONS = {
    "records": ("record", "The catalogue's records"),
    "footprints": ("feature", "The exact footprint of each record that has one"),
}


@dataclass(frozen=True)
class Search:
    """What the current request asks for, among what its caller may read."""

    view: View
    feature: Callable[[Entry], dict[str, Any]]
    query: Query
    sort: Sequence[Sort] = ()


def root_url() -> str:
    return f"{context.base_url()}/ogcapi"


def collection_url(name: str) -> str:
    return f"{root_url()}/collections/{quote(name)}"


def ask(handler: Callable[..., Any], *arguments: str, **parameters: object) -> dict[str, Any]:
    """The JSON answer of one of pygeoapi's handlers."""
    api = _api(context.base_url(), context.catalog().settings.service)
    given = {name: str(value) for name, value in parameters.items()}
    call = APIRequest(SimpleNamespace(args=given, headers=EnvironHeaders({"PATH_INFO": "/"})), api.locales)
    _, status, content = handler(api, call, *arguments)
    answer: dict[str, Any] = msgspec.json.decode(content)
    if status >= 400:
        raise NotFoundError(answer["description"]) if status == 404 else RequestError(answer["description"])
    return answer


@lru_cache(maxsize=16)
def _api(base: str, service: ServiceSettings) -> Any:
    def collection(name: str, kind: str, about: str) -> dict[str, Any]:
        provider = {"type": kind, "name": "pygeoportal_plugins.providers.ogcapi.Provider", "data": name}
        return {
            "type": "collection",
            "title": service.title if kind == "record" else f"{service.title}: footprints",
            "description": about,
            "keywords": list(service.keywords),
            "extents": {"spatial": {"bbox": [-180, -90, 180, 90], "crs": CRS84}},
            "providers": [{**provider, "id_field": "id", "crs": [CRS84], "search": lambda: g.search}],
        }

    server = {"url": f"{base}/ogcapi", "languages": ["en-US"], "mimetype": "application/json", "encoding": "utf-8"}
    config = {
        "server": {**server, "limits": {"default_items": 10, "max_items": limits.PAGE_SIZE}},
        "logging": {"level": "WARNING"},
        "metadata": {"identification": {"title": service.title, "description": service.abstract, "url": f"{base}/"}},
        "resources": {name: collection(name, *facts) for name, facts in COLLECTIONS.items()},
    }
    return API(config, {})

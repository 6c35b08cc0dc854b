"""Telling STAC's objects apart, and what the reader and the writer both take from them."""

import re
from contextlib import suppress
from typing import Any
from urllib.parse import urljoin

from pygeoportal.plugin.data import objects_at, text_at

Json = dict[str, Any]

# The schema demands a box. This key beside it says that the record has none.
UNKNOWN_PLACE = "pygeoportal:unknown"
# RFC 3339 has only the years 1 to 9999. This key beside the intervals has them as they are, if one goes beyond.
EXACT_PERIODS = "pygeoportal:periods"
# Links to the other parts of a catalogue or an API, which say nothing of the data.
STRUCTURE = frozenset(
    "self root parent collection child children item items data collections search conformance queryables sortables "
    "aggregate aggregation aggregations next prev previous first last".split()
)
_SCHEME = re.compile(r"[a-z][a-z0-9+.-]*:", re.I)
_WITHOUT_ZONE = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?")


def is_object(value: Any) -> bool:
    """Whether it is an Item, a Collection or a Catalog. Before 1.0, only Items had a type."""
    if not (isinstance(value, dict) and text_at(value, "stac_version")):
        return False
    return value.get("type") in ("Feature", "Collection", "Catalog") or ("id" in value and "links" in value)


def is_item(value: Json) -> bool:
    return value.get("type") == "Feature" or (
        "geometry" in value and value.get("type") not in ("Collection", "Catalog")
    )


def members(data: Any) -> list[Any] | None:
    """What a list, a page of Items or a page of Collections holds; None for anything else."""
    if isinstance(data, list):
        # Pages may have been saved one after the other.
        pages = ((value, members(value)) for value in data)
        return [one for value, inner in pages for one in ([value] if inner is None else inner)]
    if not isinstance(data, dict) or ("features" not in data and is_object(data)):
        return None
    lists = [data[key] for key in ("collections", "features") if isinstance(data.get(key), list)]
    # Early lists stated the version once for all.
    version = {"stac_version": data["stac_version"]} if "stac_version" in data else {}
    found = [one for values in lists for one in values]
    completed = [version | one if isinstance(one, dict) and "stac_version" not in one else one for one in found]
    return completed if lists else None


def properties_of(value: Json) -> Json:
    """An Item has them apart. A Collection has them at its top, and before 1.0 apart too."""
    apart = next(iter(objects_at(value, "properties")), {})
    return apart if is_item(value) else apart | value


def assets_of(value: Json, key: str = "assets") -> dict[str, Json]:
    assets = value.get(key)
    return {name: one for name, one in assets.items() if isinstance(one, dict)} if isinstance(assets, dict) else {}


def collection_of(item: Json) -> str:
    return text_at(item, "collection") or text_at(item, "properties", "collection")


def relation_of(link: Json) -> str:
    """Without the namespace that OGC's relations have."""
    return text_at(link, "rel").rpartition("/")[2].lower()


def is_absolute(href: str) -> bool:
    return _SCHEME.match(href) is not None


def own_address(value: Json) -> str:
    hrefs = (text_at(link, "href") for link in objects_at(value, "links") if relation_of(link) == "self")
    return next(filter(is_absolute, hrefs), "")


def resolved(href: str, base: str) -> str:
    if href and base and not is_absolute(href):
        scheme, _, rest = base.partition(":")
        # urljoin leaves alone the schemes that it does not know, such as s3.
        with suppress(ValueError):
            return scheme + urljoin(f"http:{rest}", href).removeprefix("http")
    return href


def zoned(value: Any) -> str:
    """A time as text. STAC's are in UTC, also where they do not say so."""
    text = re.sub(r"(?<=-\d\d)[ t](?=\d\d:)", "T", text_at(value))
    text = re.sub(r"(?<=\d)(z| UTC)$", "Z", text)
    return f"{text}Z" if _WITHOUT_ZONE.fullmatch(text) else text


def extent_rows(collection: Json, dimension: str, key: str) -> list[list[Any]]:
    """The boxes or the intervals. Before 0.8 there was one of each, without a key or an outer list."""
    extent = next(iter(objects_at(collection, "extent")), {}).get(dimension)
    rows = extent.get(key) if isinstance(extent, dict) else extent
    if not rows:
        return []
    rows = rows if isinstance(rows, list) else [rows]
    return [row for row in rows if isinstance(row, list)] or [rows]

"""A stored STAC object as it is handed on: whole, but mended where the schemas of 1.0 and 1.1 demand it."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import shapely
from shapely.errors import ShapelyError

from pygeoportal.plugin import DocumentError, Publication
from pygeoportal.plugin.data import objects_at, read_json, text_at, texts_at, to_json
from pygeoportal.plugin.text import decode, distinct
from pygeoportal_plugins.formats.stac import generated, objects
from pygeoportal_plugins.formats.stac.objects import Json

_TIMES = ("datetime", "start_datetime", "end_datetime", "created", "updated")
_IN_UTC = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|\+00:00)")
_RANGE_KEYS = {"min": "minimum", "max": "maximum"}


def stored_object(publication: Publication) -> Json | None:
    if publication.record.format != "stac" or not publication.original:
        return None
    try:
        data = read_json(decode(publication.original)[0].rstrip("\x1a\0"))[0]
    except DocumentError:
        return None
    # An earlier release stored a list whole; the record is then its first member.
    value = (objects.members(data) or [data])[0]
    return _mended(value, publication) if objects.is_object(value) else None


def _mended(value: Json, publication: Publication) -> Json:
    base, version = objects.own_address(value), text_at(value, "stac_version")
    links = [link for link in objects_at(value, "links") if text_at(link, "rel") and text_at(link, "href")]
    assets = {key: asset for key, asset in objects.assets_of(value).items() if text_at(asset, "href")}
    mended = _with_utc_times(value) | {
        "id": publication.id,
        "stac_version": "1.1.0" if version.startswith("1.1") else "1.0.0",
        # The short names that extensions had before 1.0 lead to no schema.
        "stac_extensions": distinct(filter(objects.is_absolute, texts_at(value, "stac_extensions"))),
        "links": [_located(link, base) for link in links],
    }
    if objects.is_item(value) or "assets" in value:
        mended["assets"] = {key: _located(asset, base) for key, asset in assets.items()}
    return _item(mended, publication) if objects.is_item(value) else _collection(mended, publication)


def _item(item: Json, publication: Publication) -> Json:
    properties = {"datetime": None} | _with_utc_times(objects.properties_of(item))
    geometry = item.get("geometry") or None
    # One that a client cannot read would cost it the whole page.
    if geometry and not _is_geometry(geometry):
        geometry = generated.geometry(publication.record)
    item |= {"type": "Feature", "geometry": geometry, "properties": _without_blanks(properties)}
    item.pop("collection", None)
    if not _is_box(box := item.pop("bbox", None)):
        box = publication.record.footprint.envelope()
    if item["geometry"] and box:
        item["bbox"] = box
    return item | ({"collection": parent} if (parent := publication.record.parent_id) else {})


def _collection(collection: Json, publication: Publication) -> Json:
    """A Catalog becomes a Collection too, since only those are listed by an API."""
    stated, known = next(iter(objects_at(collection, "extent")), {}), generated.extent(publication.record)
    boxes = objects.extent_rows(collection, "spatial", "bbox")
    intervals = [list(map(_utc, row)) for row in objects.extent_rows(collection, "temporal", "interval")]
    spatial, temporal = (next(iter(objects_at(stated, key)), {}) for key in ("spatial", "temporal"))
    has_boxes = boxes and all(map(_is_box, boxes))
    has_times = intervals and all(len(row) == 2 and all(map(_is_time, row)) for row in intervals)
    extent = {
        "spatial": spatial | {"bbox": boxes} if has_boxes else known["spatial"],
        "temporal": temporal | {"interval": intervals} if has_times else known["temporal"],
    }
    if isinstance(summaries := collection.get("summaries"), dict):
        collection["summaries"] = {key: _summary(one) for key, one in summaries.items() if one not in (None, [], {})}
    licence, description = text_at(collection, "license"), collection.get("description")
    return _without_blanks(collection) | {
        "type": "Collection",
        "description": description if isinstance(description, str) and description else publication.title,
        "license": licence if re.fullmatch(r"[\w.+-]+", licence) else generated.licence(publication.record),
        "extent": stated | extent,
    }


def _without_blanks(properties: Json) -> Json:
    """Without the common keys that are null or empty, which the schemas refuse."""
    common = ("title", "description", "keywords", "providers", "license", "created", "updated")
    return {key: value for key, value in properties.items() if value or key not in common}


def _summary(summary: Any) -> Any:
    if isinstance(summary, dict):
        return {_RANGE_KEYS.get(key, key): value for key, value in summary.items()}
    return summary if isinstance(summary, list) else [summary]


def _located(link: Json, base: str) -> Json:
    given = {key: value for key, value in link.items() if value is not None}
    return _with_utc_times(given) | {"href": objects.resolved(text_at(link, "href"), base)}


def _with_utc_times(holder: Json) -> Json:
    return holder | {key: _utc(holder[key]) for key in _TIMES if key in holder}


def _is_geometry(value: Any) -> bool:
    try:
        shapely.from_geojson(to_json(value))
    except ShapelyError:
        return False
    return True


def _is_box(value: Any) -> bool:
    return isinstance(value, list) and len(value) in (4, 6) and all(isinstance(one, int | float) for one in value)


def _is_time(value: Any) -> bool:
    return value is None or (isinstance(value, str) and _IN_UTC.fullmatch(value) is not None)


def _utc(value: Any) -> Any:
    if not isinstance(value, str) or _is_time(value):
        return value
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(objects.zoned(value))
        return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC).isoformat().replace("+00:00", "Z")
    return value

"""Invented STAC, and the official schemas by their addresses."""

import json
import re
from functools import cache

from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from support import SHARED


def item(id="scene", collection="scenes", box=(20, 20, 21, 21), links=(), **properties):
    west, south, east, north = box
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {
        "type": "Feature",
        "stac_version": "1.0.0",
        "id": id,
        **({"collection": collection} if collection else {}),
        "bbox": list(box),
        "geometry": {"type": "Polygon", "coordinates": [ring]},
        "properties": {"datetime": "2020-06-01T00:00:00Z", **properties},
        "assets": {
            "red": {"href": "https://data.example/red.tif", "type": "image/tiff; application=geotiff", "x:own": 1}
        },
        "links": [{"rel": rel, "href": href} for rel, href in links],
    }


def collection(id="scenes", links=(), **more):
    return {
        "type": "Collection",
        "stac_version": "1.0.0",
        "id": id,
        "description": "Some scenes",
        "license": "CC-BY-4.0",
        "extent": {"spatial": {"bbox": [[0, 0, 40, 40]]}, "temporal": {"interval": [["2020-01-01T00:00:00Z", None]]}},
        "links": [{"rel": rel, "href": href} for rel, href in links],
        **more,
    }


def encoded(value):
    return json.dumps(value, indent=1).encode()


@cache
def official_schema(url):
    """None for one that is not on this machine, such as an extension's."""
    url, folder = url.removesuffix("#"), SHARED / "schemas"
    name = url.rpartition("/")[2].replace("commonjson", "common.json")
    if version := re.match(r"https://schemas\.stacspec\.org/v([\d.]+)/", url):
        return json.loads(next((folder / f"stac-{version[1]}").rglob(name)).read_text()) | {"$id": url}
    if url.startswith("https://geojson.org/"):
        return json.loads(next((folder / "geojson").rglob(name)).read_text())
    return Draft7Validator.META_SCHEMA if url == "http://json-schema.org/draft-07/schema" else None


def schema_errors(value):
    kind = "item" if value["type"] == "Feature" else value["type"].lower()
    url = f"https://schemas.stacspec.org/v{value['stac_version']}/{kind}-spec/json-schema/{kind}.json"
    registry = Registry(retrieve=lambda url: DRAFT7.create_resource(official_schema(url)))
    errors = Draft7Validator(official_schema(url), registry=registry).iter_errors(value)
    return [f"{error.json_path}: {error.message[-200:]}" for error in errors]

"""Telling Esri's descriptions apart, and giving each what it needs to be read alone."""

from dataclasses import dataclass
from typing import Any

from pygeoportal.plugin.data import objects_at, text_at, texts_at, to_json

Json = dict[str, Any]

# The key of what we add to a description: its address, its identifier, and what a layer inherits.
CONTEXT = "pygeoportal"
KINDS = {
    "MapServer": "map service",
    "FeatureServer": "feature service",
    "ImageServer": "image service",
    "VectorTileServer": "vector tile service",
}
_INHERITED = ("copyrightText", "fullExtent", "spatialReference", "supportedExtensions")
# Symbols, whose pictures would be indexed as words, and counters that move with every edit of a row.
_LEFT_OUT = ("drawingInfo", "templates", "types", "serverGens", "changeTrackingInfo", CONTEXT)
# What ArcMap and ArcGIS Pro call a map that nobody has named.
_UNNAMED = ("", "layers", "layer", "map", "map1", "untitled", "new data frame", "capas", "couches", "lagen", "karte")
_PROJECT_FILES = (".mxd", ".aprx", ".msd", ".mapx")


def is_directory(value: Json) -> bool:
    return "currentVersion" in value and any(isinstance(value.get(key), list) for key in ("services", "folders"))


def is_layer(value: Json) -> bool:
    kind = text_at(value, "type")
    types = texts_at(value, "geometryType") + texts_at(value, "fields", "type")
    is_esri = "currentVersion" in value or any(one.startswith("esri") for one in types)
    return is_esri and "id" in value and "name" in value and (kind == "Table" or kind.endswith("Layer"))


def kind_of(value: Json) -> str:
    """Which of KINDS a service is, if any. Only its address says so outright."""
    if not ("currentVersion" in value or text_at(value, "units").startswith("esri")):
        return ""
    if "mapName" in value and ("layers" in value or "spatialReference" in value):
        return "MapServer"
    if "pixelType" in value and "extent" in value:
        return "ImageServer"
    if "tiles" in value and ("tileInfo" in value or "defaultStyles" in value):
        return "VectorTileServer"
    has_members = any(isinstance(value.get(key), list) for key in ("layers", "tables"))
    return "FeatureServer" if has_members and ("serviceDescription" in value or "capabilities" in value) else ""


def members(value: Json) -> list[Json]:
    """The layers and the tables that a service, or its `/layers`, lists."""
    return objects_at(value, "layers") + [{"type": "Table", **table} for table in objects_at(value, "tables")]


def number_of(layer: Json) -> str:
    """Empty if it has none."""
    number = text_at(layer, "id").removesuffix(".0")
    return number if number.isascii() and number.isdigit() else ""


@dataclass(frozen=True)
class DescribedService:
    """A saved one has no address or name, and may have no identifier."""

    description: Json
    kind: str
    identifier: str = ""
    url: str = ""
    name: str = ""

    @property
    def title(self) -> str:
        value = self.description
        stated = [text_at(value, "documentInfo", key) for key in ("Title", "title")]
        for title in (*stated, text_at(value, "mapName"), self.name, text_at(value, "name")):
            if title.lower() not in _UNNAMED and not title.lower().endswith(_PROJECT_FILES):
                return title
        names = texts_at(members(value), "name")
        listed = ", ".join([*names[:3], "…"] if len(names) > 3 else names)
        return f"ArcGIS {KINDS[self.kind]}: {listed}".removesuffix(": ")

    def stored(self) -> bytes:
        return _with_context(self.description, self._context())

    def stored_layer(self, layer: Json) -> bytes:
        inherited = {key: self.description[key] for key in _INHERITED if key in self.description}
        summary = text_at(self.description, "serviceDescription") or text_at(self.description, "description")
        info = {key.lower(): text for one in objects_at(self.description, "documentInfo") for key, text in one.items()}
        inherited["serviceDescription"] = summary
        inherited["documentInfo"] = {key: info[key] for key in ("author", "keywords") if key in info}
        return _with_context(layer, self._context() | {"service": inherited})

    def _context(self) -> Json:
        return {"kind": self.kind, "identifier": self.identifier, "url": self.url, "title": self.title}


def _with_context(description: Json, context: Json) -> bytes:
    return to_json({key: value for key, value in description.items() if key not in _LEFT_OUT} | {CONTEXT: context})

"""The properties of each collection's items, and the fields that hold just what they show."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from pygeoportal.query.fields import BY_NAME, FIELDS, Field, Kind
from pygeoportal.query.parsers.ogc_filter import property_field

_TEXT = {"type": "string"}
_TIME = {"type": "string", "format": "date-time"}
_SCHEMAS: dict[Kind, dict[str, Any]] = {
    Kind.INTEGER: {"type": "integer"},
    Kind.FLOAT: {"type": "number"},
    Kind.BOOLEAN: {"type": "boolean"},
    Kind.DATE: _TIME,
    Kind.PERIOD: {"type": "array", "items": _TIME},
    Kind.GEOMETRY: {"format": "geometry-any"},
}


@dataclass(frozen=True)
class Properties:
    # Properties whose values are not those of the field of the same name, or that no field is named after.
    renamed: dict[str, str]
    # Those to sort by that every item has. Any other field is a sort key too, and is then added to the items.
    sortable: list[str]
    # All that the collection's writer may give.
    shown: list[str]

    def field(self, name: str) -> Field:
        """By the name of a property, or else by that of any field, in any letter case."""
        wanted = name.strip().lower()
        own = next((field for shown, field in self.renamed.items() if shown.lower() == wanted), None)
        return BY_NAME[own] if own else property_field(name)

    def queryables(self) -> dict[str, Any]:
        names = dict.fromkeys(["id", "geometry", *self.renamed, *(field.name for field in FIELDS)])
        # A schema has one geometry, or clients would not know which to draw.
        return self._schemas(name for name in names if name != "footprint")

    def sortables(self) -> dict[str, Any]:
        return self._schemas(self.sortable)

    def _schemas(self, names: Iterable[str]) -> dict[str, Any]:
        return {name: {"title": name, **_schema(self.field(name))} for name in names}


def _schema(field: Field) -> dict[str, Any]:
    one = _SCHEMAS.get(field.kind, _TEXT)
    role = {"id": "id", "footprint": "primary-geometry"}.get(field.name)
    typed = {"type": "array", "items": one} if field.multiple else one
    return {"description": field.about, **typed, **({"x-ogc-role": role} if role else {})}


_OF_BOTH = {
    "title": "recordTitle",
    "description": "abstract",
    "keywords": "recordKeywords",
    "language": "recordLanguage",
    "version": "edition",
    "created": "dateUploaded",
    "updated": "modified",
}
_OF_RECORDS = {"type": "recordType", "license": "recordLicence", "rights": "recordRights", "externalIds": "externalId"}
PROPERTIES = {
    "records": Properties(
        _OF_BOTH | _OF_RECORDS,
        "id title type created updated dateChanged".split(),
        "type title description keywords created updated contacts formats externalIds periods themes language "
        "languages resourceLanguages license rights alternativeTitles version status dates boxes purpose lineage "
        "translations attributes referenceSystems resolutions funding related".split(),
    ),
    "footprints": Properties(
        _OF_BOTH | {"docid": "id"},
        "id docid title type beginDate endDate date doi licence version status language".split(),
        "docid title type url beginDate endDate doi licence licenceUrl authors date version status language keywords "
        "periods download thumbnail abstract".split(),
    ),
}

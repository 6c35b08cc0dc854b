"""The parameters that say which parts of an item are given."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from pygeoportal.errors import located
from pygeoportal.model.entry import Entry
from pygeoportal.model.place.crs import Crs
from pygeoportal.query.fields import ID, TEXT, Field, IntervalBound, Kind, shown_values
from pygeoportal.web.protocols.ogcapi import arguments, systems
from pygeoportal.web.protocols.ogcapi.properties import PROPERTIES

PARAMETERS = ("properties", "skipGeometry", "crs", "profile")
# The standard puts these beside an item's properties, so clients name them too, but they are no fields.
_MEMBERS = ("links", "conformsTo", "linkTemplates")


@dataclass(frozen=True)
class Shape:
    # Fields that the writer does not give, by the names that they get.
    added: dict[str, Field]
    # With none, all are kept.
    kept: list[str]
    has_geometry: bool
    crs: Crs

    def of(self, feature: dict[str, Any], entry: Entry) -> dict[str, Any]:
        values = shown_values(entry, list(self.added.values()))
        properties = feature["properties"] | {name: values.get(field.name) for name, field in self.added.items()}
        if self.kept:
            properties = {name: value for name, value in properties.items() if name in self.kept}
        shaped = feature | {"properties": properties} | ({} if self.has_geometry else {"geometry": None})
        return systems.in_system(shaped, self.crs)


def read_shape(collection: str, sort_keys: Iterable[str] = ()) -> Shape:
    arguments.check_profile("ogc-record" if collection == "records" else None)
    properties, kept = PROPERTIES[collection], arguments.listed("properties")
    always = ["dateChanged"] if collection == "records" else []
    asked = [name for name in kept if name not in _MEMBERS]
    names = [name for name in (*always, *sort_keys, *asked) if name not in properties.shown]
    with located("properties"):
        further = {name: properties.field(name) for name in names}
    added = {name: field for name, field in further.items() if _is_property(field)}
    return Shape(added, kept, arguments.choice("skipGeometry", ("false", "true")) == "false", systems.asked())


def _is_property(field: Field) -> bool:
    """The identifier, the place and the time are members of their own."""
    is_member = field is ID or field.kind in (Kind.GEOMETRY, Kind.PERIOD)
    return not (is_member or field is TEXT or isinstance(field, IntervalBound))

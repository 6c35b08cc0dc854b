"""Giving a STAC object the absolute `self` link by which its relative assets are found."""

from pygeoportal.plugin.data import objects_at
from pygeoportal_plugins.formats.stac.objects import Json, own_address, relation_of


def placed_at(value: Json, url: str) -> Json:
    if own_address(value) == url:
        return value
    others = [link for link in objects_at(value, "links") if relation_of(link) != "self"]
    return value | {"links": [{"rel": "self", "href": url}, *others]}

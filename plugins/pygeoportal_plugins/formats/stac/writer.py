"""STAC. What was stored as STAC keeps its assets and properties, and any other record is a Collection."""

from urllib.parse import quote

from pygeoportal.plugin import Publication, Writer
from pygeoportal_plugins.formats.stac import generated, objects
from pygeoportal_plugins.formats.stac.objects import Json
from pygeoportal_plugins.formats.stac.stored import stored_object

_JSON, _GEOJSON = "application/json", "application/geo+json"
_QUERYABLES = "http://www.opengis.net/def/rel/ogc/1.0/queryables"


class StacWriter(Writer):
    name = "stac"
    media_type = _JSON
    title = "STAC"

    def write(self, publication: Publication) -> Json:
        generate = generated.item if publication.record.is_item else generated.collection
        value = stored_object(publication) or generate(publication)
        links = _served_links(value, publication) if publication.base_url else _loose_links(value, publication)
        return value | {"links": links}


def _served_links(value: Json, publication: Publication) -> list[Json]:
    """Ours take the place of those that led through its old catalogue."""
    root, source = f"{publication.base_url}/stac", objects.own_address(value)
    links = [*_place_in_api(publication, root), _link("root", root), _link("alternate", publication.url, "text/html")]
    if source and source != links[0]["href"]:
        links.append(_link("via", source))
    others = (link for link in value["links"] if objects.relation_of(link) not in objects.STRUCTURE)
    # A relative link would now lead into this server.
    return links + [link for link in others if objects.is_absolute(link["href"]) and link not in links]


def _place_in_api(publication: Publication, root: str) -> list[Json]:
    record = publication.record
    if not record.is_item:
        url = _collection_url(root, publication.id)
        queryables = _link(_QUERYABLES, f"{url}/queryables", "application/schema+json")
        return [_link("self", url), _link("parent", root), _link("items", f"{url}/items", _GEOJSON), queryables]
    if not record.parent_id:
        return [_link("self", f"{publication.url}?f=stac", _GEOJSON), _link("parent", root)]
    url = _collection_url(root, record.parent_id)
    itself = _link("self", f"{url}/items/{quote(publication.id, safe='')}", _GEOJSON)
    return [itself, _link("parent", url), _link("collection", url)]


def _loose_links(value: Json, publication: Publication) -> list[Json]:
    """With no server they stay, but the schema wants a link to a Collection just where an Item names one."""
    record, links = publication.record, list(value["links"])
    if not (record.is_item and record.parent_id):
        return [link for link in links if not record.is_item or link["rel"] != "collection"]
    if any(link["rel"] == "collection" for link in links):
        return links
    return [*links, _link("collection", _collection_url("/stac", record.parent_id))]


def _collection_url(root: str, identifier: str) -> str:
    return f"{root}/collections/{quote(identifier, safe='')}"


def _link(relation: str, url: str, media_type: str = _JSON) -> Json:
    return {"rel": relation, "href": url, "type": media_type}

"""A collection is listed in place of its items."""

import json

import pytest
from lxml import html

from support import get_records, identifiers, operator, store


def item(id, collection):
    place = {"geometry": {"type": "Point", "coordinates": [1, 2]}, "bbox": [1, 2, 1, 2]}
    about = {"properties": {"datetime": "2020-01-01T00:00:00Z", "title": f"Radar {id}"}, "links": [], "assets": {}}
    return json.dumps(
        {"type": "Feature", "stac_version": "1.0.0", "id": id, "collection": collection, **place, **about}
    ).encode()


def collection(id):
    about = {"description": "Radar scenes", "license": "CC0-1.0", "links": []}
    extent = {"spatial": {"bbox": [[0, 0, 5, 5]]}, "temporal": {"interval": [["2020-01-01T00:00:00Z", None]]}}
    return json.dumps({"type": "Collection", "stac_version": "1.0.0", "id": id, "extent": extent, **about}).encode()


@pytest.fixture
def scenes(catalog):
    store(catalog, item("one", "scenes"), item("two", "scenes"), item("orphan", "elsewhere"), collection("scenes"))


def page(client, path, **options):
    return html.fromstring(client.get(path, **options).data)


def listed(shown):
    return sorted(link.rpartition("/")[2] for link in shown.xpath("//h3/a/@href"))


def in_csw(client, constraint="", path="/csw"):
    return sorted(identifiers(client.post(path, data=get_records(constraint)).data))


def test_the_portal_its_addresses_and_csw_list_the_collection_and_the_items_that_have_none(scenes, client):
    shown = page(client, "/?q=radar")
    assert listed(shown) == in_csw(client) == ["orphan", "scenes"]
    assert client.get(shown.get_element_by_id("url-Solr").value).json["response"]["numFound"] == 2
    assert "2 items" in shown.get_element_by_id("items").text_content()


def test_items_are_reached_from_their_collection_or_when_asked_for(scenes, client):
    everything = page(client, page(client, "/").xpath("//*[@id='items']/a/@href")[0])
    assert listed(everything) == in_csw(client, path="/csw?items=true") == ["one", "orphan", "scenes", "two"]
    own = page(client, page(client, "/records/scenes").xpath("//a[.='Search its 2 items']/@href")[0])
    assert listed(own) == in_csw(client, operator("EqualTo", "apiso:ParentIdentifier", "scenes")) == ["one", "two"]
    assert sorted(identifiers(client.get(own.get_element_by_id("url-CSW").value).data)) == ["one", "two"]
    assert listed(page(client, "/?q=two")) == in_csw(client, operator("EqualTo", "dc:identifier", "two")) == ["two"]


def test_a_collection_hides_nothing_from_those_who_may_not_read_it_nor_anothers_items(catalog, client, user):
    store(catalog, item("anas", "private"), item("taken", "eves"), owner="ana")
    store(catalog, collection("private"), owner="ana", private=True)
    store(catalog, collection("eves"), owner="eve")
    assert listed(page(client, "/")) == ["anas", "eves", "taken"]
    assert listed(page(client, "/", headers=user("ana"))) == ["eves", "private", "taken"]

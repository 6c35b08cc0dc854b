import pytest

from json_api_support import MockList
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.selection import Selection
from stac_support import collection, encoded, item
from support import SHARED, need, titles

WITH_ITEMS = Selection(items=True)


def catalog_of(*links):
    links = [{"rel": rel, "href": href} for rel, href in links]
    return {"type": "Catalog", "stac_version": "1.0.0", "id": "top", "description": "All", "links": links}


def api(site, **habits):
    """25 Collections, of which the first two have 12 Items each, with the same ids."""
    names = [f"c{number}" for number in range(25)]
    members = [collection(name, [("items", f"/v1/collections/{name}/items")]) for name in names]
    up = {name: [("collection", f"/v1/collections/{name}")] for name in names}
    scenes = [item(f"i{n}", name, links=up[name], title=f"{name} {n}") for name in names[:2] for n in range(12)]
    collections, search = MockList("collections", members, **habits), MockList("features", scenes, **habits)
    site.files["/v1"] = encoded(catalog_of(("data", "/v1/collections"), ("search", "/v1/search")))
    site.files |= {"/v1/collections": collections, "/v1/search": search}
    for name in names:
        own = [one for one in scenes if one["collection"] == name]
        site.files[f"/v1/collections/{name}"] = collections.one(name)
        site.files[f"/v1/collections/{name}/items"] = MockList("features", own, **habits)
    return collections, search


def tree(site):
    scene = item("scene", None) | {"assets": {"data": {"href": "../data/a.tif"}}}
    files = {
        "/s/catalog.json": catalog_of(("child", "a/collection.json"), ("child", "./deep/catalog.json")),
        "/s/a/collection.json": collection("a", [("item", "scene.json"), ("child", "../catalog.json")]),
        "/s/a/scene.json": scene | {"collection": "a"},
        "/s/deep/catalog.json": catalog_of(("child", "/beside/b.json"), ("child", "https://other.invalid/c.json")),
        "/beside/b.json": collection("b", [("item", "b/scene.json")]),
        "/beside/b/scene.json": scene | {"collection": "b"},
    }
    site.files |= {path: encoded(value) for path, value in files.items()}
    return f"{site.url}/s/catalog.json"


@pytest.mark.parametrize("habits", [{}, {"link": "POST", "position": "token", "surplus": None}], ids=str)
def test_an_api_gives_its_collections(site, harvest, habits):
    collections, _ = api(site, **habits)
    assert harvest(f"{site.url}/v1", "stac").run.counts == {"added": 25}
    assert collections.asked[-1]["limit"]
    del collections.members[4]
    assert harvest(f"{site.url}/v1").run.counts == {"unchanged": 24, "deleted": 1}


@pytest.mark.parametrize("can_search", [True, False])
def test_items_come_when_asked_for(site, harvest, can_search):
    api(site)
    site.files |= {} if can_search else {"/v1/search": 422}
    assert harvest(f"{site.url}/v1", "stac", selection=WITH_ITEMS).run.counts == {"added": 49}


def test_items_with_one_id_keep_their_identifiers_whatever_happens_to_the_other(site, harvest, client):
    _, search = api(site)
    harvest(f"{site.url}/v1", "stac", selection=WITH_ITEMS)
    before = titles(client)
    assert (before["i3"], before["c1/i3"]) == ("c0 3", "c1 3")
    del search.members[3], before["i3"]
    search.members.reverse()
    for _ in range(2):
        assert not harvest(f"{site.url}/v1", full=True).run.counts["errors"]
        assert titles(client) == before


@pytest.mark.parametrize(("path", "name"), [("", "c1"), ("/collections/c1", "")])
def test_one_collection_is_chosen_by_set_or_by_address(site, harvest, client, path, name):
    api(site)
    harvest(f"{site.url}/v1{path}", "stac", selection=Selection(set=name, items=True))
    assert len(found := titles(client)) == 13 and found["i0"] == "c1 0"


def test_a_collection_whose_items_fail_hides_no_other(site, harvest):
    api(site)
    site.files |= {"/v1/search": 404, "/v1/collections/c0/items": 403}
    assert harvest(f"{site.url}/v1", "stac", selection=WITH_ITEMS).run.counts == {"added": 37, "errors": 1}


@pytest.mark.parametrize(("position", "added"), [("offset", 24), ("token", 12)])
def test_a_page_that_throws_is_narrowed_as_far_as_the_paging_allows(site, harvest, position, added):
    api(site, position=position, broken=("c12",))
    assert harvest(f"{site.url}/v1", "stac").run.counts == {"added": added, "errors": 1}


def test_a_page_size_that_is_refused_is_lowered(site, harvest):
    collections, _ = api(site)
    site.files["/v1/collections"] = lambda request: 400 if "limit=200" in request.path else collections(request)
    assert harvest(f"{site.url}/v1", "stac").run.counts == {"added": 25}


@pytest.mark.parametrize(
    ("given", "registered", "added"),
    [
        ("/v1", "/v1", 25),
        ("/v1/collections?limit=2", "/v1/collections?limit=2", 25),
        ("/v1/collections/c0", "/v1/collections/c0", 1),
        ("/s/catalog.json", "/s/catalog.json", 2),
        ("/v1/one-item", "/v1/collections/c0", 1),
    ],
)
def test_pasted_addresses_are_detected(site, settings, harvest, given, registered, added):
    tree(site)
    site.files["/v1/one-item"] = encoded(api(site)[1].members[0])
    found = detect(site.url + given, settings.harvester, True)
    assert (found.type, found.url) == ("stac", site.url + registered)
    assert harvest(found.url, "stac").run.counts["added"] == added


def test_a_static_catalogue_gives_its_collections_and_says_what_it_passed_over(site, harvest, client):
    text = harvest(tree(site), "stac").text()
    assert set(titles(client)) == {"a", "b"}
    assert "other.invalid" in text and "2 passed over, as Items" in text
    assert len(site.served) == 4


def test_static_items_have_working_assets_and_are_asked_for_conditionally(site, harvest, client):
    harvest(url := tree(site), "stac", selection=WITH_ITEMS)
    assert set(titles(client)) == {"a", "b", "scene", "b/scene"}
    assert client.get("/stac/collections/a/items/scene").json["assets"]["data"]["href"] == f"{site.url}/s/data/a.tif"
    site.files["/s/a/scene.json"] = encoded(item("scene", "a", title="Edited"))
    counts = harvest(url).run.counts
    assert (counts["updated"], counts["unchanged"]) == (1, 3) and ("/beside/b/scene.json", 304) in site.served


def test_a_static_set_is_a_collection_and_must_exist(site, harvest, client):
    harvest(url := tree(site), "stac", selection=Selection(set="b", items=True))
    assert set(titles(client)) == {"b", "scene"}
    assert 'no Collection "c"' in harvest(f"{url}?again", "stac", selection=Selection(set="c")).text()


def test_a_branch_that_cannot_be_read_hides_no_other_and_deletes_nothing(site, harvest, client):
    harvest(url := tree(site), "stac", selection=WITH_ITEMS)
    site.files |= {"/s/a/collection.json": b"{", "/beside/b.json": encoded(collection("b", title="Edited"))}
    assert harvest(url).run.counts["errors"] == 1
    assert len(titles(client)) == 4 and titles(client)["b"] == "Edited"


def test_a_file_that_is_unlinked_and_gone_is_deleted(site, harvest, client):
    harvest(url := tree(site), "stac", selection=WITH_ITEMS)
    site.files |= {"/beside/b.json": encoded(collection("b")), "/beside/b/scene.json": 404}
    harvest(url)
    assert set(titles(client)) == {"a", "b", "scene"}


def test_a_tree_without_end_stops_at_the_limit(site, harvest):
    site.files = {f"{'/in' * n}/catalog.json": encoded(catalog_of(("child", "in/catalog.json"))) for n in range(30)}
    assert "limit of 20 levels" in harvest(f"{site.url}/catalog.json", "stac").text()


def test_a_real_static_catalogue_is_harvested_whole(site, harvest):
    need((folder := SHARED / "formats" / "stac" / "static-planet").is_dir(), "the STAC files")
    site.files = {f"/{path.relative_to(folder)}": path.read_bytes() for path in folder.rglob("*.json")}
    counts = harvest(f"{site.url}/collection.json", "stac", selection=WITH_ITEMS).run.counts
    assert not counts["errors"] and counts["added"] == sum(
        b'"extent"' in content or b'"Feature"' in content for content in site.files.values()
    )

"""pystac-client and stac-api-validator against a real server."""

import json
import socket
from urllib.parse import urlsplit

import pytest
from pystac_client import Client
from stac_api_validator.validations import QueryConfig, validate_api
from stac_validator import utilities

from stac_support import collection, encoded, item, official_schema
from support import iso, serving

CLASSES = [
    "core",
    "collections",
    "features",
    "features#sort",
    "features#filter",
    "item-search",
    "item-search#sort",
    "item-search#filter",
]
SCENES = [f"scene-{day:02}" for day in range(1, 13)]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stac")
    for day, name in enumerate(SCENES, 1):
        scene = item(name, datetime=f"2020-06-{day:02}T00:00:00Z", **{"eo:cloud_cover": day})
        (folder / f"{name}.json").write_bytes(encoded(scene))
    (folder / "collection.json").write_bytes(encoded(collection(links=[("item", f"./{name}.json") for name in SCENES])))
    (folder / "roads.xml").write_bytes(iso("urn:x:roads/1", "Main Roads", boxes=[(17, 40, 18, 41)], periods=["2006"]))
    with serving(
        tmp_path_factory.mktemp("stac-data") / "data", folder / "collection.json", folder / "roads.xml"
    ) as running:
        yield running


@pytest.fixture
def root(server, monkeypatch):
    """Its address, with every other out of reach: the validator would follow each link."""
    ours, resolve = urlsplit(server.url), socket.getaddrinfo

    def only_ours(host, port, *arguments, **options):
        if (host, port) != (ours.hostname, ours.port):
            raise OSError(f"{host} is out of reach in this test")
        return resolve(host, port, *arguments, **options)

    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(socket, "getaddrinfo", only_ours)
    return f"{server.url}/stac"


@pytest.mark.filterwarnings("error::pystac_client.warnings.PystacClientWarning")
@pytest.mark.parametrize("method", ["GET", "POST"])
def test_pystac_client_searches_and_pages(root, method):
    search = Client.open(root).search(
        method=method, collections=["scenes"], bbox=[20, 20, 22, 22], datetime="2020-06-02/2020-06-30",
        filter="eo:cloud_cover < 12", filter_lang="cql2-text", sortby="-datetime", limit=4,
    )  # fmt: skip
    assert search.matched() == 10
    assert [[one.id for one in page] for page in search.pages()] == [SCENES[10:6:-1], SCENES[6:2:-1], SCENES[2:0:-1]]


@pytest.mark.filterwarnings("error::pystac_client.warnings.PystacClientWarning")
def test_pystac_client_browses_and_searches_collections(root):
    client = Client.open(root)
    assert [one.id for one in client.collection_search(limit=1).collections()] == ["scenes", "urn:x:roads/1"]
    assert [one.title for one in client.collection_search(q="road").collections()] == ["Main Roads"]
    assert client.get_collection("urn:x:roads/1").extent.spatial.bboxes == [[17, 40, 18, 41]]
    assert [one.id for one in client.get_collection("scenes").get_items()] == SCENES
    assert "red" in client.get_collection("scenes").get_item("scene-03").assets


def test_the_validator_finds_no_error(root, schemas, monkeypatch):
    # The core schemas come from the disk. Those of extensions need the network, and pass anything here.
    monkeypatch.setattr(
        utilities,
        "_schema_cache",
        lambda url: official_schema(url) or {"$schema": "http://json-schema.org/draft-07/schema#"},
    )
    _, errors = validate_api(
        root_url=root,
        ccs_to_validate=CLASSES,
        collection="scenes",
        geometry=json.dumps(item()["geometry"]),
        auth_bearer_token=None,
        auth_query_parameter=None,
        fields_nested_property=None,
        validate_pagination=True,
        query_config=QueryConfig(*[None] * 13),
        transaction_collection=None,
        headers={},
        open_assets_urls=False,
    )
    assert errors.as_list() == []

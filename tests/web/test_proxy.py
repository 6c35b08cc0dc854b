import re

import pytest

from pygeoportal.settings import Settings
from support import iso, store

PATHS = [
    "/csw?service=CSW&version=2.0.2&request=GetCapabilities",
    "/csw",
    "/wms?service=WMS&request=GetCapabilities",
    "/wms?service=WMS&request=GetCapabilities&version=1.1.1",
    "/ogcapi",
    "/ogcapi/openapi",
    "/ogcapi/collections",
    "/ogcapi/collections/records/queryables",
    "/ogcapi/collections/records/items?limit=1",
    "/ogcapi/collections/footprints/items/a",
    "/oaipmh?verb=Identify",
    "/opensearch",
    "/opensearch?q=title",
]
FORWARDED = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "example.org", "X-Forwarded-Prefix": "/geo"}


@pytest.mark.parametrize(
    ("settings", "headers", "prefix"),
    [
        (Settings(url="https://example.org/geo"), {}, ""),
        (Settings(url="https://example.org/geo"), {}, "/geo"),
        (Settings(), FORWARDED, ""),
    ],
)
def test_every_advertised_address_is_the_public_one(catalog, client, headers, prefix):
    store(catalog, iso("a", boxes=[(0, 0, 1, 1)]), iso("b"))
    for path in PATHS:
        text = client.get(prefix + path, headers=headers).text
        assert "https://example.org/geo/" in text and not re.search(r"//localhost|/example\.org/(?!geo\b)", text), path


def test_forwarded_headers_from_a_stranger_are_ignored(client):
    assert "example.org" not in client.get("/ogcapi", headers=FORWARDED, environ_base={"REMOTE_ADDR": "192.0.2.1"}).text


def test_other_sites_may_read_what_is_public_and_nothing_else(client, user):
    asking = {"Origin": "https://maps.example.org", "Access-Control-Request-Method": "POST"}
    assert "Content-Type" in client.options("/csw", headers=asking).headers["Access-Control-Allow-Headers"]
    assert client.get("/ogcapi", headers=asking).headers["Access-Control-Allow-Origin"] == "*"
    assert "Access-Control-Allow-Origin" not in client.get("/ogcapi", headers=asking | user("alice")).headers

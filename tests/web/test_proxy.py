import re

import pytest
from lxml import html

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


@pytest.mark.parametrize(
    ("settings", "headers"), [(Settings(url="https://example.org/geo"), {}), (Settings(), FORWARDED)]
)
def test_pages_redirects_and_cookies_stay_under_the_sub_path(catalog, client, headers):
    store(catalog, iso("a", keywords=["K"], boxes=[(0, 0, 1, 1)], periods=["2001"]))
    for path in ("/?q=title", "/records/a", "/records/none", "/sign-in"):
        links = html.fromstring(client.get(path, headers=headers).data).xpath(
            "//@href | //@src | //@action | //@data-suggest"
        )
        assert [link for link in links if not link.startswith(("/geo/", "https://example.org/geo/", "#"))] == []
    assert client.get("/upload", headers=headers).headers["Location"] == "/geo/sign-in?next=/geo/upload"
    assert client.get("/solr?q=*:*", headers=headers).status_code == 200
    assert re.search(
        "Secure.*Path=/geo", client.application.test_client().get("/sign-in", headers=headers).headers["Set-Cookie"]
    )

import gzip
import hashlib
import random

import pytest

from support import iso, store

GZIP = {"Accept-Encoding": "gzip, br"}
CAPABILITIES = "/wms?service=WMS&request=GetCapabilities"
SCRIPT = "/static/default/leaflet/leaflet.js"


@pytest.fixture(autouse=True)
def record(catalog):
    store(catalog, iso("lake", abstract="Deep and cold. " * 200, boxes=[(1, 1, 5, 5)]))


@pytest.mark.parametrize(
    "url", ["/", CAPABILITIES, f"{CAPABILITIES}&version=1.1.1", SCRIPT, "/ogcapi/openapi", "/catalog.ttl", "/records/lake?f=xml"]
)  # fmt: skip
def test_text_is_compressed_for_those_who_accept_it(client, url):
    plain, packed = client.get(url), client.get(url, headers=GZIP)
    assert (plain.content_encoding, packed.content_encoding) == (None, "gzip")
    assert gzip.decompress(packed.data) == plain.data
    assert packed.content_length == len(packed.data) < len(plain.data)
    assert "Accept-Encoding" in plain.vary and packed.vary == plain.vary


@pytest.mark.parametrize("url", [CAPABILITIES, SCRIPT, "/catalog.ttl"])
def test_head_describes_the_compressed_answer(client, url):
    head, packed = client.head(url, headers=GZIP), client.get(url, headers=GZIP)
    assert (head.content_encoding, head.content_length, head.data) == ("gzip", packed.content_length, b"")


@pytest.mark.parametrize("accepted", ["identity", "br", "gzip;q=0", "*, gzip;q=0", ""])
def test_gzip_is_not_forced_on_anyone(client, accepted):
    assert client.get(CAPABILITIES, headers={"Accept-Encoding": accepted}).content_encoding is None


@pytest.mark.parametrize("url", ["/tiles/basemap/0/0/0.png", "/downloads/data_points.zip", "/health"])
def test_pictures_archives_and_short_answers_stay_as_they_are(client, url):
    response = client.get(url, headers=GZIP)
    assert (response.status_code, response.content_encoding) == (200, None)


@pytest.mark.parametrize("url", [CAPABILITIES, SCRIPT, "/catalog.ttl"])
def test_a_compressed_answer_has_a_weak_tag_that_gets_a_304(client, url):
    tag = client.get(url, headers=GZIP).headers["ETag"]
    again = client.get(url, headers=GZIP | {"If-None-Match": tag})
    assert tag.startswith("W/")
    assert (again.status_code, again.data, again.headers["ETag"]) == (304, b"", tag)
    assert "Accept-Encoding" in again.vary


def test_a_range_is_of_the_plain_bytes(client):
    part = client.get(SCRIPT, headers=GZIP | {"Range": "bytes=0-4999"})
    assert (part.status_code, part.content_encoding, part.data) == (206, None, client.get(SCRIPT).data[:5000])
    assert "Accept-Ranges" not in client.get(SCRIPT, headers=GZIP).headers


def test_an_answer_that_is_sent_from_a_file_is_compressed_too(catalog, client):
    noise = random.Random(1)
    store(catalog, *(iso(f"r{n}", abstract=noise.randbytes(30_000).hex(" ", 8)) for n in range(50)))
    packed = client.get("/data.json", headers=GZIP)
    assert packed.content_length == len(packed.data) > 2**20
    assert gzip.decompress(packed.data) == client.get("/data.json").data


def test_a_dataone_object_arrives_as_the_bytes_that_its_checksum_is_of(client):
    response = client.get("/d1/mn/v2/object/lake", headers=GZIP)
    algorithm, checksum = response.headers["DataONE-Checksum"].split(",")
    assert hashlib.new(algorithm.replace("-", ""), response.data).hexdigest() == checksum
    assert client.head("/d1/mn/v2/object/lake", headers=GZIP).content_length == len(response.data)


def test_nothing_is_compressed_that_a_browser_could_be_made_to_fetch_with_a_secret(client, user):
    token = user("alice")

    def encodings(**how):
        return {client.get(url, **{"headers": GZIP} | how).content_encoding for url in ("/?q=a", "/data.json")}

    assert encodings(headers=GZIP | token) == {"gzip"}
    assert encodings(auth=("alice", "secret")) == {None}
    form = client.get("/sign-in?next=/guess", headers=GZIP)
    assert b"csrf_token" in form.data and form.content_encoding is None
    client.set_cookie("pygeoportal_session", token["Authorization"].removeprefix("Bearer "))
    assert encodings() == {None}
    assert client.get(SCRIPT, headers=GZIP).content_encoding == "gzip"

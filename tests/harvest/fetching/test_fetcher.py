import gzip
import socket
import ssl
import time

import pytest
import trustme

from mock_site import running_site
from pygeoportal import limits
from pygeoportal.errors import HarvestError
from pygeoportal.harvest.fetching.addresses import is_public, web_url
from pygeoportal.harvest.fetching.fetcher import Fetcher
from pygeoportal.settings.harvester import HarvesterSettings

SPECIAL = """127.0.0.1 127.8.8.8 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.8 224.0.0.1 255.255.255.255
:: ::1 fe80::1%eth0 fc00::1 fec0::1 ff02::1 ::ffff:127.0.0.1 ::127.0.0.1 64:ff9b::a00:1 2002:7f00:1:: 2001::1"""


def fetcher(*trusted, **settings):
    return Fetcher(HarvesterSettings(**{"retries": 0, **settings}), trusted)


def test_only_addresses_of_the_internet_at_large_are_public():
    assert [address for address in SPECIAL.split() if is_public(address)] == []
    assert all(map(is_public, ["93.184.216.34", "2606:2800:220:1::1", "::ffff:93.184.216.34"]))


@pytest.mark.parametrize(
    "url",
    [
        "file:///etc/hosts",
        "ftp://example.org/",
        "example.org/x",
        "http://",
        "http://a:b@example.org/",
        "http://example.org/\r\nX: y",
        "http://[::1",
    ],
)
def test_only_plain_http_and_https_urls_are_taken(url):
    with pytest.raises(HarvestError):
        web_url(url)


def test_loopback_is_refused_unless_that_very_host_is_allowed(site):
    site.files = {"/a": b"A", "/away": (302, {"Location": f"http://localhost:{site.server_port}/a"})}
    for client, path in ((fetcher(), "/a"), (fetcher("127.0.0.1"), "/away")):
        with pytest.raises(HarvestError, match="not allowed"):
            client.get(site.url + path)
    assert site.served == [("/away", 302)]
    assert fetcher("127.0.0.1", allowed_hosts=["LOCALHOST"]).get(f"{site.url}/away").content == b"A"


def test_a_name_is_looked_up_once_so_the_checked_address_is_the_one_connected_to(site, monkeypatch):
    real, asked = socket.getaddrinfo, []
    monkeypatch.setattr(
        socket, "getaddrinfo", lambda host, *rest, **more: asked.append(host) or real("127.0.0.1", *rest, **more)
    )
    site.files["/a"] = lambda request: request.headers["Host"].encode()
    assert fetcher("site.test").get(f"http://site.test:{site.server_port}/a").content.startswith(b"site.test:")
    assert asked == ["site.test", "127.0.0.1"]


def test_https_checks_the_certificate_against_the_name(tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("localhost").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    with running_site(context) as site:
        site.files["/a"] = b"A"
        assert fetcher("localhost").get(f"https://localhost:{site.server_port}/a").content == b"A"
        with pytest.raises(HarvestError, match="certificate"):
            fetcher("127.0.0.1").get(f"{site.url}/a")


def test_failures_are_retried_with_longer_pauses_and_retry_after_is_kept(site, monkeypatch):
    answers, pauses = [500, (503, {"Retry-After": "7"}), b"A"], []
    site.files["/a"] = lambda _: answers.pop(0)
    monkeypatch.setattr(time, "sleep", pauses.append)
    assert fetcher("127.0.0.1", retries=2).get(f"{site.url}/a").content == b"A"
    assert [pause for pause in pauses if pause] == [0.5, 1, pytest.approx(7, abs=3)]


def drip(request):
    request.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
    while not request.server.ended.wait(0.01):
        request.wfile.write(b" ")


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (404, "404 Not Found"),
        ((302, {"Location": "/a"}), "redirects more than"),
        ((302, {"Location": "file:///etc/hosts"}), "no http or https"),
        ((gzip.compress(bytes(3_000_000)), {"Content-Encoding": "gzip"}), "larger than the limit"),
        ((b"short", {"Content-Length": 99}), "connection failed"),
        ((429, {"Retry-After": "3600"}), "pause of 3600"),
        (drip, "timed out"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_answer_is_an_error_with_its_cause(site, monkeypatch, answer, said):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 2**20)
    site.files["/a"] = answer
    with pytest.raises(HarvestError, match=said):
        fetcher("127.0.0.1", timeout=0.1 if answer is drip else 10).get(f"{site.url}/a")

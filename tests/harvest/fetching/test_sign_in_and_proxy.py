import base64
import socket
import ssl
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
import trustme

from mock_catalogues import with_status
from mock_site import running_site
from pygeoportal.errors import ConfigurationError, HarvestError
from pygeoportal.harvest.fetching.addresses import is_local_name, is_same_server, web_url
from pygeoportal.harvest.fetching.credentials import Credentials
from pygeoportal.harvest.fetching.fetcher import Fetcher
from pygeoportal.settings import Settings
from pygeoportal.settings.harvester import HarvesterSettings
from support import iso

SECRET = "s3cret/wörd"
BASIC = "Basic " + base64.b64encode(f"ana:{SECRET}".encode()).decode()


def fetcher(*trusted, **settings):
    return Fetcher(HarvesterSettings(retries=0, **settings), trusted)


class _Proxy(BaseHTTPRequestHandler):
    """Leads every name to loopback."""

    def do_GET(self):
        self.server.asked.append((self.path, self.headers.get("Proxy-Authorization")))
        url = urlsplit(self.path)
        with socket.create_connection(("127.0.0.1", url.port)) as onward:
            onward.sendall(f"GET {url.path} HTTP/1.0\r\n\r\n".encode())
            self.wfile.write(onward.makefile("rb").read())

    def do_CONNECT(self):
        self.server.asked.append((self.path, self.headers.get("Proxy-Authorization")))
        with socket.create_connection(("127.0.0.1", int(self.path.rpartition(":")[2]))) as onward:
            self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
            threading.Thread(target=_relay, args=(self.connection, onward), daemon=True).start()
            _relay(onward, self.connection)


def _relay(source, target):
    with suppress(OSError):
        while data := source.recv(2**16):
            target.sendall(data)


@pytest.fixture
def proxy(monkeypatch):
    def look_up(host, *rest, **more):
        if host not in ("127.0.0.1", "localhost"):
            raise socket.gaierror("no names are known behind this proxy")
        return real(host, *rest, **more)

    real = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    with ThreadingHTTPServer(("127.0.0.1", 0), _Proxy) as server:
        server.asked, server.url = [], f"http://bo:p%40ss@127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def private_site(tmp_path):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1", "site.example").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with running_site(context) as site:
        site.files["/a"], site.authority = b"A", tmp_path / "ca.pem"
        yield site


@pytest.mark.parametrize(
    ("credentials", "header"), [(Credentials("ana", SECRET), BASIC), (Credentials(token="t0ken"), "Bearer t0ken")]
)
def test_credentials_reach_their_own_server_and_no_other_after_a_redirect(site, harvest, credentials, header):
    def guarded(answer):
        return lambda request: answer if request.headers.get("Authorization") == header else 401

    with running_site() as other:
        other.files["/b.xml"], seen = lambda request: seen.append(dict(request.headers)) or iso("b"), []
        site.files = {"/a.xml": guarded(iso("a")), "/b.xml": guarded((302, {"Location": f"{other.url}/b.xml"}))}
        assert "give the site one" in harvest(f"{site.url}/?open").text()
        assert harvest(f"{site.url}/", credentials=credentials).run.counts == {"added": 2}
    assert seen and not any("Authorization" in headers for headers in seen)


def test_only_a_move_up_to_https_stays_the_same_server():
    pairs = {
        "http://a.org https://A.org/x": True,
        "https://a.org http://a.org": False,
        "http://a.org http://b.a.org": False,
    }
    assert {pair: is_same_server(*map(web_url, pair.split())) for pair in pairs} == pairs


def test_secrets_appear_in_no_report_log_or_mail_even_if_the_site_repeats_them(site, harvest, harvester, smtp, run):
    report = (
        f"<ExceptionReport><Exception><ExceptionText>{SECRET} {BASIC}</ExceptionText></Exception></ExceptionReport>"
    )
    site.files["/csw"] = report.encode()
    url, credentials = f"{site.url}/csw?api_key=k3y", Credentials("ana", SECRET)
    text = harvest(url, "csw", contacts="a@example.org", credentials=credentials).text()
    text += smtp.messages[0][1].get_content() + repr(harvester.sites.get(1).credentials)
    text += str(run("harvest", "log")) + str(run("harvest", "list"))
    assert "reports: ***" in text and not any(secret in text for secret in (SECRET, BASIC[6:], "k3y"))


@pytest.mark.parametrize("status", [302, 403])
def test_a_session_cookie_comes_back_to_its_own_host_alone(site, status):
    def door(request):
        cookie = request.headers.get("Cookie")
        return cookie.encode() if cookie else (status, {"Set-Cookie": "session=1; Path=/", "Location": "/a"})

    site.files = {"/a": door, "/b": lambda request: request.headers.get("Cookie", "none").encode()}
    client = fetcher("127.0.0.1", "localhost")
    assert client.get(f"{site.url}/a").content == client.get(f"{site.url}/b").content == b"session=1"
    assert client.get(f"http://localhost:{site.server_port}/b").content == b"none"


def test_a_certificate_error_says_how_to_trust_a_private_authority(private_site):
    with pytest.raises(HarvestError, match="certificate is not trusted") as raised:
        fetcher("127.0.0.1").get(f"{private_site.url}/a")
    assert "harvester.ca_file" in raised.value.advice
    assert fetcher("127.0.0.1", ca_file=private_site.authority).get(f"{private_site.url}/a").content == b"A"


def test_http_and_https_go_through_the_proxy_with_its_password(site, private_site, proxy):
    site.files["/a"], client = b"A", fetcher(proxy=proxy.url, ca_file=private_site.authority)
    plain, secure = f"http://site.example:{site.server_port}/a", f"site.example:{private_site.server_port}"
    assert [client.get(url).content for url in (plain, f"https://{secure}/a")] == [b"A", b"A"]
    assert proxy.asked == [(target, "Basic " + base64.b64encode(b"bo:p@ss").decode()) for target in (plain, secure)]


def test_the_address_rule_holds_through_the_proxy_and_direct_hosts_go_past_it(site, proxy):
    site.files["/a"] = b"A"
    for host in ("127.0.0.1", "localhost", "wiki", "wiki.internal"):
        with pytest.raises(HarvestError, match="not allowed"):
            fetcher(proxy=proxy.url).get(f"http://{host}:{site.server_port}/a")
    assert fetcher("127.0.0.1", proxy=proxy.url, direct_hosts=["127.0.0.1"]).get(f"{site.url}/a").content == b"A"
    assert proxy.asked == [] and is_local_name("0x7f.1") and not is_local_name("example.org.")


def test_a_faulty_proxy_setting_is_not_quoted(tmp_path):
    (tmp_path / "config.yml").write_text("harvester: {proxy: 'socks5://bo:hunter2@proxy.example.org'}")
    with pytest.raises(ConfigurationError, match="proxy") as raised:
        Settings.read(tmp_path / "config.yml")
    assert "hunter2" not in str(raised.value)


def test_the_start_of_a_refusal_can_be_read(site):
    site.files["/a"] = lambda request: with_status(request, 422, b"why")
    with pytest.raises(HarvestError) as raised:
        fetcher("127.0.0.1").get(f"{site.url}/a")
    assert raised.value.answer.content == b"why"

"""One request and its answer, over a connection to an address that is allowed, or through the proxy."""

import http.client
import socket
import ssl
import threading
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import cached_property
from urllib.parse import unquote

from urllib3 import BaseHTTPResponse
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError
from urllib3.util import Url, create_urllib3_context, make_headers, parse_url

from pygeoportal import limits
from pygeoportal.errors import HarvestError
from pygeoportal.harvest.fetching.addresses import host_of, is_local_name, is_public, port_of, web_url
from pygeoportal.harvest.fetching.answers import SUCCESS, Answer, TooLargeError
from pygeoportal.settings.harvester import HarvesterSettings

CHECK_SERVER = "Check that the server is up and can be reached from the internet. It is tried again at the next run."
_TRUST = (
    "If a private authority signed it, name that authority's PEM file in harvester.ca_file. "
    "Otherwise the site's keepers must mend it."
)
# The whole of an answer may take this many times as long as a pause in it.
_PATIENCE = 10
# How much is read of an answer that is no success.
_COMPLAINT_BYTES = 2**18
_CHUNK = 2**16


class PassingError(HarvestError):
    """It may go better a little later."""


class Connector:
    def __init__(self, settings: HarvesterSettings, trusted_hosts: Iterable[str]) -> None:
        self._settings = settings
        self._allowed = {host.strip("[]").lower() for host in (*settings.allowed_hosts, *trusted_hosts)}
        self._direct = {host.strip("[]").lower() for host in settings.direct_hosts}
        self._proxy = parse_url(settings.proxy) if settings.proxy else None
        self._cleared_for_proxy: set[str] = set()

    def exchange(self, text: str, body: bytes | None, headers: dict[str, str]) -> Answer:
        url, expired = web_url(text), threading.Event()
        proxy = None if host_of(url) in self._direct else self._proxy
        try:
            # The copy outlives the wrapping in TLS, so the deadline can always cut the connection.
            with closing(self._connect(url, proxy)) as connected, closing(connected.dup()) as handle:
                deadline = threading.Timer(self._settings.timeout * _PATIENCE, _cut, (handle, expired))
                deadline.daemon = True
                deadline.start()
                try:
                    answer = self._ask(connected, url, proxy, body, headers)
                finally:
                    deadline.cancel()
            if expired.is_set():
                raise TimeoutError
            return answer
        except ssl.SSLCertVerificationError as error:
            raise HarvestError(f"its certificate is not trusted: {error.verify_message}", _TRUST, text) from error
        except (OSError, HTTPError, http.client.HTTPException, ValueError, zlib.error) as error:
            if expired.is_set() or isinstance(error, TimeoutError) or "timed out" in str(error):
                raise PassingError("the server timed out", CHECK_SERVER, text) from error
            way = f" through the proxy {proxy.netloc}" if proxy else ""
            cause = f"the connection{way} failed: {getattr(error, 'strerror', None) or error}"
            raise PassingError(cause, CHECK_SERVER, text) from error

    def _connect(self, url: Url, proxy: Url | None) -> socket.socket:
        if proxy:
            self._clear_for_proxy(url)
            return socket.create_connection((host_of(proxy), port_of(proxy)), self._settings.timeout)
        # The name is looked up once, and only the addresses that were checked are connected to.
        addresses = self._checked_addresses(url)
        for address in addresses[:-1][:3]:
            with suppress(OSError):
                return socket.create_connection((address, port_of(url)), self._settings.timeout)
        return socket.create_connection((addresses[-1], port_of(url)), self._settings.timeout)

    def _checked_addresses(self, url: Url) -> list[str]:
        found = socket.getaddrinfo(host_of(url), port_of(url), type=socket.SOCK_STREAM)
        addresses = [str(one[4][0]) for one in found]
        if host_of(url) not in self._allowed and not all(map(is_public, addresses)):
            raise _not_allowed(url)
        return addresses

    def _clear_for_proxy(self, url: Url) -> None:
        """Behind a proxy, outside names often cannot be looked up here; they are then judged by their form."""
        if (host := host_of(url)) in self._allowed or host in self._cleared_for_proxy:
            return
        try:
            self._checked_addresses(url)
        except socket.gaierror:
            if is_local_name(host):
                raise _not_allowed(url) from None
            self._cleared_for_proxy.add(host)

    @cached_property
    def _tls(self) -> ssl.SSLContext:
        context = create_urllib3_context()
        context.load_default_certs()
        if self._settings.ca_file:
            try:
                context.load_verify_locations(self._settings.ca_file)
            except OSError as error:
                cause = f"harvester.ca_file holds no certificates that can be read: {error.strerror}"
                raise HarvestError(cause, "Give a file in the PEM form.") from error
        return context

    def _ask(
        self, connected: socket.socket, url: Url, proxy: Url | None, body: bytes | None, headers: dict[str, str]
    ) -> Answer:
        host, port = (host_of(proxy), port_of(proxy)) if proxy else (host_of(url), url.port)
        timeout, target = self._settings.timeout, url.request_uri
        for_proxy = make_headers(proxy_basic_auth=unquote(proxy.auth)) if proxy and proxy.auth else {}
        connection: HTTPConnection
        if url.scheme == "https":
            connection = HTTPSConnection(host, port, timeout=timeout, ssl_context=self._tls)
            if proxy:
                connection.set_tunnel(url.host or "", port_of(url), for_proxy)
        else:
            connection = HTTPConnection(host, port, timeout=timeout)
            target, headers = (url._replace(fragment=None).url, headers | for_proxy) if proxy else (target, headers)
        with closing(connection):
            # Left to itself, urllib3 would look the name up again.
            connection._new_conn = lambda: connected  # type: ignore[method-assign]
            connection.request("GET" if body is None else "POST", target, body, headers, preload_content=False)
            with closing(connection.getresponse()) as response:
                return _read(response, url.url)


def _not_allowed(url: Url) -> HarvestError:
    advice = "Use a public address, or ask the administrator to list the host in harvester.allowed_hosts."
    cause = f"{host_of(url)} is not allowed: it is a loopback, private or link-local address"
    return HarvestError(cause, advice, url.url)


def _cut(connection: socket.socket, expired: threading.Event) -> None:
    expired.set()
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)


def _read(response: BaseHTTPResponse, url: str) -> Answer:
    headers, content = response.headers, bytearray()
    is_packed = "gzip" in headers.get("Content-Encoding", "").lower()
    chunks: Iterable[bytes] = response.stream(_CHUNK, decode_content=not is_packed)
    chunks = _unpacked(chunks) if is_packed else chunks
    if response.status in SUCCESS:
        for chunk in chunks:
            content += chunk
            if len(content) > limits.DOCUMENT_BYTES:
                cause = f"it is larger than the limit of {limits.DOCUMENT_BYTES // 2**20} MiB"
                raise TooLargeError(cause, "Make the document smaller.", url)
    elif response.status >= 400:
        with suppress(OSError, HTTPError, http.client.HTTPException, zlib.error):
            for chunk in chunks:
                if len(content := content + chunk) > _COMPLAINT_BYTES:
                    break
    is_framed = is_packed or "Content-Length" in headers or "chunked" in headers.get("Transfer-Encoding", "").lower()
    return Answer(url, response.status, headers, bytes(content), is_framed)


def _unpacked(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """urllib3 takes gzip that is cut short for whole."""
    unpacker = zlib.decompressobj(wbits=31)
    for rest in chunks:
        while rest:
            if unpacker.eof:
                # Another member follows, or some padding.
                if not rest.startswith(b"\x1f"):
                    return
                unpacker = zlib.decompressobj(wbits=31)
            yield unpacker.decompress(rest, 16 * _CHUNK)
            rest = unpacker.unused_data if unpacker.eof else unpacker.unconsumed_tail
    yield unpacker.flush()
    if not unpacker.eof:
        raise zlib.error("the answer was cut short")

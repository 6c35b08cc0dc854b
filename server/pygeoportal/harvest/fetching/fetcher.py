"""Fetching over HTTP, within limits, and only from addresses that are allowed."""

import http.client
import socket
import threading
import time
from collections.abc import Iterable, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode, urljoin, urlsplit

from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError, InvalidHeader
from urllib3.util import Retry, Url

from pygeoportal import __version__, limits
from pygeoportal.errors import HarvestError
from pygeoportal.harvest.fetching.addresses import host_of, is_public, web_url
from pygeoportal.settings.harvester import HarvesterSettings

_HEADERS = {"User-Agent": f"pygeoportal/{__version__}", "Accept-Encoding": "gzip", "Accept": "*/*"}
_PASSING = (408, 429, 500, 502, 503, 504)
_GONE = (404, 410)
_REDIRECTS = (301, 302, 303, 307, 308)
_CHECK_SERVER = "Check that the server is up and can be reached from the internet. It is tried again at the next run."
# The whole of an answer may take this many times as long as a pause in it.
_PATIENCE = 10


@dataclass(frozen=True)
class Answer:
    # After any redirects.
    url: str
    status: int
    headers: Mapping[str, str]
    content: bytes


class GoneError(HarvestError):
    """The server says that there is no such thing."""


class _PassingError(HarvestError):
    """It may go better a little later."""


def with_parameters(url: str, **parameters: object) -> str:
    """A URL with these parameters, in place of any that it has by those names in any case. None removes one."""
    parts, replaced = urlsplit(url), {name.lower() for name in parameters}
    kept = [pair for pair in parse_qsl(parts.query, keep_blank_values=True) if pair[0].lower() not in replaced]
    given = [pair for pair in parameters.items() if pair[1] is not None]
    return parts._replace(query=urlencode([*kept, *given]), fragment="").geturl()


class Fetcher:
    def __init__(self, settings: HarvesterSettings, trusted_hosts: Iterable[str] = ()) -> None:
        self._settings = settings
        self._allowed = {host.strip("[]").lower() for host in (*settings.allowed_hosts, *trusted_hosts)}
        # When a server asks for a pause, all threads keep it.
        self._quiet_until = 0.0

    def get(self, url: str, headers: Mapping[str, str] | None = None) -> Answer:
        """An answer with status 200, or 304 to a conditional request. Raises HarvestError."""
        return self._with_retries(url, None, headers or {})

    def post(self, url: str, xml: bytes) -> Answer:
        return self._with_retries(url, xml, {"Content-Type": "application/xml"})

    def _with_retries(self, url: str, body: bytes | None, headers: Mapping[str, str]) -> Answer:
        for attempt in range(self._settings.retries):
            with suppress(_PassingError):
                return self._following_redirects(url, body, headers)
            time.sleep(0.5 * 2**attempt)
        return self._following_redirects(url, body, headers)

    def _following_redirects(self, url: str, body: bytes | None, headers: Mapping[str, str]) -> Answer:
        for _ in range(limits.REDIRECTS + 1):
            time.sleep(max(0, self._quiet_until - time.monotonic()))
            answer = self._exchange(url, body, headers)
            if answer.status == 200 or (answer.status == 304 and body is None and headers):
                return answer
            if answer.status not in _REDIRECTS or "Location" not in answer.headers:
                raise self._refusal(answer)
            with suppress(ValueError):
                url, body = urljoin(url, answer.headers["Location"]), None if answer.status == 303 else body
        raise HarvestError(
            f"it redirects more than the limit of {limits.REDIRECTS} times", "Give the final address.", url
        )

    def _refusal(self, answer: Answer) -> HarvestError:
        cause = f"the server answered {answer.status} {http.client.responses.get(answer.status, '')}".strip()
        if answer.status not in _PASSING:
            kind = GoneError if answer.status in _GONE else HarvestError
            return kind(cause, "Check the address, and that it can be read without signing in.", answer.url)
        with suppress(InvalidHeader):
            pause = Retry().parse_retry_after(answer.headers.get("Retry-After", "0"))
            if pause > limits.RETRY_SECONDS:
                return HarvestError(f"{cause}, and asks for a pause of {pause:.0f} seconds", _CHECK_SERVER, answer.url)
            self._quiet_until = max(self._quiet_until, time.monotonic() + pause)
        return _PassingError(cause, _CHECK_SERVER, answer.url)

    def _exchange(self, text: str, body: bytes | None, headers: Mapping[str, str]) -> Answer:
        url, timeout = web_url(text), self._settings.timeout
        expired = threading.Event()
        try:
            # The copy outlives the wrapping in TLS, so the deadline can always cut the connection.
            with closing(self._connect(url, text)) as connected, closing(connected.dup()) as handle:
                deadline = threading.Timer(timeout * _PATIENCE, _cut, (handle, expired))
                deadline.daemon = True
                deadline.start()
                try:
                    answer = _ask(connected, url, body, {**_HEADERS, **headers}, timeout)
                finally:
                    deadline.cancel()
            if expired.is_set():
                raise TimeoutError
            return answer
        except (OSError, HTTPError, http.client.HTTPException, ValueError) as error:
            late = expired.is_set() or isinstance(error, TimeoutError) or "timed out" in str(error)
            cause = (
                "the server timed out"
                if late
                else f"the connection failed: {getattr(error, 'strerror', None) or error}"
            )
            raise _PassingError(cause, _CHECK_SERVER, text) from error

    def _connect(self, url: Url, text: str) -> socket.socket:
        """The name is looked up once, and only the addresses that were checked are connected to."""
        host, port = host_of(url), url.port or (443 if url.scheme == "https" else 80)
        addresses = [str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]
        if host not in self._allowed and not all(map(is_public, addresses)):
            advice = "Use a public address, or ask the administrator to list the host in harvester.allowed_hosts."
            raise HarvestError(f"{host} is not allowed: it is a loopback, private or link-local address", advice, text)
        for address in addresses[:-1][:3]:
            with suppress(OSError):
                return socket.create_connection((address, port), self._settings.timeout)
        return socket.create_connection((addresses[-1], port), self._settings.timeout)


def _cut(connection: socket.socket, expired: threading.Event) -> None:
    expired.set()
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)


def _ask(connected: socket.socket, url: Url, body: bytes | None, headers: dict[str, str], timeout: float) -> Answer:
    kind = HTTPSConnection if url.scheme == "https" else HTTPConnection
    with closing(kind(host_of(url), url.port, timeout=timeout)) as connection:
        # Left to itself, urllib3 would look the name up again.
        connection._new_conn = lambda: connected  # type: ignore[method-assign]
        connection.request("GET" if body is None else "POST", url.request_uri, body, headers, preload_content=False)
        with closing(connection.getresponse()) as response:
            content = bytearray()
            for chunk in response.stream(2**16) if response.status == 200 else ():
                content += chunk
                if len(content) > limits.DOCUMENT_BYTES:
                    cause = f"it is larger than the limit of {limits.DOCUMENT_BYTES // 2**20} MiB"
                    raise HarvestError(cause, "Make the document smaller.", url.url)
            return Answer(url.url, response.status, response.headers, bytes(content))

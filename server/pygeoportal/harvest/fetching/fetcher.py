"""Fetching over HTTP for one site: its sign-in and cookies, redirects, and further tries."""

import http.client
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.cookiejar import CookieJar
from threading import local
from types import SimpleNamespace
from typing import Any, cast
from urllib.parse import parse_qsl, urlencode, urljoin, urlsplit
from urllib.request import Request

from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

from pygeoportal import __version__, limits
from pygeoportal.errors import HarvestError
from pygeoportal.harvest.fetching.addresses import is_same_server, web_url
from pygeoportal.harvest.fetching.answers import SUCCESS, Answer, GoneError, StatusError
from pygeoportal.harvest.fetching.connections import CHECK_SERVER, Connector, PassingError
from pygeoportal.settings.harvester import HarvesterSettings

_HEADERS = {"User-Agent": f"pygeoportal/{__version__}", "Accept-Encoding": "gzip", "Accept": "*/*"}
_PASSING = (408, 429, 500, 502, 503, 504)
_GONE = (404, 410)
_CLOSED = (401, 403)
_REDIRECTS = (301, 302, 303, 307, 308)


@dataclass(frozen=True)
class SignIn:
    """Headers that go to one server alone."""

    url: str = ""
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)

    def headers_for(self, url: str) -> Mapping[str, str]:
        return self.headers if self.headers and is_same_server(web_url(self.url), web_url(url)) else {}


class _PassingStatusError(PassingError, StatusError):
    pass


def with_parameters(url: str, **parameters: object) -> str:
    """A URL with these parameters, in place of any that it has by those names in any case. None removes one."""
    parts, replaced = urlsplit(url), {name.lower() for name in parameters}
    kept = [pair for pair in parse_qsl(parts.query, keep_blank_values=True) if pair[0].lower() not in replaced]
    given = [pair for pair in parameters.items() if pair[1] is not None]
    return parts._replace(query=urlencode([*kept, *given]), fragment="").geturl()


class Fetcher:
    def __init__(
        self, settings: HarvesterSettings, trusted_hosts: Iterable[str] = (), sign_in: SignIn | None = None
    ) -> None:
        self._settings, self._connector = settings, Connector(settings, trusted_hosts)
        self._sign_in, self._cookies, self._thread = sign_in or SignIn(), CookieJar(), local()
        # When a server asks for a pause, all threads keep it.
        self._quiet_until = 0.0
        # Where the first request that succeeded ended up.
        self.landing = ""

    def get(self, url: str, headers: Mapping[str, str] | None = None) -> Answer:
        """An answer with status 200, or 304 to a conditional request. Raises HarvestError."""
        return self._with_retries(url, None, headers or {})

    def post(self, url: str, xml: bytes, headers: Mapping[str, str] | None = None) -> Answer:
        """The body may be of another type, if the headers say so."""
        return self._with_retries(url, xml, {"Content-Type": "application/xml", **(headers or {})})

    @contextmanager
    def without_retries(self) -> Iterator[None]:
        """For requests of this thread that are expected to fail."""
        self._thread.retries = 0
        try:
            yield
        finally:
            del self._thread.retries

    def _with_retries(self, url: str, body: bytes | None, headers: Mapping[str, str]) -> Answer:
        for attempt in range(getattr(self._thread, "retries", self._settings.retries)):
            with suppress(PassingError):
                return self._following_redirects(url, body, headers)
            time.sleep(0.5 * 2**attempt)
        return self._following_redirects(url, body, headers)

    def _following_redirects(self, url: str, body: bytes | None, headers: Mapping[str, str]) -> Answer:
        is_conditional = body is None and any(name.lower().startswith("if-") for name in headers)
        for _ in range(limits.REDIRECTS + 1):
            answer = self._exchange(url, body, headers)
            if answer.status in SUCCESS or (answer.status == 304 and is_conditional):
                self.landing = self.landing or answer.url
                return answer
            if answer.status not in _REDIRECTS or "Location" not in answer.headers:
                raise self._refusal(answer)
            with suppress(ValueError):
                url, body = urljoin(url, answer.headers["Location"]), None if answer.status == 303 else body
        raise HarvestError(
            f"it redirects more than the limit of {limits.REDIRECTS} times", "Give the final address.", url
        )

    def _exchange(self, url: str, body: bytes | None, headers: Mapping[str, str]) -> Answer:
        """A server may refuse a first request, and set the cookie that it wants to see."""
        for _ in range(2):
            time.sleep(max(0, self._quiet_until - time.monotonic()))
            self._cookies.add_cookie_header(request := Request(web_url(url).url))
            cookies = dict(request.header_items())
            all_headers = {**_HEADERS, **headers, **cookies, **self._sign_in.headers_for(url)}
            answer = self._connector.exchange(url, body, all_headers)
            self._cookies.extract_cookies(cast(Any, SimpleNamespace(info=lambda found=answer: found.headers)), request)
            if cookies or answer.status not in (400, *_CLOSED) or "Set-Cookie" not in answer.headers:
                break
        return answer

    def _refusal(self, answer: Answer) -> HarvestError:
        cause = f"the server answered {answer.status} {http.client.responses.get(answer.status, '')}".strip()
        if answer.status not in _PASSING:
            return (GoneError if answer.status in _GONE else StatusError)(cause, self._advice(answer), answer)
        with suppress(InvalidHeader):
            pause = Retry().parse_retry_after(answer.headers.get("Retry-After", "0"))
            if pause > limits.RETRY_SECONDS:
                return HarvestError(f"{cause}, and asks for a pause of {pause:.0f} seconds", CHECK_SERVER, answer.url)
            self._quiet_until = max(self._quiet_until, time.monotonic() + pause)
        return _PassingStatusError(cause, CHECK_SERVER, answer)

    def _advice(self, answer: Answer) -> str:
        if answer.status == 407:
            return "Give the proxy's user and password in harvester.proxy."
        if answer.status not in _CLOSED:
            return "Check the address."
        if self._sign_in.headers_for(answer.url):
            return "Check the site's password or token, and what it may read."
        if self._sign_in.headers:
            return "The password or token goes only to the server in the site's address. Register this one instead."
        return "If it needs a password or a token, give the site one, on its page or with `harvest change`."

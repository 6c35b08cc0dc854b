"""Asking an API for JSON, and reading its links."""

from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from pygeoportal.plugin import Answer, HarvestError, Source, resolved, with_parameters
from pygeoportal.plugin.data import objects_at, text_at, to_json
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.stac.objects import Json, relation_of

ACCEPT = "application/geo+json, application/json;q=0.9, */*;q=0.1"
# In a pasted address, these chose a page or its look. Any other, such as a key or a search, goes with every request.
_VIEW_PARAMETERS = ("f", "limit", "offset", "startindex", "page", "token", "next", "sortby", "fields", "properties")


@dataclass(frozen=True)
class Request:
    url: str
    # With one, it is a POST.
    body: Json | None = None
    headers: dict[str, str] = field(default_factory=dict)

    @property
    def parameters(self) -> Json:
        return dict(parse_qsl(urlsplit(self.url).query)) | (self.body or {})

    def changed(self, **parameters: Any) -> "Request":
        if self.body is None:
            return replace(self, url=with_parameters(self.url, **parameters))
        return replace(self, url=with_parameters(self.url, **dict.fromkeys(parameters)), body=self.body | parameters)

    def after(self, link: Json, base: str) -> "Request":
        """What a link in the answer to this request asks for."""
        is_merged, url = link.get("merge") is True, resolved(base, text_at(link, "href"))
        stated = {name: text_at(value) for one in objects_at(link, "headers") for name, value in one.items()}
        headers = (self.headers if is_merged else {}) | stated
        if text_at(link, "method").upper() != "POST":
            return Request(url, None, headers)
        body = next(iter(objects_at(link, "body")), {})
        earlier = self.parameters if self.body is None else self.body
        return Request(url, earlier | body if is_merged else body, headers)


class Client:
    """`form` is the value of `f` with which to ask, if any."""

    def __init__(self, source: Source, form: str = "") -> None:
        self.source, self.form = source, form
        given = parse_qsl(urlsplit(source.url).query)
        self._kept = [(name, value) for name, value in given if name.lower() not in _VIEW_PARAMETERS]

    def ask(self, request: Request) -> tuple[Json, Answer]:
        """Raises HarvestError."""
        url, present = request.url, request.parameters
        added = [*self._kept, *([("f", self.form)] if self.form else [])]
        if missing := [pair for pair in added if pair[0] not in present]:
            url += ("&" if "?" in url else "?") + urlencode(missing)
        headers, fetcher = {"Accept": ACCEPT, **request.headers}, self.source.fetcher
        if request.body is None:
            answer = fetcher.get(url, headers)
        else:
            answer = fetcher.post(url, to_json(request.body), headers | {"Content-Type": "application/json"})
        if not isinstance(value := self.source.parse_json(answer), dict):
            raise unexpected("JSON object", {}, answer)
        return value, answer

    def stated(self, value: Json, relation: str, base: str, usual: str) -> Request:
        """Behind a proxy, a server may state addresses under a name of its own; the usual path is then asked."""
        asked = (Request(base).after(link, base) for link in json_links(value, relation))
        return next((request for request in asked if self.source.is_inside(request.url)), Request(usual))


def json_links(value: Json, relation: str) -> list[Json]:
    """Those by GET come first."""
    links = [link for link in objects_at(value, "links") if relation_of(link) == relation and text_at(link, "href")]
    typed = ((link, text_at(link, "type").lower() or "json") for link in links)
    usable = [link for link, media_type in typed if "json" in media_type and "ld+json" not in media_type]
    return sorted(usable, key=lambda link: text_at(link, "method").upper() == "POST")


def bare(url: str) -> str:
    """Without its parameters and its last slash."""
    return url.partition("#")[0].partition("?")[0].rstrip("/")


def count_of(page: Json) -> int | None:
    text = text_at(page, "numberMatched") or text_at(page, "context", "matched")
    return int(text) if text.isdecimal() and len(text) < 19 else None


def unexpected(wanted: str, value: Json, answer: Answer) -> HarvestError:
    """For an answer with status 200 that is not what was asked for. It may say why."""
    paths = (("description",), ("detail",), ("message",), ("error",), ("error", "message"), ("code",))
    excuse = "" if "links" in value else next(filter(None, (text_at(value, *path) for path in paths)), "")
    cause = f"the answer is no {wanted}" + (f", and says {quoted(excuse, 200)}" if excuse else "")
    return HarvestError(cause, "Check that the address is of this kind of site.", answer.url)

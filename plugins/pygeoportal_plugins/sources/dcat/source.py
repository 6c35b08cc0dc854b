"""A DCAT feed in RDF/XML, Turtle or JSON-LD, or a data.json."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from urllib.parse import quote, urljoin

from pygeoportal.plugin import Answer, Finding, HarvestError, Item, Probe, Source, limits, resolved, with_parameters
from pygeoportal.plugin.time import timestamp
from pygeoportal_plugins.sources.dcat.pages import read_page
from pygeoportal_plugins.sources.dcat.walk import ACCEPT, Walk, has_tag_for_all_pages
from pygeoportal_plugins.sources.page_keys import without_scheme

_MEDIA_TYPES = ("application/rdf+xml", "text/turtle", "application/ld+json")
_USUAL_NAMES = ("catalog.rdf", "data.json")
_DAY_SECONDS = 86_400


class DcatFeed(Source):
    """The cursor is a conditional header, or for a feed with pages a day, its count and a digest of what is newer."""

    title = "DCAT feed"
    rank = 60

    def items(self) -> Iterator[Item]:
        name, _, value = self.cursor.partition(" ")
        answer = self.fetcher.get(self.url, {"Accept": ACCEPT} | ({name: value} if name.startswith("If-") else {}))
        first = None if answer.status == 304 else read_page(answer)
        if first is None or self._is_as_before(first.total, name, value):
            self.complete = False
            return
        # By the hash of each key, that of what tells its record from another with the same key.
        self._seen: dict[int, int] = {}
        self._contents: set[int] = set()
        self._catalogues, self._known = deque[tuple[str, int]](), {without_scheme(self.url)}
        self.total, walk = first.total, Walk(self, answer, first)
        yield from self._items_of(walk, 0)
        self.cursor = self._new_cursor(answer, walk)
        while self._catalogues:
            url, depth = self._catalogues.popleft()
            try:
                answer = self.fetcher.get(url, {"Accept": ACCEPT})
                yield from self._items_of(Walk(self, answer, read_page(answer)), depth)
            except HarvestError as error:
                self.unread[url], self.complete = error, False

    def _new_cursor(self, answer: Answer, walk: Walk) -> str:
        # What a feed only links to may change while the feed does not.
        if walk.has_links or self._catalogues or self.unread:
            return ""
        if walk.is_one_file or has_tag_for_all_pages(answer):
            return next((f"{name} {value}" for name, value in answer.conditions().items()), "")
        if not (self.total and walk.latest and (now := answer.time())):
            return ""
        # A day early, since CKAN refuses a zone and another server may assume its own.
        since = min(walk.latest, timestamp(int(now - _DAY_SECONDS) * 1000)[:10])
        recent = self._modified_since(since)
        if recent is None or not self._contents.issuperset(map(hash, recent)):
            return ""
        return f"{since} {_signature(self.total, recent)}"

    def _is_as_before(self, total: int | None, since: str, signature: str) -> bool:
        """Changes alone are never listed, since one data set that came would hide one that went."""
        if not (total and signature.startswith(f"{total}:")):
            return False
        recent = self._modified_since(since)
        return recent is not None and _signature(total, recent) == signature

    def _modified_since(self, day: str) -> list[bytes] | None:
        """None unless they fit on one page, as they do not where the parameter is ignored."""
        with suppress(HarvestError), self.fetcher.without_retries():
            page = read_page(self.fetcher.get(with_parameters(self.url, modified_since=day), {"Accept": ACCEPT}))
            contents = [part.content for part, _ in page.records if isinstance(part.content, bytes)]
            is_all = len(contents) == page.size == (page.total or 0) and not (page.next or page.may_be_cut)
            return contents if is_all else None
        return None

    def _items_of(self, walk: Walk, depth: int) -> Iterator[Item]:
        links, described = dict[str, None](), set[int]()
        for page in walk.pages():
            for part, iri in page.records:
                content, error = (part.content, "") if isinstance(part.content, bytes) else (None, str(part.content))
                self._contents.add(hash(content))
                if key := self._key(part.label, without_scheme(iri).encode() or content or b""):
                    url = f"{self.url.partition('#')[0]}#{quote(key, safe=':/')}"
                    yield Item(key, url, content, error=error, embedded=True, warnings=part.warnings)
            described.update(hash(iri.partition("#")[0]) for _, iri in page.records)
            links |= dict.fromkeys(page.links)
            for link in page.catalogues:
                self._note_catalogue(link, depth + 1)
        # One page may name what another describes.
        for link in (link for link in links if hash(link) not in described):
            if not self.is_inside(link):
                self.remarks.pass_over("data sets that are only named, with no address on this host", link)
            elif key := self._key(link, without_scheme(link).encode()):
                # Beside descriptions, a link may be only another name for one, such as GeoNetwork's search page.
                yield Item(key, link, optional=bool(described), accept=ACCEPT)

    def _key(self, label: str, mark: bytes) -> str:
        """Empty for a repeat. Another record under a known label gets a key too, so that the clash is reported."""
        key = without_scheme(label)
        if self._seen.get(hash(key), hash(mark)) != hash(mark):
            key = f"{key} {sha256(mark).hexdigest()[:12]}"
        if hash(key) in self._seen:
            self.remarks.pass_over("repeats of a data set", label)
            return ""
        self._seen[hash(key)] = hash(mark)
        return key

    def _note_catalogue(self, url: str, depth: int) -> None:
        if not self.is_inside(url):
            self.remarks.pass_over("catalogues on other hosts", url)
        elif without_scheme(url) not in self._known:
            if depth > limits.FOLDER_DEPTH:
                raise HarvestError(f"its catalogues are nested deeper than the limit of {limits.FOLDER_DEPTH}", "", url)
            if len(self._known) > limits.SITE_FOLDERS:
                raise HarvestError(f"it has more than the limit of {limits.SITE_FOLDERS:,} catalogues", "", url)
            self._known.add(without_scheme(url))
            self._catalogues.append((url, depth))

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        return _finding(probe)

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        if (probe.page is not None or probe.answer.status == 406) and (found := _finding(probe.at(probe.url, ACCEPT))):
            return found
        if probe.page is None:
            return None
        here, site = probe.answer.url, urljoin(probe.answer.url, "/")
        links = (link for link in probe.page.iter("link") if link.get("type") in _MEDIA_TYPES)
        stated = [url for link in links if (url := resolved(here, link.get("href", ""))).startswith(site)]
        folders = (here.partition("?")[0].rstrip("/") + "/", site)
        candidates = dict.fromkeys([*stated[:3], *(folder + name for folder in folders for name in _USUAL_NAMES)])
        return next(filter(None, (_finding(probe.at(url, ACCEPT), url) for url in candidates)), None)


def _signature(total: int, contents: list[bytes]) -> str:
    return f"{total}:{sha256(b''.join(sorted(contents))).hexdigest()[:24]}"


def _finding(probe: Probe, url: str = "") -> Finding | None:
    """One data set alone is a document, and no feed."""
    with suppress(HarvestError):
        if probe.answer.status == 200 and probe.data != []:
            page = read_page(probe.answer)
            count = page.total if page.next or page.catalogues else page.total or page.size
            return Finding(page.title, count, url) if page.is_catalogue or page.size > 1 or page.next else None
    return None

"""Walking a web folder."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from pygeoportal.plugin import (
    Answer,
    Finding,
    GoneError,
    HarvestError,
    Item,
    Probe,
    Source,
    StatusError,
    TooLargeError,
    limits,
    parse_page,
    resolved,
    xml,
)
from pygeoportal_plugins.sources.waf.links import Kind, is_sorting, is_web_page, kind_of, links_in, normalised

_SYSTEM = ".sysmeta.xml"
_CIRCLE = "Look for a link that leads in a circle."
_INDEX_TITLE = re.compile(r"\s*(index of|directory listing|\S+ - /)", re.I)
_NO_RECORDS = re.compile(r"(sitemap|rss|feed|atom|opensearch)[^/]*$", re.I)
_PAGE_START = re.compile(
    rb"\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype html|html|head|body|a|pre|ul|h1)\b", re.I | re.S
)
# Folders of years and months may list the same names as the one above, but not as three above.
_ECHOES = 3
_BUSY = (408, 429)
_INDEX_PAGE = re.compile(r"/(index|default)\.\w+$", re.I)


@dataclass(frozen=True)
class _Visit:
    url: str
    # For each folder above it, a hash of the names that it lists.
    above: tuple[int, ...] = ()


class WebFolder(Source):
    title = "Web folder"
    mixed = True
    rank = 90

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        if probe.page is None:
            return None
        is_index = _INDEX_TITLE.match(probe.page.findtext(".//title") or "")
        is_bare = probe.page.find(".//script") is None and probe.page.find(".//link") is None
        return Finding() if is_index else cls._with_documents(probe) if is_bare else None

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        if probe.page is None:
            return None
        top = normalised(resolved(probe.answer.url, "."))
        below = [url for url in links_in(probe.page, probe.answer.url) if normalised(url).startswith(top)]
        below = [url for url in below if kind_of(url) is Kind.FOLDER and normalised(url) != top]
        return next(filter(None, (cls._with_documents(probe.at(url)) for url in (probe.url, *below[:3]))), None)

    @staticmethod
    def _with_documents(probe: Probe) -> Finding | None:
        links = [] if probe.page is None else links_in(probe.page, probe.answer.url)
        return Finding() if any(kind_of(url) is Kind.XML and not _NO_RECORDS.search(url) for url in links) else None

    def items(self) -> Iterator[Item]:
        self._pending, self._seen, self._top = deque([_Visit(self.url)]), {normalised(self.url)}, ""
        # By normalised address. They wait for the last page, since a file's system metadata may be listed there.
        self._files: dict[str, str] = {}
        # The pages that list files or folders, without their queries.
        self._listings: set[str] = set()
        try:
            yield from self._walk()
        except HarvestError:
            yield from self._documents()
            raise
        yield from self._documents()

    def _walk(self) -> Iterator[Item]:
        """Gives the documents that had to be fetched to tell them from pages."""
        self._pages, queries = 0, self.paging()
        while self._pending and len(self._files) <= limits.SITE_DOCUMENTS:
            visit = self._pending.popleft()
            try:
                answer = self._whole(visit.url)
                if visit.url == self.url or kind_of(answer.url) is Kind.FOLDER or _is_page(answer):
                    self._note_listed(visit, answer, parse_page(answer))
                else:
                    yield Item(self._key(visit.url), visit.url, answer.content, optional=True)
            except HarvestError as error:
                self._note_failure(visit.url, error)
            if "?" in visit.url:
                queries.turn(visit.url, [visit.url])
            if self._pages > limits.SITE_FOLDERS:
                raise HarvestError(f"it has more than the limit of {limits.SITE_FOLDERS:,} folders", _CIRCLE, visit.url)
        if self._pending:
            raise HarvestError(f"it lists more than the limit of {limits.SITE_DOCUMENTS:,} documents", _CIRCLE)
        if self.unread:
            raise next(iter(self.unread.values()))

    def find(self, key: str) -> Item | None:
        return Item(key, key if re.match("https?://", key, re.I) else self._top + key)

    def _whole(self, url: str) -> Answer:
        """A page that states no length and has no end tag may have been cut short, unless it comes so again."""
        answer = self.fetcher.get(url)
        is_doubtful = not answer.is_framed and b"</html>" not in answer.content[-2000:].lower()
        if is_doubtful and self.fetcher.get(url).content != answer.content:
            raise HarvestError("the page seems to be cut short", "It is tried again at the next run.", url)
        return answer

    def _note_failure(self, url: str, error: HarvestError) -> None:
        """One closed folder must not hide the others. A dead link to something else hides nothing."""
        is_refused = isinstance(error, StatusError) and error.answer.status < 500 and error.answer.status not in _BUSY
        is_listing = _INDEX_PAGE.search(place := _without_query(url)) or place in self._listings
        is_closed = is_refused and is_web_page(url) and not is_listing
        is_folder = url == self.url or kind_of(url) is Kind.FOLDER
        if not is_folder and (is_closed or isinstance(error, GoneError | TooLargeError)):
            self.remarks.pass_over("links that cannot be read", url)
        else:
            self.unread[url] = error

    def _note_listed(self, visit: _Visit, answer: Answer, page: xml.Element) -> None:
        self._top = self._top or resolved(answer.url, ".")
        if visit.url != self.url and not self._is_below(answer.url):
            self.remarks.pass_over("links that lead out of the folder", visit.url)
            return
        self._seen.add(normalised(answer.url))
        links, here = links_in(page, answer.url), normalised(resolved(answer.url, "."))
        names = hash(frozenset(url.removeprefix(here) for url in map(normalised, links) if url.startswith(here)))
        above = (*visit.above, names) if kind_of(answer.url) is Kind.FOLDER else visit.above
        if above.count(names) > _ECHOES:
            raise HarvestError("the folder repeats those above it", _CIRCLE, visit.url)
        new = {
            key: url for url in reversed(links) if (key := normalised(url)) not in self._seen and not is_sorting(url)
        }
        self._seen |= new.keys()
        files = {key: url for key, url in new.items() if kind_of(url) is Kind.XML or self._is_candidate(url)}
        self._files |= files
        # Or a calendar, or the whole web site around the folder, would be walked.
        leads_on = bool(files) or kind_of(answer.url) is Kind.FOLDER or visit.url == self.url
        if leads_on:
            self._listings.add(_without_query(answer.url))
        # A page of a long listing may happen to hold only data files.
        has_data = any(kind_of(url) is Kind.OTHER_FILE and self._is_below(url) for url in new.values())
        for url in sorted(set(new.values()) - set(files.values())):
            self._follow(url, above, leads_on or (has_data and _without_query(url) in self._listings))

    def _follow(self, url: str, above: tuple[int, ...], leads_on: bool) -> None:
        kind, place, top = kind_of(url), normalised(url), normalised(self._top)
        if top.startswith(place.removesuffix("/") + "/"):
            return
        if not self._is_below(url):
            self.remarks.pass_over("links that lead out of the folder", url)
        elif kind is Kind.OTHER_FILE:
            self.remarks.pass_over("files of other types than metadata", url)
        elif kind is Kind.UNKNOWN and not leads_on:
            self.remarks.pass_over("links on pages that list no metadata", url)
        elif place.removeprefix(top).count("/") > limits.FOLDER_DEPTH:
            cause = f"its folders lie deeper than the limit of {limits.FOLDER_DEPTH}"
            self.unread[url] = HarvestError(cause, _CIRCLE, url)
        else:
            self._pages += 1
            self._pending.append(_Visit(url, above))

    def _documents(self) -> Iterator[Item]:
        """Each `NAME.sysmeta.xml` goes with its `NAME.xml`."""
        files = self._files
        documents = ((key, url) for key, url in files.items() if kind_of(url) is Kind.XML)
        paired = {url: beside for key, url in documents if (beside := files.get(key[:-4] + _SYSTEM))}
        for url in sorted(set(files.values()) - set(paired.values())):
            if kind_of(url) is Kind.XML:
                yield Item(self._key(url), url, system_url=paired.get(url, ""))
            elif normalised(url).rpartition(".")[0] + ".xml" in files:
                self.remarks.pass_over("other forms of an XML file beside them", url)
            else:
                yield Item(self._key(url), url, optional=True)

    def _key(self, url: str) -> str:
        """By its path within the folder, a file keeps its record if the site moves to https."""
        return url.removeprefix(self._top)

    def _is_below(self, url: str) -> bool:
        return normalised(url).startswith(normalised(self._top))

    def _is_candidate(self, url: str) -> bool:
        return kind_of(url) is Kind.CANDIDATE and self._is_below(url)


def _without_query(url: str) -> str:
    return normalised(url).partition("?")[0]


def _is_page(answer: Answer) -> bool:
    start = answer.content[:4000].removeprefix(b"\xef\xbb\xbf")
    return bool(_PAGE_START.match(start)) or (answer.media_type == "text/html" and not start.startswith(b"<?xml"))

"""A web site whose sitemap lists pages that describe data sets in schema.org."""

import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from urllib.parse import urljoin, urlsplit

from pygeoportal.plugin import Answer, Finding, HarvestError, Item, Probe, Source, limits
from pygeoportal_plugins.sources.page_keys import without_scheme
from pygeoportal_plugins.sources.sitemap.files import SitemapFile, read_sitemap

_NO_PAGE = re.compile(r"(?i)\.(?:pdf|jpe?g|png|gif|svg|webp|mp[34]|docx?|pptx?|xlsx?|css|js)$")
_ADVICE = "Have the sitemap corrected. What was listed is stored, and nothing is deleted."
_DAY_SECONDS = 86_400


class Sitemap(Source):
    title = "Sitemap"
    sets = "the start of the pages' paths, such as /dataset/"
    rank = 80

    def items(self) -> Iterator[Item]:
        answer, file = self._first()
        paging, pending, known = self.paging(), deque[tuple[str, int]](), {without_scheme(answer.url)}
        depth = 0
        while True:
            yield from self._pages(file, answer)
            paging.turn(answer.url, [*file.sitemaps, *(url for url, _ in file.pages)])
            for url in file.sitemaps:
                if not url or without_scheme(url) in known:
                    self.remarks.pass_over("sitemaps that are named twice, or with no address", url or answer.url)
                else:
                    known.add(without_scheme(url))
                    pending.append((url, depth + 1))
            if len(known) > limits.SITE_FOLDERS:
                raise HarvestError(f"it has more than the limit of {limits.SITE_FOLDERS:,} sitemaps", _ADVICE, self.url)
            if (following := self._next_readable(pending)) is None:
                return
            answer, file, depth = following

    def find(self, key: str) -> Item | None:
        url = f"{urlsplit(self.fetcher.landing or self.url).scheme}://{key}"
        return Item(key, url) if self._is_in_set(url) else None

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        return _finding(probe)

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        candidates = () if probe.page is None else _usual_places(probe.answer.url)
        return next(filter(None, (_finding(probe.at(url), url) for url in candidates)), None)

    def _first(self) -> tuple[Answer, SitemapFile]:
        answer = self.fetcher.get(self.url)
        try:
            return answer, read_sitemap(answer)
        except HarvestError:
            # A web page in the place of a sitemap is a server's excuse, and no home page.
            is_home = not re.search(r"(?i)sitemap|\.(?:xml|txt|gz)$", urlsplit(self.url).path)
            for url in _usual_places(answer.url) if is_home else ():
                with suppress(HarvestError):
                    return (answer := self.fetcher.get(url)), read_sitemap(answer)
            raise

    def _next_readable(self, pending: deque[tuple[str, int]]) -> tuple[Answer, SitemapFile, int] | None:
        while pending:
            url, depth = pending.popleft()
            try:
                if not self.is_inside(url):
                    raise HarvestError("this sitemap is on another host, and was not fetched", _ADVICE, url)
                if depth > limits.FOLDER_DEPTH:
                    raise HarvestError(f"sitemaps are nested beyond the limit of {limits.FOLDER_DEPTH}", _ADVICE, url)
                return (answer := self.fetcher.get(url)), read_sitemap(answer), depth
            except HarvestError as error:
                self.unread[url], self.complete = error, False
        return None

    def _pages(self, file: SitemapFile, answer: Answer) -> Iterator[Item]:
        now = answer.time() or datetime.now(UTC).timestamp()
        if file.may_be_cut:
            self.steady = False
            self.remarks.warn("the text came with no length, and may be cut short", answer.url)
        for url, lastmod in file.pages:
            if not self.is_inside(url):
                self.remarks.pass_over("entries with no address on this host", url or answer.url)
            elif not self._is_in_set(url):
                self.remarks.pass_over("pages outside the site's set", url)
            elif _is_other_file(url):
                self.remarks.pass_over("files that are no web pages", url)
            else:
                key = without_scheme(url)
                yield Item(key, url, stamp="" if _is_running(lastmod, now) else lastmod, identifier=key, optional=True)

    def _is_in_set(self, url: str) -> bool:
        return urlsplit(url).path.lstrip("/").startswith(self.selection.set.lstrip("/"))


def _is_other_file(url: str) -> bool:
    """The page of a data set may be named after its file, so one under such a heading is looked at."""
    path = urlsplit(url).path
    return bool(_NO_PAGE.search(path)) and not re.search(r"/(?:records?|datasets?)/[^/]+$", path)


def _is_running(lastmod: str, now: float) -> bool:
    """Whether the day or the second that it names may not be over, so that another change would not move it."""
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(lastmod)
        age = now - moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
        return -1 <= age <= 1 if "T" in lastmod else -_DAY_SECONDS < age < 1.5 * _DAY_SECONDS
    return False


def _usual_places(page: str) -> list[str]:
    """A site under a path has its own sitemap there, if it has one."""
    folder, root = page.partition("?")[0].rstrip("/") + "/", urljoin(page, "/")
    return list(dict.fromkeys(start + name for start in (folder, root) for name in ("robots.txt", "sitemap.xml")))


def _finding(probe: Probe, url: str = "") -> Finding | None:
    with suppress(HarvestError):
        if probe.answer.status == 200 and read_sitemap(probe.answer):
            return Finding(url=url)
    return None

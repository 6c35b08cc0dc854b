"""Going through the pages of one DCAT feed, and past those that fail."""

from collections.abc import Iterator
from urllib.parse import parse_qsl, urlsplit

from pygeoportal.plugin import Answer, GoneError, HarvestError, Source, StatusError, limits, with_parameters
from pygeoportal_plugins.sources.dcat.pages import Page, read_page

ACCEPT = "application/rdf+xml, text/turtle;q=0.9, application/ld+json;q=0.8, application/json;q=0.5, */*;q=0.1"
# How pygeoportal says that an ETag covers every page of its listing.
_ALL_PAGES = '"all-pages-'
# No server makes longer pages without linking them.
_LONGEST_UNLINKED = 1_000
_OFFSETS = ("offset", "start", "startindex", "skip")


def has_tag_for_all_pages(answer: Answer) -> bool:
    return _ALL_PAGES in answer.headers.get("ETag", "")


class Walk:
    def __init__(self, source: Source, answer: Answer, first: Page) -> None:
        self._source, self._answer, self._first, self._paging = source, answer, first, source.paging()
        self._visited, self._listed = {answer.url}, 0
        # Whether the first answer is certain to be the whole feed.
        self.is_one_file = not first.next
        self.has_links, self.latest = False, ""

    def pages(self) -> Iterator[Page]:
        url, page, has_moved, may_be_cut = self._answer.url, self._first, False, False
        while True:
            yield page
            self._paging.turn(url, _names(page), page.total)
            self._listed += page.size
            has_moved |= page.total not in (None, self._first.total)
            may_be_cut |= page.may_be_cut
            self.has_links |= bool(page.links)
            self.latest = max(self.latest, page.latest)
            if (following := self._after(url, page)) is None:
                break
            url, page = following
        self._judge(has_moved, may_be_cut)

    @property
    def _is_count_reached(self) -> bool:
        return self._first.total is not None and self._listed >= self._first.total

    def _after(self, url: str, page: Page) -> tuple[str, Page] | None:
        if not page.next:
            return self._unlinked(url, page)
        # Some feeds have a link on their last page too.
        if self._is_count_reached and (page.next in self._visited or not page.size):
            return None
        if not self._source.is_inside(page.next):
            advice = "Register the feed under that host, or have its links corrected. Nothing is deleted."
            raise HarvestError(f"its next page, {page.next}, is on another host", advice, url)
        return self._first_readable(page.next, page.size)

    def _first_readable(self, url: str, size: int) -> tuple[str, Page] | None:
        for failures in range(limits.FAILED_IN_A_ROW):
            try:
                return url, self._read(url)
            except HarvestError as error:
                if isinstance(error, GoneError) and (failures or self._is_count_reached):
                    return None
                self._source.unread[url] = error
                self._source.complete = self._source.steady = False
            self._listed += size
            if self._is_count_reached or not (url := _stepped(url, size)):
                break
        return None

    def _unlinked(self, url: str, page: Page) -> tuple[str, Page] | None:
        """CKAN's data.json comes in pages, and does not say so."""
        may_go_on = page.is_data_json and not self._first.next and 0 < page.size <= _LONGEST_UNLINKED
        if not may_go_on or self._is_count_reached or has_tag_for_all_pages(self._answer):
            return None
        url = _stepped(url, page.size) or with_parameters(url, page=2)
        try:
            following = self._read(url)
        except HarvestError as error:
            self.is_one_file = False
            if isinstance(error, StatusError) and error.answer.status in (400, 403, 404, 410, 422):
                return None
            return self._first_readable(url, page.size)
        # By labels, since a file that is made on request may have the time in every data set.
        is_same = _labels(following) in (_labels(page), _labels(self._first))
        self.is_one_file &= is_same
        return None if is_same else (url, following)

    def _read(self, url: str) -> Page:
        self._visited.add(url)
        return read_page(self._source.fetcher.get(url, {"Accept": ACCEPT}))

    def _judge(self, has_moved: bool, may_be_cut: bool) -> None:
        source, total, url = self._source, self._first.total, self._answer.url
        is_short = total is not None and self._paging.count < total
        if has_moved:
            source.steady = False
            source.remarks.warn("the feed changed while it was listed; the next run catches up", url)
        elif is_short:
            source.steady = False
            source.remarks.warn(f"the feed counts {total:,} records, but its pages gave {self._paging.count:,}", url)
        if may_be_cut and (is_short or total is None):
            source.complete = source.steady = False
            source.remarks.warn("the Turtle came with no length and may be cut short, so nothing is deleted", url)


def _names(page: Page) -> list[str]:
    contents = (part.content if isinstance(part.content, bytes) else part.label for part, _ in page.records)
    return [iri or str(hash(content)) for (_, iri), content in zip(page.records, contents, strict=True)] + page.links


def _labels(page: Page) -> set[str]:
    return {part.label for part, _ in page.records}


def _stepped(url: str, size: int) -> str:
    """The address of the page after this one, if its parameters show it."""
    for name, value in parse_qsl(urlsplit(url).query):
        step = 1 if name.lower() in ("page", "_page") else size if name.lower() in _OFFSETS else 0
        if step and value.isdecimal() and len(value) < 19:
            return with_parameters(url, **{name: int(value) + step})
    return ""

"""Listing a repository: all its records, and later its changes. Its address may name `metadataPrefix` and `set`."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from urllib.parse import parse_qsl, urlsplit

from pygeoportal.plugin import Finding, HarvestError, Item, Probe, Source, StatusError, resolved, with_parameters, xml
from pygeoportal_plugins.sources.oaipmh.repository import (
    MalformedError,
    OtherAnswerError,
    Page,
    ReportedError,
    Repository,
    address,
    header_of,
    identifier_of,
)

# Signs of the formats that we read, the richest first.
_PREFERRED = (
    "isotc211.org/2005/gmd",
    "iso/19115",
    "ecoinformatics.org/eml",
    "csdgm",
    "fgdc",
    "loc.gov/mods",
)
# Below the home page of Dataverse, OJS or Invenio, of DSpace, and of EPrints.
_USUAL_PATHS = ("oai", "oai2d", "oai/request", "server/oai/request", "cgi/oai2")
# A longer list is not walked in search of deletions while nothing has changed and its size is the same.
_SHORT_LIST = 1_000


class OaiPmh(Source):
    title = "OAI-PMH repository"
    sets = "a setSpec"
    rank = 60

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        return _identified(probe, probe.url) if probe.root_name == "OAI-PMH" else None

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        home = probe.answer.url.partition("?")[0].removesuffix("/") + "/"
        others = [resolved(home, path) for path in _USUAL_PATHS if probe.page is not None]
        return next(filter(None, (_identified(probe, url) for url in (probe.url, *others))), None)

    def items(self) -> Iterator[Item]:
        given, self._repository = dict(parse_qsl(urlsplit(self.url).query)), Repository(self)
        identity = self._repository.ask(verb="Identify").root
        self._follow_base_url(identity)
        self._prefix = given.get("metadataPrefix") or self._best_prefix()
        self._set = self.selection.set or given.get("set")
        since, prefix, size, *_ = [*self.cursor.split(" "), "", ""]
        self._size = int(size) if size.isdecimal() else None
        # A cursor of another format is of no use: every record has to come again.
        if since and prefix == self._prefix:
            yield from self._changes(since, xml.first_text(identity, "Identify/deletedRecord") == "persistent")
        else:
            yield from self._counted(self._records())
        started = xml.first_text(identity, "responseDate")
        if re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z", started):
            by_second = "hh" in xml.first_text(identity, "Identify/granularity")
            self.cursor = f"{started[:19] + 'Z' if by_second else started[:10]} {self._prefix} {self._size or ''}"

    def find(self, key: str) -> Item | None:
        try:
            page = self._repository.ask(verb="GetRecord", identifier=key, metadataPrefix=self._prefix)
        except ReportedError as error:
            if error.code in ("idDoesNotExist", "noRecordsMatch", "cannotDisseminateFormat"):
                return None
            raise
        sets = [name for entry in page.entries for name in xml.texts(header_of(entry), "setSpec")]
        has_left = self._set and sets and not any(f"{name}:".startswith(f"{self._set}:") for name in sets)
        return None if has_left else next(self._items_of([page]), None)

    def _follow_base_url(self, identity: xml.Element) -> None:
        """Only if the given address answers nothing but Identify; many state one that holds only behind a proxy."""
        stated = xml.first_text(identity, "Identify/baseURL")
        if stated and address(stated) != address(self.url):
            try:
                with self.fetcher.without_retries():
                    self._repository.ask(verb="ListMetadataFormats")
            except HarvestError as error:
                is_static = isinstance(error, OtherAnswerError)
                if is_static or (isinstance(error, StatusError) and error.answer.status in (404, 405)):
                    self._repository.url = stated

    def _best_prefix(self) -> str:
        formats = xml.find_all(self._repository.ask(verb="ListMetadataFormats").root, "*/metadataFormat")
        offered = (
            one for sign in _PREFERRED for one in formats if sign in xml.first_text(one, "metadataNamespace").lower()
        )
        return xml.first_text(next(offered, None), "metadataPrefix") or "oai_dc"

    def _pages(self, verb: str, since: str | None = None) -> Iterator[Page]:
        return self._repository.pages(verb, metadataPrefix=self._prefix, set=self._set, **{"from": since})

    def _records(self, since: str | None = None) -> Iterator[Page]:
        """A token cannot be narrowed. Past a page that fails, headers lead to the records one by one."""
        try:
            yield from self._pages("ListRecords", since)
        except HarvestError as error:
            if not _may_be_one_record(error):
                raise
            try:
                headers = self._headers(since)
            except HarvestError:
                raise error from None
            if headers is None:
                raise
            self.remarks.warn(f"a page of records failed, so the rest are fetched one by one: {error}", error.url)
            yield from headers

    def _headers(self, since: str | None = None) -> Iterator[Page] | None:
        """None where ListIdentifiers is of no use: stock pycsw repeats the first identifier of each page."""
        pages = self._pages("ListIdentifiers", since)
        if (first := next(pages, None)) is None:
            return pages
        return None if xml.find(first.root, "*/record") is not None else chain([first], pages)

    def _changes(self, since: str, tells_deletions: bool) -> Iterator[Item]:
        changed = 0
        try:
            for item in self._items_of(self._records(since)):
                changed += 1
                yield item
        except ReportedError as error:
            if changed or error.code != "badArgument":
                raise
            yield from self._counted(self._records())
            return
        if tells_deletions or (not changed and self._has_kept_its_size()):
            self.complete = False
        else:
            # Where deletions may go untold, only a whole listing shows them.
            yield from self._counted(self._headers() or self._records())

    def _has_kept_its_size(self) -> bool:
        if not self._size or self._size <= _SHORT_LIST:
            return False
        with suppress(HarvestError):
            first = next(self._pages("ListIdentifiers"), None)
            return first is not None and first.list_size == self._size
        return False

    def _counted(self, pages: Iterable[Page]) -> Iterator[Item]:
        """The items of a whole listing, checked against the size that it states."""
        seen, sizes = set[int](), set[int]()
        for page in pages:
            sizes.update(filter(None, [page.list_size]))
            self.total = max(sizes, default=None)
            for item in self._items_of([page]):
                seen.add(hash(item.key))
                yield item
        self._size = self.total if len(sizes) == 1 else None
        if self.total and len(seen) < min(sizes):
            self.steady = False
            self.remarks.warn(f"the site counts {min(sizes):,} records, but its pages gave only {len(seen):,}")

    def _items_of(self, pages: Iterable[Page]) -> Iterator[Item]:
        for page in pages:
            yield from map(self._item, page.entries)
            for name, fault in page.faults.items():
                yield Item(name, self._record_url(name), identifier=name, error=f"the record {name} is {fault}")

    def _item(self, entry: xml.Element) -> Item:
        header, metadata, identifier = header_of(entry), _document(entry), identifier_of(entry)
        if not identifier:
            self.steady = False
            return Item("#", self.url, error="a record's header has no identifier")
        content = None if metadata is None else xml.serialised(metadata)
        stamp, deleted = xml.first_text(header, "datestamp"), xml.attribute(header, "status") == "deleted"
        return Item(identifier, self._record_url(identifier), content, stamp, deleted, identifier)

    def _record_url(self, identifier: str) -> str:
        return address(self._repository.url, verb="GetRecord", identifier=identifier, metadataPrefix=self._prefix)


def _identified(probe: Probe, url: str) -> Finding | None:
    identity = xml.find(probe.at(address(url, verb="Identify")).root, "Identify")
    if identity is None:
        return None
    # A pasted request keeps what it selects, and loses the rest.
    base = with_parameters(url, verb=None, identifier=None, resumptionToken=None) if "verb=" in url else url
    return Finding(xml.first_text(identity, "repositoryName"), url=base)


def _may_be_one_record(error: HarvestError) -> bool:
    """A gateway tells of a server that broke or hung at a record by 502 or 504."""
    is_thrown = isinstance(error, StatusError) and error.answer.status in (500, 502, 504)
    return is_thrown or isinstance(error, MalformedError)


def _document(record: xml.Element) -> xml.Element | None:
    """The one child of `metadata`, or `metadata` itself where it holds Dublin Core terms with no root."""
    children = xml.find_all(record, "metadata/*")
    if any(xml.namespace(child).startswith("http://purl.org/dc/") and not len(child) for child in children):
        return xml.find(record, "metadata")
    return children[0] if children else None

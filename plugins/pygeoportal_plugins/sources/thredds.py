"""A THREDDS or Hyrax catalogue, and those that it refers to on the same host."""

import re
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from urllib.parse import unquote, urljoin, urlsplit

from pygeoportal.plugin import Answer, Finding, GoneError, HarvestError, Item, Probe, Source, resolved, with_parameters
from pygeoportal.plugin.text import decode, quoted, xml_safe
from pygeoportal.plugin.xml import Element, attribute, descendants, local_name
from pygeoportal_plugins.formats.thredds.datasets import Chooser, Dataset, Place, Reference
from pygeoportal_plugins.formats.thredds.stored import Catalog, Parent, is_catalog
from pygeoportal_plugins.sources.folder_walk import FolderWalk

_SIGNS = re.compile(rb"thredds|hyrax|opendap", re.I)
_DATA_ADDRESS = re.compile(r"(.*?)/(?:dodsC|fileServer|dap4|ncss(?:/grid|/point)?)/(.*/)?[^/]*")
_CONTROL_REFERENCE = re.compile(r"&#(?:0*(?:[0-8]|1[124-9]|2\d|3[01])|x0*(?:[0-8bcef]|1[0-9a-f]));", re.I)


class Thredds(Source):
    """A data set's stamp is the place of its catalogue."""

    title = "THREDDS catalogue"
    sets = "a sub-catalogue"
    has_items = True
    rank = 30

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        if is_catalog(probe.root):
            return _finding(probe)
        # Its page would pass for a web folder's.
        is_likely = urlsplit(probe.url).path.endswith("/catalog.html") or _SIGNS.search(probe.answer.content[:100_000])
        return _finding(probe.at(_xml_address(probe.answer.url))) if is_likely and probe.page is not None else None

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        """From the address of a data set, of the server, or of the host's home page."""
        url = probe.url.partition("?")[0]
        if data := _DATA_ADDRESS.fullmatch(url):
            guesses = [f"{data[1]}/catalog/{data[2] or ''}catalog.xml"]
        elif not urlsplit(url).path.strip("/"):
            guesses = [urljoin(url, f"/{server}/catalog.xml") for server in ("thredds", "opendap")]
        elif _SIGNS.search(url.encode()):
            guesses = [_xml_address(url), urljoin(url, "catalog.xml")]
        else:
            return None
        return next(filter(None, (_finding(probe.at(guess), guess) for guess in guesses)), None)

    def items(self) -> Iterator[Item]:
        self._listed, self._read, self._lock = set[str](), set[str](), threading.Lock()
        self._has_dead_reference = False
        for item in self._walk():
            self._listed.add(item.key)
            yield item

    def find(self, key: str) -> Item | None:
        with self._lock:
            again, found = self._second_listing
        if key in found:
            return found[key]
        # The harvester keeps such a record for some days, so a catalogue may be missing for a while.
        if not again.complete or (again._has_dead_reference and self.held.get(key) not in again._read):
            raise HarvestError("it may be in a catalogue that cannot be read")
        return None

    @cached_property
    def _second_listing(self) -> tuple["Thredds", dict[str, Item]]:
        """With the items that the first lacked."""
        again = type(self)(self.url, self.fetcher, "").prepared(self.selection, self._reader)
        with suppress(HarvestError):
            return again, {item.key: item for item in again.items() if item.key not in self._listed}
        again.complete = False
        return again, {}

    def _walk(self) -> Iterator[Item]:
        whole = self._first()
        top = self._chosen(whole) if self.selection.set else whole
        chooser, key = Chooser(self.selection.items, self.remarks.pass_over, self.url), _place(top.url).lstrip("/")
        yield Item(key, top.url, top.stored(chooser.identifier(key)), embedded=True)
        start = Reference(top.url, Place(Parent(chooser.identifier(key), top.title)))
        walk = FolderWalk(self, _place(top.url), start)
        walk.seen.add(_place(whole.url))
        for reference in walk:
            try:
                catalog = top if reference is start else self._follow(reference.url, walk.seen)
            except GoneError as error:
                self._has_dead_reference = True
                yield Item(f"#{reference.url}", reference.url, error=str(error), embedded=True)
                continue
            except HarvestError as error:
                self.unread[reference.url], self.complete = error, False
                continue
            self._read.add(place := _place(reference.url))
            for found in chooser.choose(catalog, reference.place) if catalog else ():
                if isinstance(found, Dataset):
                    yield Item(found.key, found.url, found.content, place, embedded=True)
                elif not found.url:
                    self.remarks.pass_over("references without an address", reference.url)
                elif not self.is_inside(found.url):
                    self.remarks.pass_over("catalogues on other hosts", found.url)
                elif _is_above(found.url, top.url):
                    self.remarks.pass_over("catalogues above the harvested one", found.url)
                else:
                    walk.add(_place(found.url), found.url, found)

    def _first(self) -> Catalog:
        """An address with no file name may be a catalogue itself, or lead to the page of one."""
        url = with_parameters(self.url, dataset=None)
        if not urlsplit(url).path.endswith((".xml", ".html", "/")):
            answer = self.fetcher.get(url)
            if b"InvCatalog" in answer.content[:2000]:
                return self._catalog(answer)
            url = answer.url
        return self._catalog(self.fetcher.get(_xml_address(url)))

    def _chosen(self, whole: Catalog) -> Catalog:
        """By the title or the ID that the first catalogue gives it, or else by its address."""
        wanted, references = self.selection.set, list(descendants(whole.root, "catalogRef"))
        named = (one for one in references if wanted.casefold() in _names(one))
        url = _xml_address(resolved(whole.base, next((attribute(one, "href") for one in named), wanted)))
        titles = ", ".join(quoted(attribute(one, "title")) for one in references[:10])
        advice = f"Give the address of a catalogue on the same host{titles and f', or a title such as {titles}'}."
        if not self.is_inside(url):
            raise HarvestError(f"the set {quoted(wanted)} is on another host", advice, self.url)
        try:
            return self._catalog(self.fetcher.get(url))
        except HarvestError as error:
            raise HarvestError(f"the set {quoted(wanted)} cannot be read: {error}", advice, url) from error

    def _follow(self, url: str, seen: set[str]) -> Catalog | None:
        answer = self.fetcher.get(_xml_address(url) if urlsplit(url).path.endswith(".html") else url)
        if not self.is_inside(answer.url):
            self.remarks.pass_over("catalogues on other hosts", answer.url)
            return None
        if (place := _place(answer.url)) != _place(url) and place in seen:
            return None
        seen.add(place)
        return self._catalog(answer)

    def _catalog(self, answer: Answer) -> Catalog:
        try:
            root = self.parse(answer.content, answer.url)
        except HarvestError:
            # A stray character in one data set must not cost all the others.
            text = decode(answer.content)[0]
            if (mended := xml_safe(_CONTROL_REFERENCE.sub(" ", text))) == text:
                raise
            root = self.parse(re.sub(r"^\s*<\?xml[^>]*>", "", mended).encode(), answer.url)
            self.remarks.warn("control characters in the catalogue were left out", answer.url)
        if not is_catalog(root):
            cause = f"the answer is no THREDDS catalogue, but has the root {quoted(local_name(root))}"
            raise HarvestError(cause, "Give the address of a catalog.xml or a catalog.html.", answer.url)
        return Catalog(root, answer.url)


def _xml_address(url: str) -> str:
    """Of the catalogue behind a page or a folder."""
    parts = urlsplit(with_parameters(url, dataset=None))
    path = re.sub(r"/(?:contents|index)\.html$", "/", parts.path)
    path = re.sub(r"\.html$", ".xml", path) if path.endswith((".html", ".xml")) else f"{path.rstrip('/')}/catalog.xml"
    return parts._replace(path=path).geturl()


def _place(url: str) -> str:
    """What tells a catalogue from the others of its host."""
    parts = urlsplit(url)
    return re.sub("//+", "/", unquote(parts.path)) + (f"?{parts.query}" if parts.query else "")


def _is_above(url: str, top: str) -> bool:
    folder, _, name = _place(url).rpartition("/")
    is_own_folder = folder == _place(top).rpartition("/")[0]
    return name == "catalog.xml" and _place(top).startswith(f"{folder}/") and not is_own_folder


def _names(reference: Element) -> set[str]:
    return {attribute(reference, name).casefold() for name in ("title", "name", "ID")}


def _finding(probe: Probe, url: str = "") -> Finding | None:
    if probe.root is None or not is_catalog(probe.root):
        return None
    return Finding(Catalog(probe.root, probe.url).title, url=url)

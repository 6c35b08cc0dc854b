"""Listing a catalogue in pages of whole records."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from threading import Lock
from urllib.parse import urlsplit

from pygeoportal.plugin import Finding, HarvestError, Item, Probe, Source, StatusError, by_offset, resolved, xml
from pygeoportal.plugin.codes import names_one_thing
from pygeoportal_plugins.sources.csw import requests
from pygeoportal_plugins.sources.csw.capabilities import Capabilities, endpoint_of, is_catalogue, request_url
from pygeoportal_plugins.sources.csw.requests import CSW, GMD, AnswerError, Form, ReportedError, Way

_PAGE = 200
_BRIEF = Form(CSW, element_set="brief")
# Below the home page of pygeoportal or GeoNode, and of GeoNetwork.
_USUAL_PATHS = ("csw", "catalogue/csw", "srv/eng/csw")


class Csw(Source):
    title = "CSW 2.0.2 catalogue"
    rank = 40

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        is_answer = probe.root is not None and "/cat/csw" in xml.namespace(probe.root)
        # One record, saved or asked for, is a document.
        return cls.seek(probe) if is_answer and probe.root_name in ("Capabilities", "GetRecordsResponse") else None

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        places = [endpoint_of(probe.url)]
        if probe.page is not None:
            home = probe.answer.url.partition("?")[0].partition("/srv/")[0]
            places += [resolved(home.removesuffix("/") + "/", path) for path in _USUAL_PATHS]
        for place in places:
            if is_catalogue(root := probe.at(request_url(place, "GetCapabilities")).root):
                form = {"typeNames": "csw:Record", "elementSetName": "brief", "resultType": "hits"}
                results = xml.find(probe.at(request_url(place, "GetRecords", **form)).root, "SearchResults")
                count = None if results is None else requests.matched(results)
                return Finding(xml.first_text(root, "ServiceIdentification/Title"), count, place * (place != places[0]))
        return None

    def items(self) -> Iterator[Item]:
        answer = self.fetcher.get(request_url(endpoint_of(self.url), "GetCapabilities"))
        root = requests.checked(self.parse(answer.content, answer.url), answer.url, "Capabilities")
        self._capabilities = Capabilities(root, answer)
        self._schema = GMD if self._capabilities.offers(GMD) else CSW
        self._second_listing = Lock()
        self._nameless: dict[str, Item] | None = None
        self._way, self._form, count = self._negotiate()
        stated = self._capabilities.addresses("GetRecordById")
        is_as_given = self._way.url == endpoint_of(self.url)
        method = "POST" if [*stated] == ["POST"] else "GET"
        self._by_id = Way(method, self._way.url if is_as_given else stated.get(method, self._way.url))
        # A deletion leaves the last write as it was, but not the count.
        state = f"{self._capabilities.last_write} {count}" if self._capabilities.last_write and count else ""
        if state and state == self.cursor:
            self.complete = False
            return
        self.cursor = state
        # For each citation or ISSN that is the key of a stored record, a hash of the document that has it now.
        self._heirs: dict[str, int] = {}
        yield from by_offset(self, self._page, _PAGE, self._name_at)

    def find(self, key: str) -> Item | None:
        if key.startswith("#"):
            return self._listed_again(key)
        if (record := self._record(key)) is None:
            return None
        # A catalogue may go on serving by identifier what it has withdrawn from its searches, such as an old version.
        with suppress(HarvestError):
            if requests.matched(requests.get_records(self, self._way, replace(_BRIEF, sorted=False), 0, 1, key)) == 0:
                return None
        return Item(key, requests.record_url(self._by_id, key, self._schema), xml.serialised(record), identifier=key)

    def _listed_again(self, key: str) -> Item | None:
        """One with no identifier cannot be asked for, so all such are looked for in one more listing."""
        with self._second_listing:
            if self._nameless is None:
                try:
                    self._nameless = {one.key: one for one in by_offset(self, self._page, _PAGE) if one.key[0] == "#"}
                except HarvestError as error:
                    self._nameless = {"#": Item("#", self.url, error=str(error))}
        # One that failed may be it.
        return self._nameless.get(key) or next((one for one in self._nameless.values() if one.error), None)

    def _record(self, identifier: str) -> xml.Element | None:
        stated = self._capabilities.addresses("GetRecordById").items()
        *others, last = dict.fromkeys([self._by_id, *(Way(*pair) for pair in stated)])
        for way in others:
            try:
                return self._record_by(way, identifier)
            except StatusError as error:
                if error.answer.status != 405:
                    raise
        return self._record_by(last, identifier)

    def _record_by(self, way: Way, identifier: str) -> xml.Element | None:
        try:
            return requests.get_record(self, way, identifier, self._schema)
        except ReportedError as error:
            if error.says_absent:
                return None
            raise

    def _negotiate(self) -> tuple[Way, Form, int | None]:
        """The first way and form that give a record, and the count. The first record may be one that it cannot give."""
        ways, errors = self._ways(), list[tuple[bool, HarvestError]]()
        for offset in (0, 1):
            for way in list(ways):
                for form in self._forms():
                    try:
                        return way, form, requests.matched(self._try(way, form, offset, is_first=not errors))
                    except HarvestError as error:
                        errors.append((way.url == endpoint_of(self.url), error))
                        if _is_refusal(error):
                            ways.remove(way)
                            break
        # What went wrong where the catalogue itself points says most.
        raise min(errors, key=lambda found: (_is_refusal(found[1]), found[0]))[1]

    def _try(self, way: Way, form: Form, offset: int, is_first: bool) -> xml.Element:
        if is_first:
            return requests.get_records(self, way, form, offset, 1)
        with self.fetcher.without_retries():
            return requests.get_records(self, way, form, offset, 1)

    def _ways(self) -> list[Way]:
        """The address that was given comes first, since many catalogues state one that holds only behind a proxy."""
        given, stated = endpoint_of(self.url), self._capabilities.addresses("GetRecords")
        ways = [*(Way(method, given) for method in stated), *(Way(*pair) for pair in stated.items())]
        return list(dict.fromkeys([*ways, Way("POST", given), Way("GET", given)]))

    def _forms(self) -> list[Form]:
        forms = [Form(self._schema)]
        if self._schema == GMD:
            forms += [Form(GMD, type_name="gmd:MD_Metadata"), Form(CSW, element_set="summary")]
        return [replace(form, sorted=is_sorted) for form in forms for is_sorted in (True, False)]

    def _page(self, offset: int, size: int) -> tuple[list[Item], int | None]:
        results = requests.get_records(self, self._way, self._form, offset, size)
        records = xml.find_all(results, "*")
        return list(map(self._item, records, self._names(records, offset, size))), requests.matched(results)

    def _names(self, records: list[xml.Element], offset: int, size: int) -> list[str]:
        """Where an ISO document states no identifier, the same page in brief has the catalogue's own."""
        names = [self._key_held(record) or _identifier(record) for record in records]
        if self._form.schema == GMD and not all(names):
            with suppress(HarvestError):
                results = requests.get_records(self, self._way, replace(_BRIEF, sorted=self._form.sorted), offset, size)
                briefs = [self._key_held(brief) or _identifier(brief) for brief in xml.find_all(results, "*")]
                is_same_page = len(briefs) == len(names) and all(
                    name == brief or name not in briefs for name, brief in zip(names, briefs, strict=True) if name
                )
                if is_same_page:
                    return [name or brief for name, brief in zip(names, briefs, strict=True)]
        return names

    def _name_at(self, offset: int) -> str:
        with suppress(HarvestError), self.fetcher.without_retries():
            results = requests.get_records(self, self._way, replace(_BRIEF, sorted=self._form.sorted), offset, 1)
            return _identifier(xml.find(results, "*"))
        return ""

    def _item(self, record: xml.Element, identifier: str) -> Item:
        url = requests.record_url(self._by_id, identifier, self._schema)
        is_lesser = xml.local_name(record) == "Record" and self._schema == GMD
        if identifier and (is_lesser or xml.local_name(record) in ("BriefRecord", "SummaryRecord")):
            return Item(identifier, url, stamp=xml.first_text(record, "modified"), identifier=identifier)
        # GeoNetwork appends a record's popularity and the like, which change while the record does not.
        for extra in record.findall("{http://www.fao.org/geonetwork}info"):
            record.remove(extra)
        content = xml.serialised(record)
        if identifier:
            return Item(identifier, url, content, identifier=identifier)
        key = _key_by_title(record)
        return Item(key, urlsplit(self._way.url)._replace(fragment=key[1:]).geturl(), content, embedded=True)

    def _key_held(self, record: xml.Element) -> str:
        """A record that is stored under its first identifier stays there, whatever that is."""
        first = (record.findtext("{*}identifier") or "").strip()
        if first not in self.held or (_identifier(record) or _key_by_title(record)) in self.held:
            return ""
        content = hash(xml.serialised(record))
        return first if self._heirs.setdefault(first, content) == content else ""


def _key_by_title(record: xml.Element) -> str:
    return "#" + sha256(xml.first_text(record, "title").encode() or xml.serialised(record)).hexdigest()[:16]


def _identifier(record: xml.Element | None) -> str:
    """Empty if it has none by which it could be asked for."""
    if stated := xml.first_text(record, "fileIdentifier") or xml.first_text(record, "metadataIdentifier/*/code"):
        return stated
    texts = [text for one in xml.find_all(record, "identifier") if (text := (one.text or "").strip())]
    return next(filter(names_one_thing, texts), "")


def _is_refusal(error: HarvestError) -> bool:
    """Whether it is the way that fails, whatever is asked for."""
    if isinstance(error, StatusError):
        return error.answer.status not in (400, 500)
    return not isinstance(error, AnswerError)

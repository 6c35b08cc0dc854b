"""GetRecords and GetRecordById.

These replace pycsw's, which read one sort key, miscount the last page and fail a page for one odd record.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from flask import request

from pygeoportal import limits
from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.index.engine import Page
from pygeoportal.model.entry import Entry
from pygeoportal.model.text import markup, xml
from pygeoportal.model.text.markup import add
from pygeoportal.model.time import moments
from pygeoportal.query.tree import Query, Sort, all_of
from pygeoportal.search.items import without_items
from pygeoportal.search.view import View
from pygeoportal.web import heavy
from pygeoportal.web.context import base_url, whole_number
from pygeoportal.web.matches import Matches
from pygeoportal.web.protocols import atom_feed
from pygeoportal.web.protocols.csw.call import V2, Call
from pygeoportal.web.protocols.csw.checks import check_type_names
from pygeoportal.web.protocols.csw.criteria import Criteria
from pygeoportal.web.protocols.csw.output import RecordForm

RESULT_TYPES = ["hits", "results", "validate"]


class Repository(Protocol):
    """The provider that pycsw has loaded by its name."""

    @property
    def view(self) -> View: ...
    def query(self, query: Query, sort: Sequence[Sort], offset: int, limit: int) -> Page: ...
    def query_ids(self, identifiers: Iterable[str]) -> list[Entry]: ...


@dataclass(frozen=True)
class RecordRequests:
    call: Call
    repository: Repository
    criteria: Criteria
    # Has records written into an element of the answer, once the rest of that has been.
    fill_later: Callable[[xml.Element, Iterable[xml.Element]], None]

    def get_records(self) -> xml.Element:
        call = self.call
        wanted = RecordForm.asked_in(call, self.repository.view)
        if not call.names("typenames"):
            raise RequestError("the parameter typenames is missing", "typenames", "MissingParameterValue")
        check_type_names(call.names("typenames"), "typenames")
        result_type = self._result_type()
        start = whole_number(call.get("startposition"), "startposition", 1) or 1
        asked = call.get("maxrecords").replace("unlimited", str(limits.PAGE_SIZE))
        size = min(whole_number(asked, "maxrecords", 10), limits.PAGE_SIZE)
        query, sort = all_of([self.criteria.query(call), wanted.available]), self.criteria.order(call)
        if request.args.get("items") != "true":
            query = without_items(query, self.repository.view)
        if call.version != V2 and self.criteria.parameters.lacks_record():
            raise RequestError(f"there is no record {quoted(self.criteria.parameters.get('uid'))}", "uid", "NotFound")
        if result_type == "validate":
            return self._acknowledgement()
        with located("constraint"):
            page = Matches(
                partial(self.repository.query, query, sort), start - 1, size if result_type == "results" else 0
            )
        if call.get("outputformat") == atom_feed.MEDIA_TYPE:
            return self._feed(page, page.total, start, size, wanted)
        response = self._response("GetRecordsResponse", version=call.version)
        if call.get("requestid"):
            add(response, f"{call.prefix}:RequestId", call.get("requestid"))
        add(response, f"{call.prefix}:SearchStatus", timestamp=moments.iso_seconds(moments.now()))
        results = add(
            response,
            f"{call.prefix}:SearchResults",
            numberOfRecordsMatched=page.total,
            numberOfRecordsReturned=len(page),
            nextRecord=start + size if start + size <= page.total else 0,
            recordSchema=wanted.schema,
            elementSet=None if wanted.elements else wanted.element_set,
        )
        self._fill(results, page, wanted)
        return response

    def get_record_by_id(self) -> xml.Element:
        call = self.call
        whole = call.get("id")
        if not (whole or any(call.identifiers)):
            raise RequestError("the parameter id is missing", "id", "MissingParameterValue")
        wanted = RecordForm.asked_in(call, self.repository.view)
        heavy.admit_records(len(call.identifiers or whole.split(",")))
        # A comma separates identifiers, unless it is part of one.
        entries = self.repository.query_ids(call.identifiers or [whole]) or self.repository.query_ids(whole.split(","))
        as_atom = call.get("outputformat") == atom_feed.MEDIA_TYPE
        if call.version == V2 and not as_atom:
            response = self._response("GetRecordByIdResponse")
            self._fill(response, entries, wanted)
            return response
        if not entries:
            raise RequestError(f"there is no record {quoted(whole or call.identifiers[0])}", "id", "NotFound")
        if len(entries) > 1 and as_atom:
            return self._feed(entries, len(entries), 1, len(entries), wanted)
        if len(entries) > 1:
            raise RequestError("in CSW 3.0, id names one record; ask GetRecords for several recordids", "id")
        record = next(wanted.records(entries, self.repository.view))
        return atom_feed.with_author(record) if wanted.schema == markup.NAMESPACES["atom"] else record

    def _result_type(self) -> str:
        # GeoNetwork's. CSW's schema has no place for the summary.
        if self.call.get("resulttype") == "results_with_summary":
            return "results"
        is_v2_xml = self.call.version == V2 and self.call.get("mode") != "opensearch"
        return self.call.choice("resulttype", RESULT_TYPES, "hits" if is_v2_xml else "results")

    def _feed(self, entries: Matches | list[Entry], total: int, start: int, size: int, form: RecordForm) -> xml.Element:
        links = atom_feed.page_links("csw", total, start, size, "startposition")
        if self.call.element is not None:
            # No address stands for another page of what was posted.
            links = {"self": f"{base_url()}/csw"}
        feed = atom_feed.empty_feed(total, start, size, links, self.call.get("q"))
        self._fill(feed, entries, form)
        return feed

    def _fill(self, holder: xml.Element, entries: Matches | list[Entry], wanted: RecordForm) -> None:
        if entries:
            self.fill_later(holder, wanted.records(entries, self.repository.view))

    def _response(self, name: str, **attributes: object) -> xml.Element:
        prefix = self.call.prefix
        return markup.new_root(
            f"{prefix}:{name}", prefix, "dc", "dct", "ows" if prefix == "csw" else "ows20", **attributes
        )

    def _acknowledgement(self) -> xml.Element:
        response = self._response("Acknowledgement", timeStamp=moments.iso_seconds(moments.now()))
        echo = add(response, f"{self.call.prefix}:EchoedRequest")
        if self.call.element is None:
            add(echo, "ows:Get", request.query_string.decode(errors="replace"))
        else:
            echo.append(self.call.element)
        return response

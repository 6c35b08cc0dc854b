"""GetRecords and GetRecordById.

These replace pycsw's, which read one sort key, miscount the last page and fail a page for one odd record.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol
from urllib.parse import urlencode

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
from pygeoportal.web.protocols.csw.choices import TYPE_NAMES
from pygeoportal.web.protocols.csw.criteria import Criteria, sort_order
from pygeoportal.web.protocols.csw.output import RecordForm

RESULT_TYPES = ["hits", "results", "validate"]
_QUERY_PARTS = {"ElementSetName", "ElementName", "Constraint", "SortBy"}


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
        self._check_query()
        result_type = call.choice("resulttype", RESULT_TYPES, "hits" if call.version == V2 else "results")
        start = whole_number(call.get("startposition"), "startposition", 1) or 1
        asked = call.get("maxrecords").replace("unlimited", str(limits.PAGE_SIZE))
        size = min(whole_number(asked, "maxrecords", 10), limits.PAGE_SIZE)
        query, sort = all_of([self.criteria.query(call), wanted.available]), sort_order(call)
        if request.args.get("items") != "true":
            query = without_items(query, self.repository.view)
        if result_type == "validate":
            return self._acknowledgement()
        with located("constraint"):
            page = Matches(
                partial(self.repository.query, query, sort), start - 1, size if result_type == "results" else 0
            )
        if call.get("outputformat") == atom_feed.MEDIA_TYPE:
            feed = atom_feed.empty_feed(
                page.total, start, size, {"self": f"{base_url()}/csw?{urlencode(request.args)}"}
            )
            self._fill(feed, page, wanted)
            return feed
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
        if call.version == V2 and call.get("outputformat") != atom_feed.MEDIA_TYPE:
            response = self._response("GetRecordByIdResponse")
            self._fill(response, entries, wanted)
            return response
        if not entries:
            raise RequestError(f"there is no record {quoted(whole or call.identifiers[0])}", "id", "NotFound")
        return next(wanted.records(entries, self.repository.view))

    def _fill(self, holder: xml.Element, entries: Matches | list[Entry], wanted: RecordForm) -> None:
        if entries:
            self.fill_later(holder, wanted.records(entries, self.repository.view))

    def _check_query(self) -> None:
        call = self.call
        if call.element is not None:
            for part in xml.find_all(call.element, "Query/*"):
                if xml.local_name(part) not in _QUERY_PARTS:
                    raise RequestError(
                        f"a Query cannot hold {quoted(xml.local_name(part))}", "query", "NoApplicableCode"
                    )
        if not call.names("typenames"):
            raise RequestError("the parameter typenames is missing", "typenames", "MissingParameterValue")
        for name in call.names("typenames"):
            if name not in (*TYPE_NAMES, "Record"):
                raise RequestError(f"typenames must be among {', '.join(TYPE_NAMES)}, not {quoted(name)}", "typenames")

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

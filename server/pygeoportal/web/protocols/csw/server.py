"""pycsw's server, with our repository and with the operations that it gets wrong replaced."""

import logging
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from flask import Response

from pygeoportal.errors import GeoportalError, RequestError, StorageError
from pygeoportal.model.text import xml
from pygeoportal.model.text.strings import xml_safe
from pygeoportal.search.view import View
from pygeoportal.web import context, spooling
from pygeoportal.web.failures import status_of
from pygeoportal.web.protocols.csw import capabilities, soap
from pygeoportal.web.protocols.csw.call import SOAP_ENVELOPES, V2, Call
from pygeoportal.web.protocols.csw.checks import check_request
from pygeoportal.web.protocols.csw.choices import FORMATS
from pygeoportal.web.protocols.csw.criteria import Criteria
from pygeoportal.web.protocols.csw.domain import get_domain
from pygeoportal.web.protocols.csw.get_records import RecordRequests
from pygeoportal.web.protocols.csw.harvest import harvest
from pygeoportal.web.protocols.csw.output import output_schemas
from pygeoportal.web.protocols.csw.record_stream import RecordStream
from pygeoportal.web.protocols.csw.sections import keep_asked_sections
from pygeoportal.web.protocols.csw.transaction import transact

with warnings.catch_warnings():
    # pycsw imports pkg_resources, and other things that are deprecated.
    warnings.simplefilter("ignore")
    from pycsw.ogc.csw.csw2 import Csw2
    from pycsw.ogc.csw.csw3 import Csw3
    from pycsw.server import Csw

# It logs every caller's mistake as an error of its own.
logging.getLogger("pycsw").setLevel(logging.CRITICAL)

# The keys that pycsw may see. Others would turn on its SRU, OAI-PMH and OpenSearch modes, or have it send mail.
_PASSED_ON = [
    "service",
    "request",
    "version",
    "acceptformats",
    "typename",
    "schemalanguage",
    "outputformat",
]


class _Operations:
    """Mixed into pycsw's class for each version."""

    parent: "Server"

    def getcapabilities(self) -> Any:
        server, last_change = self.parent, None
        # With the database away, it still says all else.
        with suppress(StorageError):
            server.advertise_stored_schemas()
            last_change = server.repository.view.last_change()
        whole = super().getcapabilities()  # type: ignore[misc]
        return server.attempt(lambda: capabilities.as_asked(whole, server.call, last_change))

    def getrecords(self) -> Any:
        return self.parent.attempt(self.parent.records.get_records)

    def getrecordbyid(self) -> Any:
        return self.parent.attempt(self.parent.records.get_record_by_id)

    def describerecord(self) -> Any:
        return capabilities.add_iso_schema(super().describerecord(), self.parent.call.names("typename"))  # type: ignore[misc]

    def getdomain(self) -> Any:
        server = self.parent

        def domain() -> xml.Element:
            server.advertise_stored_schemas()
            return get_domain(server.call, server.repository.view, server.criteria, server.context.model["operations"])

        return server.attempt(domain)

    def harvest(self) -> Any:
        return self.parent.attempt(lambda: harvest(self.parent.call))

    def transaction(self) -> Any:
        return self.parent.attempt(lambda: transact(self.parent.call, self.parent.criteria))


class _Csw2(_Operations, Csw2):  # type: ignore[misc]
    pass


class _Csw3(_Operations, Csw3):  # type: ignore[misc]
    pass


class Server(Csw):  # type: ignore[misc]
    status: str

    def __init__(self, call: Call, url: str, criteria: Criteria) -> None:
        self.call, self.criteria = call, criteria
        self._iface = (_Csw2 if call.version == V2 else _Csw3)(self)
        config = capabilities.configuration(url, context.base_url() + "/", context.catalog().settings.service)
        super().__init__(config, {"QUERY_STRING": ""}, call.version)
        self.outputschemas: dict[str, Any] = {}
        self.soap = bool(call.soap)
        # The HTTP status and headers of an error that is not in the request itself.
        self._failure: tuple[int, dict[str, str]] | None = None
        self._stream: RecordStream | None = None
        capabilities.tailor(self.context.model, call.version, list(context.catalog().writers.for_csw))

    @property
    def iface(self) -> Any:
        return self._iface

    @iface.setter
    def iface(self, _: object) -> None:
        """pycsw assigns its own classes here, more than once; ours stay."""

    @property
    def records(self) -> RecordRequests:
        return RecordRequests(self.call, self.repository, self.criteria, self._fill_later)

    def _fill_later(self, holder: xml.Element, records: Iterable[xml.Element]) -> None:
        self._stream = RecordStream(holder, records, as_json=self.kvp.get("outputformat") == "application/json")

    def open_view(self) -> View:
        """For the repository, which pycsw makes with no argument of ours."""
        return context.view()

    def advertise_stored_schemas(self) -> None:
        capabilities.offer_schemas(self.context.model, output_schemas(self.repository.view))

    def answer(self) -> Response:
        call = self.call
        try:
            check_request(call, self.criteria.parameters)
        except RequestError as error:
            return self.refuse(error)
        self.kvp = {key: xml_safe(call.values[key]) for key in _PASSED_ON if key in call.values}
        if request := call.operation:
            self.kvp["request"] = request
        if call.get("service").upper() == "CSW":
            self.kvp["service"] = "CSW"
        if accepted := call.names("acceptversions"):
            self.kvp["acceptversions"] = call.version if call.version in accepted else xml_safe(",".join(accepted))
        if request == "GetCapabilities":
            self.kvp.pop("version", None)
            # pycsw heeds these only in 3.0.
            self.mimetype = next((name for name in call.names("acceptformats") if name in FORMATS[:2]), FORMATS[0])
        if call.get("schemalanguage") == "XMLSCHEMA":
            # It is the standard's default, which pycsw does not know by that name.
            del self.kvp["schemalanguage"]
        # Requests by POST have been translated, since pycsw would compile a schema for each.
        self.requesttype = "GET"
        response = self._response(*self.dispatch())
        if self._stream is None:
            return response
        try:
            return spooling.spooled(
                self._stream.within(response.get_data(), self.context.namespaces), response.mimetype or ""
            )
        except GeoportalError as error:
            return self.refuse(error)

    def attempt(self, operation: Callable[[], xml.Element]) -> Any:
        try:
            return operation()
        except GeoportalError as error:
            return self._report(error)

    def refuse(self, error: GeoportalError) -> Response:
        self.response = self._report(error)
        return self._response(*self._write_response())

    def _report(self, error: GeoportalError) -> Any:
        if not isinstance(error, RequestError):
            self._failure = status_of(error)
            error = RequestError(str(error), code="NoApplicableCode")
        report = self.iface.exceptionreport(error.code, error.parameter or "request", xml_safe(str(error)))
        if self.status not in self.context.response_codes:
            self.status = "NoApplicableCode"
        return report

    def _response(self, status: str, body: bytes) -> Response:
        # pycsw repeats whatever outputformat it was given as the media type.
        media_type = self.contenttype if self.contenttype in FORMATS and not self.exception else "application/xml"
        if self.contenttype == "application/json":
            # It writes errors as JSON too.
            media_type = self.contenttype
        code, headers = self._failure or (int(status[:3]), {})
        return Response(body, code, headers, SOAP_ENVELOPES.get(self.call.soap, media_type))

    def _write_response(self) -> Any:
        if self.call.operation == "GetCapabilities" and not self.exception:
            keep_asked_sections(self.response, self.call)
        # pycsw drops each prefix that no name has, though a stored document may have it in a value.
        roots = [self.response, *self.response.iterfind("*")]
        self.context.keep_ns_prefixes += {prefix for root in roots for prefix in root.nsmap if prefix}
        return super()._write_response()

    def _gen_soap_wrapper(self) -> None:
        """pycsw's own knows only SOAP 1.2."""
        self.response = soap.enveloped(self.response, self.call.soap, self.exception)

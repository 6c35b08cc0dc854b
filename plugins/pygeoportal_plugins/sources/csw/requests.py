"""Asking a catalogue for records, and reading what it answers."""

import re
from contextlib import suppress
from dataclasses import dataclass

from pygeoportal.plugin import DocumentError, HarvestError, Source, StatusError, xml
from pygeoportal_plugins.sources.csw.capabilities import request_url

CSW, GMD = xml.NAMESPACES["csw"], xml.NAMESPACES["gmd"]
_ADVICE = "Check that the address is that of a working CSW 2.0.2 service."
_ABSENT = re.compile(r"not ?found|no (such )?(record|metadata)|not exist|unknown (id|record)", re.I)


class AnswerError(HarvestError):
    """The catalogue answered, but not with what was asked for."""


class ReportedError(AnswerError):
    """The catalogue sent an exception report."""

    @property
    def says_absent(self) -> bool:
        return bool(_ABSENT.search(str(self)))


@dataclass(frozen=True)
class Way:
    """Where and how an operation is asked for."""

    method: str
    url: str


@dataclass(frozen=True)
class Form:
    """What is asked for in a listing. Not every catalogue can sort, or knows each type name."""

    schema: str
    sorted: bool = True
    type_name: str = "csw:Record"
    element_set: str = "full"


def get_records(source: Source, way: Way, form: Form, offset: int, size: int, only: str = "") -> xml.Element:
    """The SearchResults. `only` is an identifier."""
    common = {"resultType": "results", "outputSchema": form.schema, "startPosition": offset + 1, "maxRecords": size}
    body = xml.new_root("csw:GetRecords", "csw", "ogc", "dc", "gmd", service="CSW", version="2.0.2", **common)
    query = xml.add(body, "csw:Query", typeNames=form.type_name)
    xml.add(query, "csw:ElementSetName", form.element_set)
    named: dict[str, object] = {"typeNames": form.type_name, "elementSetName": form.element_set}
    if form.type_name.startswith("gmd:"):
        named["namespace"] = f"xmlns(gmd={GMD})"
    if only:
        test = xml.add(
            xml.add(xml.add(query, "csw:Constraint", version="1.1.0"), "ogc:Filter"), "ogc:PropertyIsEqualTo"
        )
        xml.add(test, "ogc:PropertyName", "dc:identifier")
        xml.add(test, "ogc:Literal", only)
        named |= {"constraintLanguage": "FILTER", "constraint_language_version": "1.1.0"}
        named["constraint"] = xml.serialised(next(xml.descendants(query, "Filter"))).decode()
    if form.sorted:
        xml.add(xml.add(xml.add(query, "ogc:SortBy"), "ogc:SortProperty"), "ogc:PropertyName", "dc:identifier")
        named["sortBy"] = "dc:identifier:A"
    root = ask(source, way, body, request_url(way.url, "GetRecords", **common, **named), "GetRecordsResponse")
    if (results := xml.find(root, "SearchResults")) is None:
        raise AnswerError("the catalogue's answer has no SearchResults", _ADVICE, way.url)
    return results


def matched(results: xml.Element) -> int | None:
    text = results.get("numberOfRecordsMatched", "").strip()
    return int(text) if text.isdecimal() else None


def record_url(way: Way, identifier: str, schema: str) -> str:
    return request_url(way.url, "GetRecordById", id=identifier, elementSetName="full", outputSchema=schema)


def get_record(source: Source, way: Way, identifier: str, schema: str) -> xml.Element | None:
    body = xml.new_root("csw:GetRecordById", "csw", service="CSW", version="2.0.2", outputSchema=schema)
    xml.add(body, "csw:Id", identifier)
    xml.add(body, "csw:ElementSetName", "full")
    return xml.find(ask(source, way, body, record_url(way, identifier, schema), "GetRecordByIdResponse"), "*")


def ask(source: Source, way: Way, body: xml.Element, url: str, expected: str) -> xml.Element:
    """With the body if the way is POST, and else by the URL."""
    try:
        answer = source.fetcher.post(way.url, xml.serialised(body)) if way.method == "POST" else source.fetcher.get(url)
    except StatusError as error:
        with suppress(DocumentError):
            if error.answer.status in (400, 500):
                _raise_reported(xml.parse(error.answer.content), error.url)
        raise
    try:
        return checked(xml.parse(answer.content, verbatim=True), answer.url, expected)
    except DocumentError as error:
        raise AnswerError(f"the answer is {error}", _ADVICE, answer.url) from error


def checked(root: xml.Element, url: str, expected: str) -> xml.Element:
    if xml.local_name(root) == expected:
        return root
    _raise_reported(root, url)
    raise AnswerError(f"the answer is {xml.local_name(root)}, not {expected}", _ADVICE, url)


def _raise_reported(root: xml.Element, url: str) -> None:
    if (report := xml.find(root, "Exception|ServiceException")) is not None:
        text = xml.first_text(report, "ExceptionText") or xml.text_of(report) or report.get("exceptionCode", "an error")
        raise ReportedError(f"the catalogue reports: {text}", _ADVICE, url)

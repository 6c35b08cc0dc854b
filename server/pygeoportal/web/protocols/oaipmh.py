"""/oaipmh: OAI-PMH 2.0. Lists go by identifier, so edits between pages repeat and skip nothing."""

import base64
import re
from datetime import UTC
from urllib.parse import urlsplit

import msgspec
from flask import Blueprint, Response, g, request
from lxml import etree

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.formats.writer import Writer
from pygeoportal.formats.writers import write_element
from pygeoportal.model.entry import Entry
from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import NAMESPACES, add
from pygeoportal.model.text.xml import Element
from pygeoportal.model.time import moments
from pygeoportal.search.view import View, Withdrawal
from pygeoportal.web import context
from pygeoportal.web.publishing import ISO_FORMS, publish
from pygeoportal.web.responses import xml_response

routes = Blueprint("oaipmh", __name__)

_LIST = ({"metadataPrefix"}, {"from", "until", "set"})
# The arguments that each verb requires, and those that it also allows.
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), set()),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}


class _Listing(msgspec.Struct, array_like=True):
    """A list, and how far it has come: all that a resumption token holds."""

    prefix: str
    since: int
    until: int
    after: str = ""
    cursor: int = 0
    iso: str = ""


def _formats() -> dict[str, Writer]:
    """The one that every harvester knows comes first."""
    return dict(sorted(context.catalog().writers.for_oaipmh.items(), key=lambda item: item[0] != "oai_dc"))


def _error(code: str, message: str) -> RequestError:
    return RequestError(message, code=code)


@routes.route("/oaipmh", methods=["GET", "POST"], strict_slashes=False)
def oaipmh() -> Response:
    location = f"{NAMESPACES['oai']} http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd"
    root = markup.new_root("oai:OAI-PMH", "=oai", "xsi", xsi__schemaLocation=location)
    # A harvester asks next for the changes since this date, and a change is dated before it is committed.
    add(root, "oai:responseDate", moments.iso_seconds(context.catalog().settled()))
    echo = add(root, "oai:request", _base_url())
    try:
        given = _arguments()
        markup.set_attributes(echo, given)
        root.append(_answer(given))
    except RequestError as error:
        if error.code in ("badVerb", "badArgument"):
            echo.attrib.clear()
        add(root, "oai:error", error, code=error.code)
    return xml_response(root, "text/xml")


def _base_url() -> str:
    form = request.args.get("iso")
    return f"{context.base_url()}/oaipmh{f'?iso={form}' if form in ISO_FORMS else ''}"


def _arguments() -> dict[str, str]:
    verbs, given = request.values.getlist("verb"), request.values.to_dict()
    # It is a part of the base URL, and no argument of the protocol.
    if given.pop("iso", ISO_FORMS[0]) not in ISO_FORMS or "iso" in request.form:
        raise _error("badArgument", f"iso belongs in the address, and must be {' or '.join(ISO_FORMS)}")
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise _error("badVerb", f"give one verb, of {', '.join(_VERBS)}")
    resuming = "resumptionToken" in given and verbs[0] in ("ListIdentifiers", "ListRecords", "ListSets")
    required, optional = ({"resumptionToken"}, set()) if resuming else _VERBS[verbs[0]]
    for name, values in request.values.lists():
        if len(values) > 1 or name not in {"verb", "iso", *required, *optional}:
            raise _error("badArgument", f"the argument {quoted(name)} is repeated, or not allowed here")
    if missing := sorted(required - given.keys()):
        raise _error("badArgument", f"the argument {missing[0]} is missing")
    return given


def _answer(given: dict[str, str]) -> Element:
    verb, view = given["verb"], context.view()
    answer = markup.new_root(f"oai:{verb}", "=oai")
    if "set" in given or verb == "ListSets":
        raise _error("noSetHierarchy", "this repository has no sets")
    if verb == "Identify":
        _identify(answer)
    elif verb == "ListMetadataFormats":
        if "identifier" in given:
            _find(view, given["identifier"])
        for prefix, writer in _formats().items():
            namespace, schema = writer.namespace, writer.schema_location or writer.namespace
            element = add(answer, "oai:metadataFormat")
            for name, text in (("metadataPrefix", prefix), ("schema", schema), ("metadataNamespace", namespace)):
                add(element, f"oai:{name}", text)
    elif verb == "GetRecord":
        _add_record(answer, _find(view, given["identifier"]), _prefix(given), view)
    else:
        _add_list(answer, _listing(given), view, verb == "ListRecords")
    return answer


def _identify(answer: Element) -> None:
    service, base = context.catalog().settings.service, context.base_url()
    host = urlsplit(base).hostname or ""
    facts = {
        "repositoryName": service.title,
        "baseURL": _base_url(),
        "protocolVersion": "2.0",
        "adminEmail": service.email or f"postmaster@{host if '.' in host else 'localhost.invalid'}",
        "earliestDatestamp": "1970-01-01T00:00:00Z",
        "deletedRecord": "persistent",
        "granularity": "YYYY-MM-DDThh:mm:ssZ",
    }
    for name, text in facts.items():
        add(answer, f"oai:{name}", text)


def _find(view: View, identifier: str) -> Entry | Withdrawal:
    if found := view.find(identifier) or view.withdrawal(identifier):
        return found
    raise _error("idDoesNotExist", f"there is no record {quoted(identifier)}")


def _prefix(given: dict[str, str]) -> str:
    if given["metadataPrefix"] not in _formats():
        raise _error("cannotDisseminateFormat", f"the formats are {', '.join(_formats())}")
    return given["metadataPrefix"]


def _listing(given: dict[str, str]) -> _Listing:
    if "resumptionToken" in given:
        try:
            listing = msgspec.json.decode(base64.urlsafe_b64decode(given["resumptionToken"] + "=="), type=_Listing)
            _formats()[listing.prefix]
            g.iso_form = listing.iso and ISO_FORMS[ISO_FORMS.index(listing.iso)]
        except (ValueError, KeyError, msgspec.DecodeError) as error:
            raise _error("badResumptionToken", "the resumption token is not one of ours") from error
        return listing
    since = _moment(given["from"]).start(UTC) if "from" in given else 0
    until = _moment(given["until"]).end(UTC) // 1000 * 1000 + 999 if "until" in given else moments.LATEST
    if since > until or len({len(given[name]) for name in ("from", "until") if name in given}) > 1:
        raise _error("badArgument", "from and until must have one granularity, and be in order")
    return _Listing(_prefix(given), since, until, iso=request.args.get("iso", ""))


def _moment(text: str) -> moments.Moment:
    if re.fullmatch(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?", text) and (moment := moments.read_iso(text)):
        return moment
    raise _error("badArgument", f"{quoted(text)} is neither YYYY-MM-DD nor YYYY-MM-DDThh:mm:ssZ")


def _add_list(answer: Element, listing: _Listing, view: View, with_records: bool) -> None:
    size = limits.OAI_RECORDS if with_records else 5 * limits.OAI_RECORDS
    remaining, found = view.changes(listing.since, listing.until, listing.after, size)
    if not found:
        raise _error("noRecordsMatch", "no record changed in that time")
    for item in found:
        if with_records:
            _add_record(answer, item, listing.prefix, view)
        else:
            _add_header(answer, item)
    rest = msgspec.structs.replace(listing, after=found[-1].id, cursor=listing.cursor + len(found))
    token = base64.urlsafe_b64encode(msgspec.json.encode(rest)).decode().rstrip("=") if remaining > size else None
    if token or listing.after:
        add(answer, "oai:resumptionToken", token, completeListSize=listing.cursor + remaining, cursor=listing.cursor)


def _add_header(parent: Element, item: Entry | Withdrawal) -> None:
    header = add(parent, "oai:header", status=None if isinstance(item, Entry) else "deleted")
    add(header, "oai:identifier", item.id)
    add(header, "oai:datestamp", moments.iso_seconds(item.facts.changed if isinstance(item, Entry) else item.time))


def _add_record(parent: Element, item: Entry | Withdrawal, prefix: str, view: View) -> None:
    _add_header(record := add(parent, "oai:record"), item)
    if isinstance(item, Entry):
        add(record, "oai:metadata").append(_kept_apart(write_element(_formats()[prefix], publish(item, view))))


def _kept_apart(root: Element) -> Element:
    """lxml would let elements of no namespace, as in FGDC and EML, fall into OAI's."""
    if None in root.nsmap or next(root.iter("{}*"), None) is None:
        return root
    apart = etree.Element(root.tag, root.attrib, {**root.nsmap, None: ""})
    apart.text = root.text
    apart.extend(root[:])
    return apart

"""/oaipmh: OAI-PMH 2.0. Lists go by identifier, so edits between pages repeat and skip nothing."""

import re
from urllib.parse import urlsplit

import msgspec
from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.entry import Entry
from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import NAMESPACES, add
from pygeoportal.model.text.xml import Element
from pygeoportal.model.time import moments
from pygeoportal.query.tree import EVERYTHING
from pygeoportal.search.view import View, Withdrawal
from pygeoportal.web import context
from pygeoportal.web.protocols.oaipmh import sets
from pygeoportal.web.protocols.oaipmh.arguments import (
    Listing,
    formats,
    protocol_error,
    read_arguments,
    read_listing,
    read_prefix,
)
from pygeoportal.web.protocols.oaipmh.payload import payload
from pygeoportal.web.publishing import ISO_FORMS, publish
from pygeoportal.web.responses import xml_response

routes = Blueprint("oaipmh", __name__)

_ADDRESS = re.compile(r"[^\s@:<]+@([A-Za-z0-9-]+\.)+[A-Za-z][A-Za-z0-9-]+")


@routes.route("/oaipmh", methods=["GET", "POST"], strict_slashes=False)
def oaipmh() -> Response:
    root = markup.new_root("oai:OAI-PMH", "=oai")
    # A harvester asks next for the changes since this date, and a change is dated before it is committed.
    add(root, "oai:responseDate", moments.iso_seconds(context.catalog().settled()))
    echo = add(root, "oai:request", _base_url())
    try:
        given = read_arguments()
        markup.set_attributes(echo, given)
        root.append(_answer(given))
    except RequestError as error:
        if error.code in ("badVerb", "badArgument"):
            echo.attrib.clear()
        add(root, "oai:error", error, code=error.code)
    # Last, or lxml would take from each record the declaration of xsi that the protocol wants there.
    location = f"{NAMESPACES['oai']} http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd"
    markup.set_attributes(root, {"xsi__schemaLocation": location})
    return xml_response(root, "text/xml")


def _base_url() -> str:
    form = request.args.get("iso")
    return f"{context.base_url()}/oaipmh{f'?iso={form}' if form in ISO_FORMS else ''}"


def _answer(given: dict[str, str]) -> Element:
    verb, view = given["verb"], context.view()
    answer = markup.new_root(f"oai:{verb}", "=oai")
    if verb == "Identify":
        _identify(answer)
    elif verb == "ListSets":
        _add_sets(answer, given, view)
    elif verb == "ListMetadataFormats":
        if "identifier" in given:
            _find(view, given["identifier"])
        for prefix, writer in formats().items():
            namespace, schema = writer.namespace, writer.schema_location or writer.namespace
            element = add(answer, "oai:metadataFormat")
            for name, text in (("metadataPrefix", prefix), ("schema", schema), ("metadataNamespace", namespace)):
                add(element, f"oai:{name}", text)
    elif verb == "GetRecord":
        _add_record(answer, _find(view, given["identifier"]), read_prefix(given), view)
    else:
        _add_list(answer, read_listing(given), view, verb == "ListRecords")
    return answer


def _identify(answer: Element) -> None:
    facts = {
        "repositoryName": context.catalog().settings.service.title,
        "baseURL": _base_url(),
        "protocolVersion": "2.0",
        "adminEmail": _admin_email(),
        "earliestDatestamp": "1970-01-01T00:00:00Z",
        "deletedRecord": "persistent",
        "granularity": "YYYY-MM-DDThh:mm:ssZ",
    }
    for name, text in facts.items():
        add(answer, f"oai:{name}", text)


def _admin_email() -> str:
    """The protocol requires one, and harvesters turn away from a repository whose address has no domain."""
    for text in (context.catalog().settings.service.email, f"postmaster@{urlsplit(context.base_url()).hostname}"):
        if address := _ADDRESS.search(text):
            return address[0]
    return "postmaster@localhost.invalid"


def _add_sets(answer: Element, given: dict[str, str], view: View) -> None:
    if "resumptionToken" in given:
        raise protocol_error("badResumptionToken", "the list of sets comes whole, with no resumption token")
    if not (names := sets.set_names(view)):
        raise protocol_error("noSetHierarchy", "no record here has a type or a harvest site")
    for spec, name in names.items():
        add(element := add(answer, "oai:set"), "oai:setSpec", spec)
        add(element, "oai:setName", name)


def _find(view: View, identifier: str) -> Entry | Withdrawal:
    if found := view.find(identifier) or view.withdrawal(identifier):
        return found
    raise protocol_error("idDoesNotExist", f"there is no record {quoted(identifier)}")


def _add_list(answer: Element, listing: Listing, view: View, with_records: bool) -> None:
    size = limits.OAI_RECORDS if with_records else 5 * limits.OAI_RECORDS
    members = sets.members(listing.set_spec) if listing.set_spec else EVERYTHING
    # A withdrawn record's sets are not kept, so every set tells of it; an empty one only when asked with `from`.
    if listing.set_spec and listing.since == moments.EARLIEST and not listing.after and not view.count(members):
        raise protocol_error("noRecordsMatch", f"there is no record in the set {quoted(listing.set_spec)}")
    remaining, found = view.changes(listing.since, listing.until, listing.after, size, members)
    if not found:
        raise protocol_error("noRecordsMatch", "no record changed in that time")
    for item in found:
        if with_records:
            _add_record(answer, item, listing.prefix, view)
        else:
            _add_header(answer, item)
    rest = msgspec.structs.replace(listing, after=found[-1].id, cursor=listing.cursor + len(found))
    token = rest.token() if remaining > size else None
    if token or listing.after:
        add(answer, "oai:resumptionToken", token, completeListSize=listing.cursor + remaining, cursor=listing.cursor)


def _add_header(parent: Element, item: Entry | Withdrawal) -> None:
    header = add(parent, "oai:header", status=None if isinstance(item, Entry) else "deleted")
    add(header, "oai:identifier", item.id)
    add(header, "oai:datestamp", moments.iso_seconds(item.facts.changed if isinstance(item, Entry) else item.time))
    if isinstance(item, Entry):
        markup.add_each(header, "oai:setSpec", sets.sets_of(item))


def _add_record(parent: Element, item: Entry | Withdrawal, prefix: str, view: View) -> None:
    _add_header(record := add(parent, "oai:record"), item)
    if isinstance(item, Entry):
        add(record, "oai:metadata").append(payload(formats()[prefix], publish(item, view)))

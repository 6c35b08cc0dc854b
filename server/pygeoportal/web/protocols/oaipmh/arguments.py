"""The arguments of an OAI-PMH request, and the resumption token that stands for them."""

import base64
import re
from datetime import UTC

import msgspec
from flask import g, request

from pygeoportal.errors import RequestError, quoted
from pygeoportal.formats.writer import Writer
from pygeoportal.model.time import moments
from pygeoportal.web import context
from pygeoportal.web.publishing import ISO_FORMS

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
_NAME = r"[A-Za-z0-9_.!~*'()-]+"
# An answer repeats its arguments, and the protocol's schema allows only these forms.
_SYNTAX = {"metadataPrefix": re.compile(_NAME), "set": re.compile(rf"{_NAME}(:{_NAME})*")}
_DATESTAMP = re.compile(r"(?!0000)\d{4}-\d\d-\d\d(T([01]\d|2[0-3]):[0-5]\d:[0-5]\dZ)?", re.ASCII)


class Listing(msgspec.Struct, array_like=True):
    """A list, and how far it has come: all that a resumption token holds. Old tokens lack the last parts."""

    prefix: str
    since: int
    until: int
    after: str = ""
    cursor: int = 0
    iso: str = ""
    set_spec: str = ""

    def token(self) -> str:
        return base64.urlsafe_b64encode(msgspec.json.encode(self)).decode().rstrip("=")


def protocol_error(code: str, message: str) -> RequestError:
    return RequestError(message, code=code)


def formats() -> dict[str, Writer]:
    """The one that every harvester knows comes first."""
    return dict(sorted(context.catalog().writers.for_oaipmh.items(), key=lambda item: item[0] != "oai_dc"))


def read_arguments() -> dict[str, str]:
    verbs, given = request.values.getlist("verb"), request.values.to_dict()
    # It is a part of the base URL, and no argument of the protocol.
    if given.pop("iso", ISO_FORMS[0]) not in ISO_FORMS or "iso" in request.form:
        raise protocol_error("badArgument", f"iso belongs in the address, and must be {' or '.join(ISO_FORMS)}")
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise protocol_error("badVerb", f"give one verb, of {', '.join(_VERBS)}")
    resuming = "resumptionToken" in given and verbs[0] in ("ListIdentifiers", "ListRecords", "ListSets")
    required, optional = ({"resumptionToken"}, set()) if resuming else _VERBS[verbs[0]]
    for name, values in request.values.lists():
        if len(values) > 1 or name not in {"verb", "iso", *required, *optional}:
            raise protocol_error("badArgument", f"the argument {quoted(name)} is repeated, or not allowed here")
        if name in _SYNTAX and not _SYNTAX[name].fullmatch(values[0]):
            raise protocol_error("badArgument", f"{quoted(values[0])} cannot be the name of a {name}")
    if missing := sorted(required - given.keys()):
        raise protocol_error("badArgument", f"the argument {missing[0]} is missing")
    return given


def read_prefix(given: dict[str, str]) -> str:
    if given["metadataPrefix"] not in formats():
        raise protocol_error("cannotDisseminateFormat", f"the formats are {', '.join(formats())}")
    return given["metadataPrefix"]


def read_listing(given: dict[str, str]) -> Listing:
    if "resumptionToken" in given:
        return _resumed(given["resumptionToken"])
    since = _moment(given["from"]).start(UTC) if "from" in given else moments.EARLIEST
    until = _moment(given["until"]).end(UTC) // 1000 * 1000 + 999 if "until" in given else moments.LATEST
    if since > until or len({len(given[name]) for name in ("from", "until") if name in given}) > 1:
        raise protocol_error("badArgument", "from and until must have one granularity, and be in order")
    return Listing(read_prefix(given), since, until, iso=request.args.get("iso", ""), set_spec=given.get("set", ""))


def _resumed(token: str) -> Listing:
    foreign = protocol_error("badResumptionToken", "the resumption token is not one of ours")
    try:
        listing = msgspec.json.decode(base64.urlsafe_b64decode(token + "=="), type=Listing)
    except (ValueError, msgspec.DecodeError) as error:
        raise foreign from error
    in_order = moments.EARLIEST <= listing.since <= listing.until <= moments.LATEST and listing.cursor >= 0
    if not (in_order and listing.prefix in formats() and listing.iso in ("", *ISO_FORMS)):
        raise foreign
    g.iso_form = listing.iso
    return listing


def _moment(text: str) -> moments.Moment:
    if _DATESTAMP.fullmatch(text) and (moment := moments.read_iso(text)):
        return moment
    raise protocol_error("badArgument", f"{quoted(text)} is neither YYYY-MM-DD nor YYYY-MM-DDThh:mm:ssZ")

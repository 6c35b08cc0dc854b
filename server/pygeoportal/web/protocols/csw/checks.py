"""Refusing the parts of a request that would otherwise be passed over."""

from collections import Counter

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text import xml
from pygeoportal.web.protocols import atom_feed
from pygeoportal.web.protocols.csw.call import Call
from pygeoportal.web.protocols.csw.choices import FORMATS, TYPE_NAMES
from pygeoportal.web.protocols.csw.sections import asked_sections
from pygeoportal.web.protocols.search_parameters import SearchParameters

# By element, what it may hold. Each part may be there once, but for those in `_REPEATABLE`.
_PARTS = {
    "GetRecords": {"DistributedSearch", "ResponseHandler", "ElementSetName", "Query"},
    "Query": {"ElementSetName", "ElementName", "Constraint", "SortBy"},
    "SortBy": {"SortProperty"},
    "SortProperty": {"PropertyName", "ValueReference", "SortOrder"},
    "GetRecordById": {"Id", "ElementSetName"},
}
_REPEATABLE = {"ResponseHandler", "ElementName", "SortProperty", "Id"}
_LISTS = ("id", "elementname", "typename", "propertyname", "valuereference", "parametername", "sections")


def check_request(call: Call, parameters: SearchParameters) -> None:
    for name in _LISTS:
        if len(set(parameters.values.get(name, ()))) > 1:
            raise RequestError(f"{name} is given more than once; give one list, parted by commas", name)
    if call.get("responsehandler"):
        raise RequestError("answers are not sent elsewhere", "responsehandler", "OptionNotSupported")
    if call.get("federatedcatalogues"):
        raise RequestError("no other catalogue is searched", "federatedcatalogues", "OptionNotSupported")
    if call.get("mode"):
        call.choice("mode", ["opensearch"], "")
    if call.operation and call.operation != call.get("request") and call.names_version_3:
        raise RequestError(f"in CSW 3.0, request must be spelled {call.operation}", "request")
    if call.operation not in ("", "GetRecords", "GetRecordById"):
        call.choice("outputformat", [name for name in FORMATS if name != atom_feed.MEDIA_TYPE], FORMATS[0])
    if call.soap and call.get("outputformat") == "application/json":
        raise RequestError("a SOAP envelope cannot hold JSON", "outputformat")
    if call.operation == "GetCapabilities":
        asked_sections(call)
    if call.element is not None:
        _check_parts(call.element)


def check_type_names(names: list[str], parameter: str) -> None:
    for name in names:
        if name not in (*TYPE_NAMES, "Record"):
            raise RequestError(f"{parameter} must be among {', '.join(TYPE_NAMES)}, not {quoted(name)}", parameter)


def _check_parts(element: xml.Element) -> None:
    name = xml.local_name(element)
    if name not in _PARTS:
        return
    parts = list(element.iterchildren("*"))
    for part, count in Counter(map(xml.local_name, parts)).items():
        if part not in _PARTS[name]:
            raise RequestError(f"a {name} cannot hold {quoted(part)}", name.lower(), "NoApplicableCode")
        if count > 1 and part not in _REPEATABLE:
            raise RequestError(f"a {name} cannot hold more than one {part}", name.lower(), "NoApplicableCode")
    for child in parts:
        _check_parts(child)

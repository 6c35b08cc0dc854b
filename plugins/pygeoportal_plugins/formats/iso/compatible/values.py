"""Mending what the validator finds in a value, an attribute or a piece of GML."""

import re
from decimal import Decimal

from pygeoportal.plugin.codes import TOPICS, known_code
from pygeoportal.plugin.place import read_degrees
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import read_date
from pygeoportal.plugin.xml import NAMESPACES, Element, add, find, local_name, namespace, qualified, text_of
from pygeoportal_plugins.formats.iso.compatible.changes import Changes
from pygeoportal_plugins.formats.iso.schema import as_uri

_CODE_LISTS = "http://standards.iso.org/iso/19139/resources/gmxCodelists.xml#"
_BAD_ATTRIBUTE = re.compile(r", attribute '([^']+)'")
_LACKING_ATTRIBUTE = re.compile(r"The attribute '([^']+)' is required")
_TIME = re.compile(r"(.*?\d)[T: ]+(\d\d:\d\d)(:\d\d(?:\.\d+)?)?\s*(Z|[+-]\d\d)?:?(\d\d)?", re.ASCII)
_ADDRESSES = ("href", "codeList", "codeListValue", "codeSpace", "uom", "srsName", "src")
_BOOLEANS = {"true": "true", "yes": "true", "false": "false", "no": "false"}
_NEED_A_TIME = ("dateTime", "usageDateTime", "plannedAvailableDateTime")
_PERIOD_PARTS = ("description", "identifier", "name", "begin", "end", "duration", "timeInterval")


def mend_fault(element: Element, message: str, serial: int, changes: Changes) -> None:
    """`serial` is a number that no other fault in the document has."""
    if lacking := _LACKING_ATTRIBUTE.search(message):
        _add_attribute(element, lacking[1], serial, changes)
    elif (bad := _BAD_ATTRIBUTE.search(message)) and bad[1] in element.attrib:
        _mend_attribute(element, bad[1], "not allowed" not in message, serial, changes)
    elif "not a valid value" in message or "facet" in message:
        _mend_value(element, changes)
    elif not _mend_period(element, changes):
        changes.remove(element, "it is incomplete" if "Missing child" in message else "it is not valid there")


def _add_attribute(element: Element, name: str, serial: int, changes: Changes) -> None:
    known = {"codeList": _CODE_LISTS + local_name(element), "codeListValue": as_uri(text_of(element))}
    # An id in no namespace is what was meant.
    written = element.attrib.pop("id", "") if name.endswith("}id") else ""
    element.set(name, written or (f"id-{serial}" if name.endswith("id") else known.get(name, "unknown")))
    changes.mended(element, f"gets the attribute {name.rpartition('}')[2]} that it lacks")


def _mend_attribute(element: Element, name: str, is_allowed: bool, serial: int, changes: Changes) -> None:
    old, local = element.attrib.pop(name), name.rpartition("}")[2]
    if local == "id":
        new = f"id-{serial}"
    else:
        new = as_uri(old) if local in _ADDRESSES else "unknown" if local == "nilReason" else old
    new = old.strip().lower() if local == "indeterminatePosition" else new
    if is_allowed and new != old:
        element.set(name, new)
        changes.mended(element, f"has {quoted(new, 60)} for its {local} {quoted(old, 60)}")
    elif old.strip() and local not in ("id", "type", "nil", "nilReason"):
        changes.lost(element, f"the attribute {local} {quoted(old, 60)}", "it is not valid there")
    else:
        changes.mended(element, f"is without its attribute {local}, which is not valid there")


def _mend_value(element: Element, changes: Changes) -> None:
    old, parent, before = text_of(element), element.getparent(), (element.tag, element.text)
    if parent is None:
        return
    if local_name(element).endswith("Position"):
        new = _date(old, needs_time=False)
    elif local_name(element) in ("Date", "DateTime"):
        new = _date(old, local_name(parent) in _NEED_A_TIME)
        element.tag = qualified("gco:DateTime" if "T" in new else "gco:Date") if new else element.tag
    else:
        new = _value(local_name(element), old)
    if new and (element.tag, new) != before:
        element.text = new
        changes.mended(
            element, f"has {quoted(new, 60)} for {quoted(old, 60)}" if new != old else "has the type of its value"
        )
        return
    if namespace(element) != NAMESPACES["gml"]:
        parent.set(qualified("gco:nilReason"), "unknown" if old else "missing")
    changes.remove(element, "it is no valid value")


def _date(text: str, needs_time: bool) -> str:
    """Nothing, unless the text is plainly one date."""
    match = _TIME.fullmatch(text)
    day, clock, seconds, zone, minutes = match.groups("") if match else (text, "", "", "", "")
    reading = read_date(day)
    start = reading.start
    if not start or len(reading.ranges) != 1 or reading.ranges[0].last != start:
        return ""
    if not start.day:
        return "" if reading.doubt or needs_time else start.iso_date()
    if not (clock or needs_time):
        return start.iso_date()
    zone += "" if zone in ("", "Z") else f":{minutes or '00'}"
    return f"{start.iso_date()}T{clock or '00:00'}{seconds or ':00'}{zone}"


def _value(name: str, text: str) -> str:
    match name:
        case "URL":
            return as_uri(text)
        case "Boolean":
            return _BOOLEANS.get(text.lower(), "")
        case "MD_TopicCategoryCode":
            # The Swiss profile narrows a topic with a suffix.
            return known_code(TOPICS, text, text.partition("_")[0])
        case "Integer" | "UnlimitedInteger":
            whole = re.fullmatch(r"(?:1 ?: ?)?(\d+|\d{1,3}(?:[, ]\d{3})+)(?:\.0{1,2})?", text, re.ASCII)
            return re.sub("[, ]", "", whole[1]) if whole else ""
        case "Decimal" | "Real" | "Distance" | "Measure" | "Length" | "Scale" | "Angle":
            # A comma before three digits may part thousands.
            number = None if re.search(r",\d{3}$", text) and name != "Decimal" else read_degrees(text)
            return "" if number is None or abs(number) > 1e18 else format(Decimal(repr(number)), "f")
    return ""


def _mend_period(element: Element, changes: Changes) -> bool:
    """Whether it is, or is in, a period that lacked an end or had its parts out of order."""
    period = element if local_name(element) == "TimePeriod" else element.getparent()
    if period is None or period.tag != qualified("gml:TimePeriod"):
        return False
    before = period[:]
    for end in ("begin", "end"):
        if find(period, f"{end}|{end}Position") is None:
            add(period, f"gml:{end}Position", indeterminatePosition="unknown")
    ranks = {name: rank for rank, name in enumerate(_PERIOD_PARTS)}
    period[:] = sorted(period, key=lambda part: ranks.get(local_name(part).removesuffix("Position"), len(ranks)))
    if period[:] != before:
        changes.mended(period, "gets both of its ends, in order")
    return period[:] != before

"""What a value in a form must be, whatever the format."""

import re
from collections.abc import Collection
from datetime import datetime
from decimal import Decimal

from pygeoportal.errors import quoted
from pygeoportal.model.place.coordinates import read_degrees
from pygeoportal.model.text.strings import xml_safe
from pygeoportal.model.values.identifiers import read_orcid
from pygeoportal.model.values.links import full_address

Values = dict[str, str]

_DATE = re.compile(
    r"(?P<year>-?\d{4,9})(?:-(?P<month>\d\d)(?:-(?P<day>\d\d)"
    r"(?:T(?P<minute>\d\d:\d\d)(?P<second>:\d\d(?:\.\d+)?)?(?P<zone>Z|[+-]\d\d:\d\d)?)?)?)?",
    re.ASCII,
)
# Records also name such places as `s3://…`, which pages show but do not link to.
_ADDRESS = re.compile(r"(?!javascript|vbscript)[a-z][a-z0-9+.-]*://\S|mailto:", re.IGNORECASE)
# A row needs one of these fields.
_NEEDED = {
    "people": (("name", "organisation"), "give a name or an organisation"),
    "keywords": (("text", "uri"), "give the keyword"),
    "links": (("url",), "give the link's address"),
    "attributes": (("name",), "give the attribute's name"),
}


class Refusal(Exception):
    """A value that a document cannot hold. The editor adds which row it is in."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


def checked(section: str, values: Values, changed: Collection[str]) -> Values:
    """With the changed fields spelled as they are stored. What a document already had passes as it is."""
    fields, message = _NEEDED.get(section, ((), ""))
    if fields and not any(values[name] for name in fields):
        raise Refusal(message, fields[0])
    values = values | {name: _spelled(name, values[name]) for name in changed}
    if section == "boxes":
        south, north = read_degrees(values["south"]), read_degrees(values["north"])
        if south is not None and north is not None and south > north:
            raise Refusal("the south lies north of the north", "south")
    if section == "periods" and _is_reversed(values["begin"], values["end"]):
        raise Refusal("the period ends before it begins", "end")
    return values


def _spelled(field: str, text: str) -> str:
    if xml_safe(text) != text:
        raise Refusal("it has a control character, which XML cannot hold", field)
    if field in ("west", "south", "east", "north"):
        return _degrees(field, text)
    if not text:
        return ""
    if field in ("begin", "end"):
        return _date(field, text)
    if field == "url" and not _ADDRESS.match(text := full_address(text)):
        raise Refusal(f"{quoted(text)} is no web address, such as https://example.org/data", field)
    if field == "orcid" and not read_orcid(text):
        raise Refusal(f"{quoted(text)} is no valid ORCID", field)
    return read_orcid(text) if field == "orcid" else text


def _degrees(field: str, text: str) -> str:
    number, limit = read_degrees(text), 180 if field in ("west", "east") else 90
    if number is None or not abs(number) <= limit:
        raise Refusal(f"the {field} must be a number of degrees from -{limit} to {limit}", field)
    return text if re.fullmatch(r"-?\d+(\.\d+)?", text, re.ASCII) else format(Decimal(repr(number)), "f")


def _date(field: str, text: str) -> str:
    if text.lower() == "now":
        return "now"
    if parts := _DATE.fullmatch(re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text)):
        # The calendar repeats every 400 years, and Python's has no early or distant ones.
        day = f"{2000 + int(parts['year']) % 400}-{parts['month'] or '01'}-{parts['day'] or '01'}"
        clock = f"T{parts['minute']}{parts['second'] or ':00'}{parts['zone'] or ''}" if parts["minute"] else ""
        try:
            datetime.fromisoformat(day + clock)
        except ValueError:
            raise Refusal(f"{quoted(text)} is not in the calendar", field) from None
        return parts[0].partition("T")[0] + clock
    raise Refusal(f"{quoted(text)} is no date such as 1998, 1998-05 or 1998-05-04", field)


def _is_reversed(begin: str, end: str) -> bool:
    first, last = _DATE.fullmatch(begin), _DATE.fullmatch(end)
    # More digits with no sign are a date that the document wrote without hyphens.
    if not (first and last) or any(re.fullmatch(r"\d{5,}", text) for text in (begin, end)):
        return False
    shared = [name for name in ("year", "month", "day") if first[name] and last[name]]
    return [int(first[name]) for name in shared] > [int(last[name]) for name in shared]

"""The one box, and the time: one range, or any number of single dates."""

import re
from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, parent_of, remove
from pygeoportal.plugin.text import is_placeholder, quoted
from pygeoportal.plugin.xml import Element, find, find_all, first_text
from pygeoportal_plugins.formats.fgdc.editing.document import LAYOUT, UNKNOWN, FgdcSection, add_unknown

_SIDES = ("west", "east", "north", "south")
_OF_RANGE = {"begin": ("begdate", "begtime"), "end": ("enddate", "endtime")}
_OF_SINGLE = ("caldate", "time")


class Boxes(FgdcSection):
    is_single = True

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for box in find_all(self.root, "idinfo/spdom/bounding"):
            yield box, {side: first_text(box, f"{side}bc") for side in _SIDES}

    def add(self, values: Values) -> None:
        self.change(LAYOUT.ensure(self.root, "idinfo/spdom/bounding"), values, _SIDES)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        for side in changed:
            LAYOUT.put(element, f"{side}bc", values[side])

    def remove(self, element: Element) -> None:
        if len(find_all(self.root, "idinfo/spdom/bounding")) == 1:
            raise Refusal("FGDC needs a box; it can be changed, but not removed")
        remove(element)


class Periods(FgdcSection):
    def __init__(self, root: Element) -> None:
        super().__init__(root)
        self._reshaped: dict[Element, None] = {}

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for info in find_all(self.root, "idinfo/timeperd/timeinfo"):
            for entry in _entries(info):
                if not _is_geological(entry) and len(find_all(entry, "caldate")) < 2:
                    yield entry, _values(entry)

    def add(self, values: Values) -> None:
        info = LAYOUT.ensure(self.root, "idinfo/timeperd/timeinfo")
        add_unknown(parent_of(info), "current")
        self._add(info, values)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if xml.local_name(element) == "rngdates":
            for end in changed:
                _set(element, _OF_RANGE[end], end, values[end])
        elif values["begin"] == values["end"]:
            _set(element, _OF_SINGLE, "begin", values["begin"])
        else:
            self._add(_info_of(element), values)
            self.remove(element)

    def remove(self, element: Element) -> None:
        self._reshaped[_info_of(element)] = None
        remove(element)

    def finish(self) -> None:
        for info in self._reshaped:
            _reshape(info)

    def _add(self, info: Element, values: Values) -> None:
        self._reshaped[info] = None
        entry = LAYOUT.add(info, "sngdate" if values["begin"] == values["end"] else "rngdates")
        self.change(entry, values, _OF_RANGE)


def _reshape(info: Element) -> None:
    """Several dates lie in `mdattim`, and one does not."""
    for entry in _entries(info):
        if not (_is_geological(entry) or any(_values(entry).values())):
            remove(entry)
    entries = _entries(info)
    if len(entries) > 1 and any(xml.local_name(entry) == "rngdates" for entry in entries):
        raise Refusal("FGDC holds either one range or several single dates")
    home = LAYOUT.ensure(info, "mdattim") if len(entries) > 1 else info
    for entry in entries:
        if entry.getparent() is not home:
            LAYOUT.move(entry, home)
    for several in find_all(info, "mdattim"):
        if several is not home:
            remove(several)
    if not entries:
        add_unknown(info, "sngdate/caldate")


def _entries(info: Element) -> list[Element]:
    return list(xml.descendants(info, "sngdate", "rngdates"))


def _info_of(entry: Element) -> Element:
    return next(entry.iterancestors("{*}timeinfo"))


def _is_geological(entry: Element) -> bool:
    return find(entry, "geolage|beggeol|endgeol") is not None


def _values(entry: Element) -> Values:
    is_range = xml.local_name(entry) == "rngdates"
    return {end: _text(entry, *(names if is_range else _OF_SINGLE)) for end, names in _OF_RANGE.items()}


def _text(entry: Element, date_name: str, time_name: str) -> str:
    """In ISO 8601, if it is in the standard's form."""
    date, clock = first_text(entry, date_name), first_text(entry, time_name)
    if date.lower() == "present":
        return "now"
    if not (day := re.fullmatch(r"(\d{4})(\d\d)(\d\d)?", date)):
        return "" if is_placeholder(date) else date
    text = "-".join(filter(None, day.groups()))
    if day[3] and (time := re.fullmatch(r"(\d\d)(\d\d)(\d\d)?\d*(?:(Z)|([+-]\d\d)(\d\d))?", clock)):
        return f"{text}T{time[1]}:{time[2]}:{time[3] or '00'}" + (f"{time[5]}:{time[6]}" if time[5] else time[4] or "")
    return text


def _set(entry: Element, names: tuple[str, str], end: str, text: str) -> None:
    date, _, clock = text.partition("T")
    if text == "now" and end == "begin":
        raise Refusal("in FGDC only the end of a period can be the present", end)
    if text not in ("", "now") and not re.fullmatch(r"\d{4}(-\d\d){0,2}", date):
        raise Refusal(f"{quoted(text)} cannot be written to FGDC; give a date in the years 0 to 9999", end)
    LAYOUT.put(entry, names[0], {"": UNKNOWN, "now": "Present"}.get(text) or date.replace("-", ""))
    LAYOUT.put(entry, names[1], re.sub("[:.]", "", clock))

"""Dates in the spellings that only a whole column can settle."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta

from pygeoportal.plugin.text import fold

DAY_FIRST, MONTH_FIRST = "day_first", "month_first"

_NUMERIC = re.compile(r"(?<![\d.:])(?<!\d{4}[-/])(?<!\d{4}-\d\d[-/])(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?![\d:])")
_NAMED = re.compile(r"(?<![\d-])(\d\d?)([- ])([^\W\d]{3,9})\.?\2(\d\d)(?![\d:])")
_SERIAL = re.compile(r"[1-6]\d{4}(?:[.,]\d+)?")
_SERIAL_EPOCH = datetime(1899, 12, 30)
# As in Excel, which writes most of these.
_FIRST_SHORT_YEAR = 1930
_WORDS = {"januari": "Jan", "februari": "Feb", "maart": "Mar", "mrt": "Mar", "mrz": "Mar", "mei": "May"}
_WORDS |= {"augustus": "Aug", "okt": "Oct", "dez": "Dec", "janv": "Jan", "fevr": "Feb", "avr": "Apr", "juil": "Jul"}
_WORDS |= {"ene": "Jan", "abr": "Apr", "dic": "Dec", "au": "to", "hasta": "to", "tot": "to"}
_WORDS |= {"heute": "now", "heden": "now", "seit": "since", "depuis": "since", "sinds": "since"}


def orders_in(cells: Iterable[str]) -> set[str]:
    """The orders of day and month that some date among these cells proves."""
    pairs = {(int(match[1]), int(match[3])) for cell in cells for match in _NUMERIC.finditer(cell)}
    return {DAY_FIRST if one > 12 else MONTH_FIRST for one, other in pairs if (one > 12) != (other > 12)}


class DateColumn:
    """Rewrites its cells for the common reader of dates, and gathers what had to be assumed."""

    def __init__(self, orders: set[str]) -> None:
        self._orders = orders
        self.remarks: dict[str, str] = {}

    def rewritten(self, cell: str) -> str:
        if _SERIAL.fullmatch(cell):
            moment = _SERIAL_EPOCH + timedelta(seconds=round(float(cell.replace(",", ".")) * 86_400))
            text = moment.isoformat().removesuffix("T00:00:00")
            self.remarks.setdefault("serial", f"numbers were read as Excel's dates, such as {cell} as {text}")
            return text
        text = re.sub(r"[^\W\d]+", lambda word: _WORDS.get(fold(word[0]), word[0]), cell)
        text = _NAMED.sub(lambda match: f"{match[1]} {match[3]} {self._year(match[4])}", text)
        return _NUMERIC.sub(self._numeric, text)

    def _numeric(self, match: re.Match[str]) -> str:
        one, other, year = int(match[1]), int(match[3]), self._year(match[4])
        if max(one, other) > 12 or one == other:
            day, month = max(one, other), min(one, other)
        elif self._orders == {DAY_FIRST} or (not self._orders and match[2] == "."):
            day, month = one, other
        elif self._orders == {MONTH_FIRST}:
            day, month = other, one
        else:
            cause = "dates have both orders" if self._orders else "no date shows the order"
            advice = "write dates as 2024-12-31, or set dates under spreadsheets in the configuration"
            self.remarks.setdefault("order", f"{cause} of day and month, so {match[0]} gives only its year; {advice}")
            return f"{match[1]}/{match[3]}/{year}"
        return f"{year}-{month:02}-{day:02}"

    def _year(self, digits: str) -> str:
        if len(digits) > 2:
            return digits
        years = f"{_FIRST_SHORT_YEAR} to {_FIRST_SHORT_YEAR + 99}"
        self.remarks["century"] = f"years of two digits were read as {years}"
        return str(_FIRST_SHORT_YEAR + (int(digits) - _FIRST_SHORT_YEAR) % 100)

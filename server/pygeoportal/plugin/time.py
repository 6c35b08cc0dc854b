"""Helpers for plugins that read or write dates. Instants are epoch milliseconds."""

from pygeoportal.formats.extents import add_interval, add_temporal
from pygeoportal.model.time.dates import read_date
from pygeoportal.model.time.moments import EARLIEST, LATEST
from pygeoportal.model.time.moments import iso as instant_text
from pygeoportal.model.time.moments import iso_seconds as timestamp
from pygeoportal.model.time.notation import date_text, interval_ends, period_ends
from pygeoportal.model.time.periods import Position

__all__ = [
    "EARLIEST",
    "LATEST",
    "Position",
    "add_interval",
    "add_temporal",
    "date_text",
    "instant_text",
    "interval_ends",
    "period_ends",
    "read_date",
    "timestamp",
]

import random
from datetime import UTC

import pytest

from pygeoportal.model.place.coordinates import read_angles, read_degrees, read_numbers, read_place
from pygeoportal.model.time.dates import read_date
from pygeoportal.model.time.moments import iso as iso_text
from pygeoportal.model.time.notation import date_text, interval_ends
from support import iso, read

SINGLE_DATES = {
    None: ["Unknown", "unknown", "Unpublished material", "varies", "variouis", "Present", "NA", "12", "19?6-08-26", ""],
    "1993-01-01": ["1993", "FY1993", "1993?", "[1993]", "Circa 1993", "ca. 1993", "c1993", "1993 onwards", "1993 on"],
    "1996-07-01": ["199607", "1996-07", "July 1996", "Jul. 1996", "July, 1996", "07/1996", "juillet 1996"],
    "1998-12-31": ["19981231", "1998-12-31", "1998/12/31", "31/12/1998", "12/31/1998", "31.12.1998", "Dec 31st, 1998"],
    "1968-01-01": ["196820405", "1968101", "19681", "03/04/1968", "1968-13-45"],
    "1989-01-01": ["1989 and 1990", "1989/1990", "1989-1992", "1989- [unpublished annual reports]", "1989-92"],
    "2014-03-01": ["Spring 2014"],
    "2014-09-01": ["Fall 2014", "autumn of 2014"],
    "2014-12-01": ["Winter 2014"],
    "2014-05-15T01:30:56.044Z": ["2014-05-15T01:30:56.044Z", "2014-05-15 03:30:56.044+02:00"],
    "1994-11-15T20:12:00Z": ["Tue, 15 Nov 1994 20:12:00 GMT", "November 15, 1994 at 8:12 PM"],
    "-0500-01-01": ["500 B.C.E.", "500 BC", "-0500", "500-240 BCE"],
}


@pytest.mark.parametrize(("expected", "text"), [(date, text) for date, texts in SINGLE_DATES.items() for text in texts])
def test_a_single_date_is_the_start_of_what_is_written(expected, text):
    start = read_date(text).start
    assert (start and date_text(start.start(UTC))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1998-2002", "1998-01-01..2002-12-31"),
        ("1998 – 2002", "1998-01-01..2002-12-31"),
        ("1974-Present", "1974-01-01..now"),
        ("1992 onwards", "1992-01-01..now"),
        ("1920s", "1920-01-01..1929-12-31"),
        ("196?", "1960-01-01..1969-12-31"),
        ("19uu", "1900-01-01..1999-12-31"),
        ("20th century", "1900-01-01..1999-12-31"),
        ("Winter 1993/1994", "1993-12-01..1994-02-28"),
        ("September 3-6, 1927", "1927-09-03..1927-09-06"),
        ("3-6 September 1927", "1927-09-03..1927-09-06"),
        ("Nov-Feb 1994", "1993-11-01..1994-02-28"),
        ("March 2001 to June 2002", "2001-03-01..2002-06-30"),
        ("between 1990 and 1995", "1990-01-01..1995-12-31"),
        ("2001-03/2002-06", "2001-03-01..2002-06-30"),
        ("2015-09-13/2015-09-14", "2015-09-13..2015-09-14"),
        ("200311 and 200705", "2003-11-01..2003-11-30 2007-05-01..2007-05-31"),
    ],
)
def test_a_period_keeps_its_ranges_and_lists(text, expected):
    record = read(iso("a", periods=[text], boxes=[(1, 1, 2, 2)]))
    assert " ".join("..".join(interval_ends(interval)) for interval in record.period.intervals) == expected
    assert not record.warnings


@pytest.mark.parametrize("text", ["03/04/1984", "1995101", "2010-02-30", "released 2007"])
def test_a_doubtful_date_is_quoted_in_a_warning(text):
    assert any(text in notice.message for notice in read(iso("a", issued=text)).warnings)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("35.5, -83.25", (-83.25, 35.5, -83.25, 35.5)),
        ("35,5; -83,25", (-83.25, 35.5, -83.25, 35.5)),
        ("35.5N, 83.25W", (-83.25, 35.5, -83.25, 35.5)),
        ("45°30’N; 2°54’E", (2.9, 45.5, 2.9, 45.5)),
        ("(W 9°30ʹ--E 41°/N 55°36ʺ--S 23°)", (-9.5, -23, 41, 55.01)),
        ("(W -124.5--W -114.25/N 42--N 32.5)", (-124.5, 32.5, -114.25, 42)),
        ("W0793000 W0790000 N0383000 N0380000", (-79.5, 38, -79, 38.5)),
        ("(E 170°--W 170°/N 10°--N 0°)", (170, 0, -170, 10)),
    ],
)
def test_places_are_read_in_any_notation(text, expected):
    assert read_place(text) == pytest.approx(expected)


PIECES = [
    *"0123456789" * 3, *"-/.,:+ TZ?u°'\"ʹʺNSEW()[];", "--", "1999", "2004-02-29", "0000", "99999999", "May", "winter ",
    " to ", "BC", "present", "s", "th century", "after ", "e400", "²", "٣", "\x00", "\ud800", "İ", " pm", "24:00", "nan",
]  # fmt: skip


@pytest.mark.parametrize("seed", range(10))
def test_the_readers_of_dates_and_coordinates_never_raise(seed):
    chance = random.Random(seed)
    readable = 0
    for _ in range(2000):
        text = "".join(chance.choices(PIECES, k=chance.randint(1, 12)))
        for reader in (read_angles, read_degrees, read_numbers, read_place):
            reader(text)
        if start := read_date(text).start:
            assert start.start(UTC) <= start.end(UTC), iso_text(start.start(UTC))
            readable += 1
    assert readable > 100

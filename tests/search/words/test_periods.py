import pytest

from pygeoportal.model.time import moments
from pygeoportal.search.words.periods import read_span
from support import ms

SPANS = {
    "1995": "1995/1995",
    "1990s": "1990/1999",
    "the 1990's": "1990/1999",
    "2000s": "2000/2009",
    "1800s": "1800/1899",
    "1990-1995": "1990/1995",
    "1990 – 1995": "1990/1995",
    "1990-95": "1990/1995",
    "(1990/1995),": "1990/1995",
    "1970s to 1990s": "1970/1999",
    "between 1990 and 1995": "1990/1995",
    "from 1990 to 1995": "1990/1995",
    "2010-06": "2010-06/2010-06",
    "2010-06-30": "2010-06-30/2010-06-30",
    "2010-06-01 to 2011-02": "2010-06-01/2011-02",
    "Sept. 2010": "2010-09/2010-09",
    "since 2010": "2010/",
    "2010-present": "2010/",
    "after 2010": "2011/",
    "before 1950": "/1949",
    "until the 1950s": "/1959",
    "19th century": "1800/1899",
    "Nineteenth-century": "1800/1899",
    "1st century": "0001/0099",
    "last 10 years": "2010/",
}


@pytest.mark.parametrize(("text", "span"), SPANS.items())
def test_a_period_is_read_as_people_write_it(text, span, monkeypatch):
    monkeypatch.setattr(moments, "now", lambda: ms("2020-05"))
    assert "/".join(read_span(text)) == span


@pytest.mark.parametrize(
    "text",
    ["19115", "9001", "1000", "1995-1990", "2010-02-31", "1995s", "since", "census 2010", "99th century", "1:2000", ""],
)
def test_other_numbers_are_no_period(text):
    assert read_span(text) is None

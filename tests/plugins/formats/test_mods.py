import pytest

from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.entry import Entry, Facts
from pygeoportal.query.fields import BY_NAME, FIELDS, shown_values
from pygeoportal.query.tree import Sort
from support import read, store


def mods(id="m", body="", **dates):
    written = "".join(f"<{name}>{text}</{name}>" for name, texts in dates.items() for text in texts.split("|"))
    return f'<mods xmlns="http://www.loc.gov/mods/v3"><identifier>{id}</identifier><originInfo>{written}</originInfo>{body}</mods>'.encode()


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        (
            {"dateCreated": "2008", "dateOther": "2008-10"},
            {"sortdate_i": 20080101, "datecsort_i": 20080101, "dateosort_i": 20081001},
        ),
        (
            {"dateCreated": "2013", "dateOther": "2013-05", "copyrightDate": "2012"},
            {"sortdate_i": 20130101, "datecsort_i": 20130101, "datecdsort_i": 20120101, "dateosort_i": 20130501},
        ),
        (
            {"dateIssued": "unkn", "dateCreated": "1990|Spring 2014|unknown"},
            {"sortdate_i": 20140301, "dateisort_i": 99990000, "datecsort_i": 20140301},
        ),
        ({"dateOther": "500 B.C.E."}, {"sortdate_i": -500, "dateosort_i": -500}),
        ({}, {"sortdate_i": 99990000}),
    ],
)
def test_sort_fields_take_the_last_usable_date_of_each_kind(dates, expected):
    fields = [field for field in FIELDS if field.name.endswith("_i")]
    assert shown_values(Entry(Facts("m", 0, 0), read(mods(**dates))), fields) == expected


def test_sort_fields_take_ranges_and_cascade(catalog):
    store(catalog, mods("a", dateCreated="1999"), mods("b", dateIssued="1997"), mods("c", dateCreated="1995"))
    store(catalog, mods("d", dateIssued="2005"), mods("e"))
    query = catalog.comparisons.between(BY_NAME["sortdate_i"], "19950101", "19991231")
    page = catalog.view(ANONYMOUS).search(query, [Sort(BY_NAME["dateisort_i"]), Sort(BY_NAME["datecsort_i"])])
    assert [entry.id for entry in page.entries] == ["b", "c", "a"]


def test_a_start_and_an_end_make_one_period():
    record = read(
        mods(body='<subject><temporal point="start">1975</temporal><temporal point="end">2012</temporal></subject>')
    )
    assert "is1Determinate" in record.period.meta

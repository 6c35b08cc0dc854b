import pytest

from pygeoportal.model.time.descriptors import read_descriptor
from pygeoportal.model.time.moments import EARLIEST, LATEST, civil
from pygeoportal.model.time.periods import Position
from support import iso, ms, read, warnings_of


def period_of(*periods, timezone="UTC", **settings):
    return read(iso("a", periods=periods), timeperiod=settings, timezone=timezone).period


def bounds(period):
    return [(interval.lower, interval.upper) for interval in period.intervals]


@pytest.mark.parametrize(
    ("written", "start", "after"),
    [
        ("2011", "2011", "2012"),
        ("2008Z", "2008", "2009"),
        ("2012-02", "2012-02", "2012-03"),
        ("2012-02-29", "2012-02-29", "2012-03-01"),
        ("2012-07-01T01:00:00-08:00", "2012-07-01T09:00:00", "2012-07-01T09:00:00.001"),
        ("-0500", "-0500", "-0499"),
        ("12000-01", "12000-01", "12000-02"),
    ],
)
def test_a_date_runs_from_its_first_to_its_last_millisecond(written, start, after):
    assert bounds(period_of(written)) == [(ms(start), ms(after) - 1)]


def test_epoch_milliseconds_agree_with_known_values():
    assert ms("2011") == 1293840000000
    assert ms("0001-01-01") == -62135596800000
    assert civil(ms("-4712-03-01")) == (-4712, 3, 1, 0)


def test_a_date_with_no_zone_is_in_the_configured_one():
    assert bounds(period_of("2020-07-01", timezone="Europe/Oslo"))[0][0] == ms("2020-06-30T22:00:00Z")


def test_intervals_are_ordered_by_lower_bound_and_never_merged():
    period = period_of(("2005", "2010"), ("2000", "2007"), ("2011", "now"))
    assert bounds(period) == [(ms("2000"), ms("2008") - 1), (ms("2005"), ms("2011") - 1), (ms("2011"), None)]
    assert period.imeta == ["determinate.1", "determinate.2", "now.u.3"]


@pytest.mark.parametrize(
    ("periods", "meta"),
    [
        ([], "wasEmpty"),
        (["2000"], "hasDeterminate isDeterminate is1Determinate"),
        (["2000", "2002"], "hasDeterminate isDeterminate"),
        (["PRESENT"], "hasNow isIndeterminate is1Indeterminate"),
        ([("now", "2100")], "hasLowerNow isIndeterminate is1Indeterminate"),
        (["1990", ("2000", "now")], "hasDeterminate hasUpperNow isIndeterminate"),
        ([("2000", "unknown")], "hasDeterminate isDeterminate is1Determinate"),
        ([("unknown", "unknown")], "hasUnknown isUnknown"),
        (["2000", "unknown"], "hasDeterminate hasUnknown"),
        (["2000", ("2005", "2001")], "hasDeterminate wasInvalid"),
        (["2000", "rubbish"], "hasDeterminate wasInvalid"),
        (["2000", "after 2005"], "wasInvalid"),
    ],
)
def test_meta_describes_the_entries(periods, meta):
    assert sorted(period_of(*periods).meta) == sorted(meta.split())


def test_an_open_end_gives_the_other_date_with_a_warning_or_is_invalid():
    record = read(iso("a", periods=[("2001", "")]))
    assert bounds(record.period) == [(ms("2001"), ms("2002") - 1)]
    assert "2001" in warnings_of(record)
    assert period_of(("2001", ""), allow_open_ended_range=False).meta == ["wasInvalid"]


@pytest.mark.parametrize(
    ("declared", "expected"),
    [
        ("after 2005", (ms("2006"), LATEST)),
        ("before 2005", (EARLIEST, ms("2005") - 1)),
        (("1993", "before 2005"), (ms("1993"), ms("2005") - 1)),
    ],
)
def test_after_and_before_are_open_when_allowed(declared, expected):
    assert bounds(period_of(declared, allow_after_and_before=True)) == [expected]


def test_too_many_periods_leave_none():
    assert len(period_of("2000", "2001", max_intervals_per_document=2).intervals) == 2
    assert period_of("2000", "2001", "2002", max_intervals_per_document=2).meta == ["wasInvalid"]


@pytest.mark.parametrize(
    ("periods", "possible"),
    [
        ([("2000", "2005"), ("2005", "now")], True),
        ([("2000", "2010"), ("2005", "now")], False),
        ([("2000", "now"), ("2005", "2006")], False),
        ([("2000", "2010"), ("2005", "2012")], True),
        (["2000", "unknown"], False),
    ],
)
def test_within_needs_now_to_end_a_sequence(periods, possible):
    assert period_of(*periods).can_be_within is possible


def test_both_gml_namespaces_are_read():
    record = read(iso("a", periods=[("2000", "now")], gml="http://www.opengis.net/gml/3.2"))
    assert bounds(record.period) == [(ms("2000"), None)]


@pytest.mark.parametrize(
    ("descriptor", "expected"),
    [
        ("tp.position.20010506.fgdctime.1230", (Position("20010506", "1230"), None)),
        ("tp.begin.2001.fgdctime..end.2002.fgdctime.", (Position("2001"), Position("2002"))),
        (
            "tp.begin.2001-01-01T00:00:00.5.indeterminate..end..indeterminate.now",
            (Position("2001-01-01T00:00:00.5"), Position("", "", "now")),
        ),
        ("2001", None),
    ],
)
def test_descriptors_are_split_into_positions(descriptor, expected):
    assert read_descriptor(descriptor) == expected

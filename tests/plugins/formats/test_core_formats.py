import pytest

from pygeoportal.model.values.links import Link
from support import SAMPLES, dublin_core, eml, iso, ms, read


def rule(kind, principal, permission):
    return f"<{kind}><principal>{principal}</principal><permission>{permission}</permission></{kind}>"


@pytest.mark.parametrize(
    ("name", "format", "title", "boxes", "intervals", "issued"),
    [
        ("north-sea-salinity", "iso19139", "Salinity of the North Sea", 1, 2, "2021-06-30"),
        ("alpine-plants", "eml", "Alpine plants in the Alps and the Andes", 2, 1, "2018"),
        ("colorado-streamflow", "fgdc", "Streamflow in the Colorado River basin", 1, 1, "2020-03"),
        ("bengal-charts", "dublincore", "Nautical charts of the Bay of Bengal", 1, 1, "2016-05-20"),
    ],
)
def test_each_format_gives_the_common_values(name, format, title, boxes, intervals, issued):
    record = read((SAMPLES / f"{name}.xml").read_bytes())
    assert (record.id, record.format, record.title) == (f"sample:{name}", format, f"Sample: {title}")
    assert (len(record.footprint.boxes), len(record.period.intervals)) == (boxes, intervals)
    assert record.date("issued").start == ms(issued)
    assert "invented" in record.abstract
    assert len(record.keywords) >= 3
    assert record.parties[0].name.startswith("Sample")
    assert not record.warnings


def test_links_keep_their_protocols_and_lists_their_commas():
    record = read(iso("a", keywords=["Hunting, fishing"], links=[("https://example.org/a,b", "OGC:WMS")]))
    assert record.keywords == ["Hunting, fishing"]
    assert record.links == [Link("https://example.org/a,b", "OGC:WMS", role="service")]
    record = read(dublin_core('<dct:references scheme="OGC:WFS">https://example.org/wfs</dct:references>'))
    assert record.links == [Link("https://example.org/wfs", "OGC:WFS", role="service")]


def test_an_fgdc_time_of_day_makes_an_instant():
    when = "<sngdate><caldate>20010506</caldate><time>12304550Z</time></sngdate>"
    record = read(f"<metadata><idinfo><timeperd><timeinfo>{when}</timeinfo></timeperd></idinfo></metadata>".encode())
    interval = record.period.intervals[0]
    assert interval.lower == interval.upper == ms("2001-05-06T12:30:45.5")


@pytest.mark.parametrize(
    ("rules", "public"),
    [
        (rule("allow", "public", "read"), True),
        (rule("allow", "uid=a", "all"), False),
        (rule("allow", "public", "all") + rule("deny", "public", "read"), False),
        (rule("allow", "public", "read") + rule("deny", "public", "write"), True),
    ],
)
def test_eml_access_rules_are_read_and_deny_beats_allow(rules, public):
    assert read(eml(top=f"<access>{rules}</access>")).rules.is_public is public
    assert read(eml(dataset=f"<access>{rules}</access>")).rules.is_public is public


def test_the_access_rules_of_a_data_table_are_not_the_records():
    table = f"<dataTable><physical><distribution><access>{rule('deny', 'public', 'read')}</access></distribution></physical></dataTable>"
    assert read(eml(dataset=table)).rules is None

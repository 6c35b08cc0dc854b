import pytest

from pygeoportal.errors import DocumentError, NoRecordError
from samples import FORMATS, periods, records_in
from support import need, read, titles, warnings_of


def test_every_sample_loads_but_the_parts_that_others_include():
    need(FORMATS.is_dir(), "the samples of formats")
    parts = []
    for path in sorted((FORMATS / "mcf").rglob("*.yml")):
        try:
            assert [(record.format, bool(record.id)) for record in records_in(path)] == [("mcf", True)]
        except NoRecordError:
            parts.append(path.name)
    assert parts == ["base-distribution.mcf.yml", "base-metadata.mcf.yml", "contact.mcf.yml"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("mcf-kenya-01.yml", [("2017-11-01", "2022-11-01")]),
        ("mcf-kenya-08.yml", [("2012-01-01", "2012-12-31")]),
        ("mcf-kenya-09.yml", []),
        ("pygeometa/sample.mcf.yml", [("1950-07-31", "now")]),
    ],
)
def test_dates_are_read_as_written_whatever_yaml_would_make_of_them(name, expected):
    assert periods(records_in(f"mcf/{name}")[0]) == expected


def test_the_sample_fills_the_record_in_both_languages():
    (record,) = records_in("mcf/pygeometa/sample.mcf.yml")
    assert (record.title, record.translations[0].title) == ("title in English", "title in French")
    assert record.keyword_details[0].translations == (("fre", "kw1 in French"),)
    assert (record.licence.spdx, record.footprint.envelope()) == ("CC-BY-4.0", (-141, 42, -52, 84))
    assert [(link.role, link.layer) for link in record.links][1:] == [("download", ""), ("service", "roads")]
    assert (record.attributes[1].unit, record.parties[1].role) == ("MilliGM-PER-L", "distributor")


def test_includes_are_merged_two_deep_and_inside_sections():
    (deep,), (child,) = records_in("mcf/pygeometa/deep-nest-child.mcf.yml"), records_in("mcf/pygeometa/child.mcf.yml")
    assert (deep.id, deep.title, deep.parties[0].organisation) == ("MYID", "child title", "Environment Canada")
    assert (child.id, child.modified_text, child.links[1].protocol) == ("s5678", "2011-11-11", "OGC:WMS")


def test_a_merged_record_is_stored_whole_and_outlives_its_include(tmp_path, run, client):
    (folder := tmp_path / "in").mkdir()
    (folder / "base.yml").write_text("title: From the base\n")
    (folder / "a.yml").write_text(
        "mcf: {version: 1.0}\nmetadata: {identifier: a}\nidentification: {base_mcf: base.yml}"
    )
    assert run("load", folder)[0] == 0
    assert read(client.get("/records/a?f=xml").data).title == titles(client)["a"] == "From the base"
    assert client.get("/records/a?f=xml").mimetype == "application/yaml"


@pytest.mark.parametrize(
    ("include", "cause"),
    [("a.yml", "includes itself"), ("gone.yml", "no file"), ("https://example.org/b.yml", "nothing is fetched")],
)
def test_a_bad_include_is_refused_by_name(tmp_path, include, cause):
    (tmp_path / "a.yml").write_text(f"mcf: {{}}\nbase_mcf: {include}")
    with pytest.raises(DocumentError, match=cause):
        records_in(tmp_path / "a.yml")


def test_a_document_that_was_sent_reads_no_file_of_the_server(tmp_path):
    (tmp_path / "secret.yml").write_text("identification: {title: Secret}")
    with pytest.raises(DocumentError, match="only in a load from a folder"):
        read(f"mcf: {{}}\nbase_mcf: {tmp_path}/secret.yml".encode())


def test_a_projected_box_is_transformed_and_a_bad_one_quoted():
    places = "[{bbox: [0, 0, 111319.49, 111325.14], crs: 3857}, {bbox: somewhere}]"
    record = read(f"identification:\n  title: NO\n  extents: {{spatial: {places}}}".encode())
    assert (record.title, record.footprint.envelope()) == ("NO", pytest.approx((0, 0, 1, 1), abs=1e-4))
    assert '"somewhere"' in warnings_of(record)

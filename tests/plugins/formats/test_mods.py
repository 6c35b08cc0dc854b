import pytest

from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.entry import Entry, Facts
from pygeoportal.plugin import Funding, Identifier, Keyword, Licence, Party, Relation, Resolution, Translation
from pygeoportal.query.fields import BY_NAME, FIELDS, shown_values
from pygeoportal.query.tree import Sort
from support import read, store, warnings_of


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


@pytest.mark.parametrize(("body", "doi"), [
    ('<identifier type="doi">10.5555/x</identifier>', "10.5555/x"),
    ("<location><url>https://doi.org/10.5555/x</url></location>", "10.5555/x"),
    ('<identifier type="doi" invalid="yes">10.5555/x</identifier>', ""),
    ('<relatedItem><identifier type="doi">10.5555/x</identifier></relatedItem>', ""),
])  # fmt: skip
def test_only_its_own_doi_is_the_records(body, doi):
    record = read(mods(body=body))
    assert (record.id, record.doi) == ("m", doi)


def test_an_access_condition_is_a_licence_by_its_address_or_type():
    condition = (
        '<accessCondition xmlns:xlink="http://www.w3.org/1999/xlink" type="{}" xlink:href="{}">{}</accessCondition>'
    )
    url = "https://creativecommons.org/licenses/by/4.0/"
    record = read(
        mods(body=condition.format("use", "https://example.org/r", "Rules") + condition.format("use", url, ""))
    )
    assert (record.licence, record.rights) == (Licence("CC BY 4.0", url, "CC-BY-4.0"), ["Rules"])
    assert record.anchors == {"Rules": "https://example.org/r"}
    assert read(mods(body=condition.format("license", "", "Fen terms"))).licence == Licence("Fen terms")


def test_texts_are_told_apart_by_label_and_language():
    record = read(
        mods(
            body='<titleInfo type="translated" lang="fre"><title>Roseaux</title></titleInfo>'
            '<titleInfo><title>Reeds</title></titleInfo><abstract>One.</abstract><abstract lang="fre">Un.</abstract>'
            '<abstract>Two.</abstract><abstract displayLabel="Purpose">Why.</abstract>'
            '<note type="provenance">Traced.</note><language><languageTerm type="text">English</languageTerm>'
            '<languageTerm type="code">eng</languageTerm></language>'
        )
    )
    assert (record.title, record.abstract, record.purpose, record.lineage) == (
        "Reeds",
        "One.\n\nTwo.",
        "Why.",
        "Traced.",
    )
    assert record.translations == [Translation("fre", "Roseaux", "Un.")]


def test_names_have_their_roles_and_orcids_and_come_once():
    record = read(
        mods(
            body='<name altRepGroup="1"><namePart>Ada</namePart><affiliation>Fen Survey</affiliation>'
            '<nameIdentifier>0000-0002-1825-0097</nameIdentifier></name><name altRepGroup="1"><namePart>Ада</namePart>'
            '</name><name type="corporate"><namePart>Trust</namePart><role><roleTerm>fnd</roleTerm></role></name>'
        )
    )
    ada = Party("originator", "Ada", "Fen Survey", orcid="https://orcid.org/0000-0002-1825-0097")
    assert (record.parties, record.funding) == ([ada, Party("funder", organisation="Trust")], [Funding("Trust")])


def test_a_headings_address_goes_only_to_a_term_that_is_all_of_it():
    subject = '<subject authority="lcsh" valueURI="https://example.org/s">{}</subject>'
    body = subject.format("<topic>Reeds</topic>") + subject.format("<topic>Fens</topic><geographic>Ely</geographic>")
    assert read(mods(body=body)).keyword_details == [
        Keyword("Reeds", "https://example.org/s", "lcsh"),
        Keyword("Fens", "", "lcsh"),
        Keyword("Ely", "", "lcsh", kind="place"),
    ]


def test_scale_and_projection_are_read():
    scales = "".join(f"<scale>{text}</scale>" for text in ("Scale ca. 1:24,000", "Scale not given.", "6 in. = a mile"))
    record = read(
        mods(body=f"<subject><cartographics>{scales}<projection>EPSG::4326</projection></cartographics></subject>")
    )
    assert (record.resolutions, record.reference_systems) == ([Resolution(24000)], [Identifier("EPSG:4326")])
    assert "6 in. = a mile" in warnings_of(record)
    assert "not given" not in warnings_of(record)


def test_links_and_related_items_keep_their_kind():
    record = read(
        mods(
            body='<location><url access="preview">https://example.org/t</url><url access="raw object">https://example.org/o'
            '</url></location><relatedItem type="host"><titleInfo><title>Fens</title></titleInfo>'
            "<location><url>https://example.org/c</url></location></relatedItem>"
        )
    )
    assert [link.role for link in record.links] == ["thumbnail", "download"]
    assert record.related == [Relation("IsPartOf", "https://example.org/c", "Fens")]

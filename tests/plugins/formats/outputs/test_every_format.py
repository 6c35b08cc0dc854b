"""What holds whichever format is asked for."""

from dataclasses import replace

import pytest
from lxml import etree

from pygeoportal.plugin import Funding, Identifier, Keyword
from support import case, publication

NAMES = ["atom", "ogcrecord", "geojson", "jsonld", "datacite", "bibtex", "ris", "coins", "citation"]


@pytest.fixture
def text(output):
    def text(published, name):
        parsed = output(published, name)
        return etree.tostring(parsed, encoding="unicode") if etree.iselement(parsed) else str(parsed)

    return text


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("document", ["doi-dataseturi", "doi-identifier"])
def test_a_doi_is_given_wherever_the_document_had_it(text, document, name):
    assert "10.5555/example-reeds" in text(publication(case(document)), name)


@pytest.mark.parametrize("name", ["jsonld", "datacite", "bibtex", "ris", "coins", "citation"])
def test_an_undated_record_is_not_dated_by_its_loading(text, name):
    published = publication(case("citation-year"))
    assert published.record.modified_text[:4] != "2020"
    written = text(published, name)
    assert "Ada Thorne" in written
    assert "2020" not in written and "None" not in written


@pytest.mark.parametrize(("name", "sign"), [("atom", "preview"), ("ogcrecord", "preview"), ("jsonld", "thumbnailUrl")])
def test_a_thumbnail_is_given_as_one(text, name, sign):
    assert sign in text(publication(case("thumbnail")), name)


def test_a_bare_record_gains_nothing_in_schema_org(draft, publish, output):
    assert output(publish(draft, base=""), "jsonld") == {
        "@context": "https://schema.org/",
        "@type": "Dataset",
        "identifier": "reeds",
        "name": "Reeds",
    }


@pytest.mark.parametrize("name", NAMES)
def test_without_a_server_there_is_no_address_of_one(draft, publish, text, name):
    written = text(publish(draft, base=""), name)
    assert "Reeds" in written
    assert "?f=" not in written and "/records" not in written


@pytest.mark.parametrize("name", NAMES)
def test_an_unsafe_address_is_never_given(draft, publish, text, name):
    script, record = "javascript:alert(1)", draft.record
    for role in ("download", "thumbnail", "page"):
        draft.add_link(script, role=role)
    draft.add_party("author", "Ada", url=script)
    draft.add_licence("Fen terms", script)
    draft.add_identifier("R-7", url=script)
    draft.add_keyword(Keyword("reed", script, "Plants", script))
    record.funding, record.reference_systems = [Funding("Fund", url=script)], [Identifier("Grid", url=script)]
    record.rights, record.anchors = ["Ask first."], {"Ask first.": script}
    assert "javascript" not in text(publish(draft), name)


@pytest.mark.parametrize("name", ["atom", "ogcrecord", "geojson"])
def test_the_formats_of_long_lists_look_nothing_up(full, text, name):
    assert "Thorne" in text(replace(full, fetch_citation=pytest.fail, fetch_original=pytest.fail), name)

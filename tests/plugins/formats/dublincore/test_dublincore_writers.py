import re

import pytest
from lxml import etree

from pygeoportal.model.values.keywords import split_keywords
from pygeoportal.plugin.xml import NAMESPACES, serialised
from pygeoportal_plugins.formats.dublincore.writers import Csw3Record, CswRecord, OaiDc
from support import CSW_SCHEMA, case, dublin_core, publication, read, schema, written

BY = "https://creativecommons.org/licenses/by/4.0/"
RICH = dublin_core(
    '<dc:identifier>fen</dc:identifier><dc:identifier>doi:10.5555/x</dc:identifier><dc:title xml:lang="en">Reeds</dc:title>'
    f'<dc:title xml:lang="fr">Roseaux</dc:title><dct:license>{BY}</dct:license><dct:created>2001-03</dct:created>'
    "<dct:provenance>Traced.</dct:provenance><dct:isPartOf>fens</dct:isPartOf><dc:relation>bogs</dc:relation>"
    '<dct:references scheme="WWW:LINK">https://example.org/</dct:references>'
)


def output(content, name="dc", **choices):
    return etree.fromstring(written(content, name, **choices))


def values(root, path):
    return root.xpath(f"{path}/text()", namespaces=NAMESPACES)


@pytest.mark.parametrize("name", ["dc", "csw30"])
def test_a_full_record_has_each_fact_under_its_own_term(name):
    terms = {"dc:title": ["Reeds"], "dct:alternative": ["Roseaux"], "dct:provenance": ["Traced."]}
    terms |= {"dc:date": ["2001-03"], "dct:created": ["2001-03"], "dct:issued": [], "dc:URI": []}
    terms |= {"dct:license": [BY, "CC BY 4.0"], "dct:isPartOf": ["fens"], "dc:relation": ["bogs"]}
    root = output(RICH, name)
    assert {term: values(root, term) for term in terms} == terms


@pytest.mark.parametrize("element_set", ["brief", "summary", "full"])
def test_every_element_set_is_valid_and_has_the_doi_after_the_identifier(element_set):
    schema(CSW_SCHEMA).assertValid(root := output(RICH, element_set=element_set))
    assert values(root, "dc:identifier") == ["fen", "https://doi.org/10.5555/x"]


def test_a_summary_has_typed_relations_as_plain_ones():
    assert values(output(RICH, element_set="summary"), "dc:relation") == ["fens", "bogs"]


def test_oai_dc_marks_languages_and_has_only_simple_terms():
    root = output(RICH, "oai_dc")
    assert [values(root, f"dc:title[@xml:lang='{code}']") for code in ("en", "fr")] == [["Reeds"], ["Roseaux"]]
    assert (values(root, "dc:rights"), values(root, "dc:source")) == (["CC BY 4.0", BY], ["Traced."])
    assert {etree.QName(term).namespace for term in root} == {NAMESPACES["dc"]}


def test_a_layer_is_named_beside_the_reference():
    root = output(case("wms-layer-name"))
    assert (
        values(root, "dct:references[@scheme='OGC:WMS']")
        == values(root, "dc:URI")
        == ["https://example.org/geoserver/ows"]
    )
    assert root.find("dc:URI", NAMESPACES).attrib == {
        "protocol": "OGC:WMS",
        "name": "town:trees",
        "description": "Street trees",
    }


def test_a_thumbnail_is_where_map_clients_look_for_one():
    root = output(dublin_core('<dc:URI protocol="image/png">https://example.org/t</dc:URI>'))
    assert values(root, "dc:URI[@name='thumbnail']") == ["https://example.org/t"]
    assert values(root, "dct:references[@scheme='WWW:LINK-1.0-http--image-thumbnail']") == ["https://example.org/t"]


@pytest.fixture(scope="module")
def publications(real_documents):
    return {name: publication(content) for name, content in real_documents.items()}


def words(texts):
    """Without its address, a term with commas is taken for a list."""
    return {word for text in texts for word in split_keywords(text)}


def shared_facts(record):
    return {
        "title": record.title,
        "authors": record.authors,
        "publishers": record.names("publisher"),
        "date": (date := record.date()) and date.iso,
        "boxes": record.footprint.all_boxes(),
        "periods": set(record.period.intervals),
    }


def full_facts(record, doi, links):
    return shared_facts(record) | {
        "doi": doi,
        "dates": [(date := record.date(kind)) and date.iso for kind in ("issued", "created", "copyright")],
        "licence": record.licence and (record.licence.name, record.licence.url),
        "keywords": words(record.keywords + record.topics),
        "lineage": re.findall("[a-z]+", record.lineage),
        "links": {link.url for link in links},
        "layers": {(link.url, link.layer) for link in links if link.layer and link.role != "thumbnail"},
        "thumbnails": {link.url for link in links if link.role == "thumbnail"},
    }


def differences(name, expected, found):
    return {(name, fact): (value, found[fact]) for fact, value in expected.items() if value != found[fact]}


def test_real_records_are_valid_and_the_same_when_read_back_from_csw(publications):
    lost = {}
    for name, one in publications.items():
        root = CswRecord().write(one)
        back = read(serialised(root))
        expected = full_facts(one.record, one.doi, one.links) | {"id": one.id}
        # An identifier that is an address is read as a link too.
        expected["links"] |= {
            text for text in values(root, "dc:identifier") if re.fullmatch(r"(https?|ftp)://\S+", text)
        }
        # A date of another kind, such as a revision, has only the plain term, which is read as that of issue.
        if not any(expected["dates"]) and not values(root, "dct:dateSubmitted|dct:dateAccepted|dct:valid"):
            expected["dates"][0] = expected["date"]
        lost |= differences(name, expected, full_facts(back, back.doi, back.links) | {"id": back.id})
        assert set(one.record.names("contributor")) <= set(back.names("contributor")), name
        etree.strip_elements(root, "{*}URI")
        schema(CSW_SCHEMA).assertValid(root)
    assert lost == {}


def test_real_records_are_the_same_when_read_back_from_oai_dc(publications):
    lost = {}
    for name, one in publications.items():
        record, back = one.record, read(serialised(OaiDc().write(one)))
        translated = [text for keyword in record.keyword_details for _, text in keyword.translations]
        # There is no way to mark a licence that is not well known, nor to tell a link from a relation.
        licence = [text for text in (record.licence.name, record.licence.url) if text] if record.licence else []
        rights = [*back.rights, *((back.licence.name, back.licence.url) if back.licence else ())]
        expected = shared_facts(record) | {"doi": one.doi, "licence": licence, "links": []}
        expected["keywords"] = words(record.keywords + record.topics + translated)
        found = shared_facts(back) | {"doi": back.doi, "keywords": words(back.keywords)}
        found["licence"] = [text for text in licence if text in rights]
        related = {relation.target or relation.title for relation in back.related}
        found["links"] = [link.url for link in one.links if link.url not in related]
        lost |= differences(name, expected, found)
    assert lost == {}


def test_both_versions_of_csw_have_the_same_terms():
    old, new = (writer.write(publication(RICH)) for writer in (CswRecord(), Csw3Record()))
    assert [(term.tag, term.text) for term in old] == [(term.tag, term.text) for term in new]


@pytest.mark.parametrize(
    ("crs", "is_kept", "corner"),
    [
        ("urn:x-ogc:def:crs:EPSG:6.11:4326", True, "1.0 2.0"),
        ("http://www.opengis.net/def/crs/EPSG/0/4326", True, "1.0 2.0"),
        ("EPSG:4326", False, "1.0 2.0"),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", False, "2.0 1.0"),
    ],
)
def test_a_box_keeps_the_name_of_its_crs_where_that_surely_means_the_same(crs, is_kept, corner):
    corners = "<ows:LowerCorner>1 2</ows:LowerCorner><ows:UpperCorner>3 4</ows:UpperCorner>"
    root = output(dublin_core(f'<dc:title>T</dc:title><ows:BoundingBox crs="{crs}">{corners}</ows:BoundingBox>'))
    box = root.find("{*}BoundingBox")
    assert (box.get("crs"), box[0].text) == (crs if is_kept else "urn:ogc:def:crs:EPSG::4326", corner)

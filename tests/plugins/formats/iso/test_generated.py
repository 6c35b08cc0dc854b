"""Generated ISO 19139 and ISO 19115-3 are valid, and read back as the record that they were made from."""

from dataclasses import replace
from urllib.parse import unquote

import pytest
from lxml import etree
from msgspec import structs

from pygeoportal.model.text.encoding import mend_double_encoding
from pygeoportal.plugin import Attribute, Conformance, Funding, Keyword, Licence, Party, Relation, Resolution, xml
from pygeoportal_plugins.formats.iso.generated import generate_iso
from pygeoportal_plugins.formats.iso19115_3.generated import generate_iso19115_3
from support import case, iso, publication, read, written

each_version = pytest.mark.parametrize("generate", [generate_iso, generate_iso19115_3])


@pytest.fixture(scope="module")
def publications(real_documents):
    return {name: publication(content) for name, content in real_documents.items()}


def faults(validator, element):
    return [] if validator.validate(element) else [error.message for error in validator.error_log]


def all_faults(validators, one):
    of_2006 = validators["srv" if one.record.service or one.record.type == "service" else "gmx"]
    return (
        faults(of_2006, generate_iso(one))
        + faults(validators["2007"], generate_iso(replace(one, as_stored=True)))
        + faults(validators["mdb"], generate_iso19115_3(one))
    )


def read_back(generate, one):
    return read(xml.serialised(generate(one)))


def prose(text):
    """Each reading may join wrapped lines, and restore doubly encoded text."""
    return tuple(" ".join(paragraph.split()) for paragraph in mend_double_encoding(text)[0].split("\n\n"))


def facts(record):
    """What must survive. Projects, taxa and topics outside ISO's list can only come back as keywords."""
    return {
        "texts": (prose(record.abstract), prose(record.purpose), record.edition, record.status, record.language),
        "people": {structs.replace(party, url=unquote(party.url)) for party in record.parties},
        "authors": record.authors,
        "dates": [(date.kind, date.iso, date.event) for date in record.dates if date.iso],
        "licence": record.licence and (record.licence.name, record.licence.url),
        "rights": set(map(prose, record.rights)),
        "anchors": {text: record.anchors[text] for text in record.rights if text in record.anchors},
        "uris": set(record.keyword_uris),
        "places": set(record.places),
        "links": {(unquote(link.url), link.role, link.size or None) for link in record.links},
        "boxes": record.footprint.all_boxes(),
        "periods": record.period.intervals,
        "service": record.service,
        "conformance": {
            (one.specification, one.url, one.passed, one.date and one.date.iso) for one in record.conformance
        },
        "translations": set(record.translations),
        "attributes": {tuple(map(prose, structs.astuple(one))) for one in record.attributes},
        "systems": record.reference_systems,
        "funding": set(record.funding),
        "related": set(record.related),
    }


def losses(one, back):
    record = one.record
    before, after = facts(record), facts(back)
    before |= {"title": one.title, "doi": one.doi, "keywords": {*record.keywords, *record.keyword_details}}
    after |= {"title": back.title, "doi": back.doi, "keywords": {*back.keywords, *back.keyword_details}}
    may_grow = ("keywords", "attributes", "related", "funding")
    return [
        name for name, fact in before.items() if not (fact <= after[name] if name in may_grow else fact == after[name])
    ]


@pytest.mark.parametrize(("element_set", "step"), [("full", 1), ("summary", 9), ("brief", 5)])
def test_real_records_are_valid_in_every_form(publications, validators, element_set, step):
    chosen = list(publications.items())[::step]
    found = {name: all_faults(validators, replace(one, element_set=element_set)) for name, one in chosen}
    assert {name: messages for name, messages in found.items() if messages} == {}


@each_version
def test_real_records_read_back_the_same(publications, generate):
    found = {name: losses(one, read_back(generate, one)) for name, one in publications.items()}
    assert {name: lost for name, lost in found.items() if lost} == {}


def test_validators_refuse_a_misplaced_element(validators):
    one = publication(case("anchors"))
    for name, root in (("gmx", generate_iso(one)), ("2007", generate_iso(one)), ("mdb", generate_iso19115_3(one))):
        root.append(root[0])
        assert faults(validators[name], root)


@each_version
@pytest.mark.parametrize("element_set", ["brief", "summary", "full"])
def test_service_stays_a_service(validators, generate, element_set):
    one = publication(case("service-record"), element_set=element_set)
    assert [xml.local_name(info) for info in xml.find_all(generate(one), "identificationInfo/*")] == [
        "SV_ServiceIdentification"
    ]
    assert read_back(generate, one).service == one.record.service
    assert all_faults(validators, one) == []


@each_version
def test_dates_keep_their_precision(generate):
    root = generate(publication(iso("a", issued="2011-03", stamp="2020-02-02")))
    assert [date.text for date in xml.descendants(root, "Date", "DateTime")] == ["2020-02-02", "2011-03"]


@each_version
def test_awkward_values_are_valid_and_read_back(validators, generate):
    one = publication(iso("a", issued="2011", periods=["unknown"], polygons=[[(1, 1), (2, 1), (2, 2)]]))
    record = one.record
    record.parties = [
        Party("coAuthor", "Ada Thorne", "Fen Trust", orcid="https://orcid.org/0000-0002-1825-0097", position="Warden"),
        Party("rightsHolder", organisation="Fen Trust", ror="https://ror.org/02b5sc606", url="https://example.org/"),
    ]
    record.licence = Licence("Fen terms")
    record.keywords, record.keyword_details = ["reed"], [Keyword("reed", translations=(("fre", "roseau"),))]
    record.funding = [Funding("Fen Fund", "F-1", "Reeds; rushes", "https://example.org/f"), Funding(award="F-2")]
    record.related = [Relation("IsCitedBy", "10.5555/paper", "A paper"), Relation("", title="A book")]
    record.attributes = [Attribute("depth", "Of water", "feet: US [survey]", "sites.csv")]
    record.resolutions = [Resolution(distance=1e-7, unit="decimal degrees"), Resolution(denominator=5000)]
    record.conformance = [Conformance("A rule", "https://example.org/rule")]
    back = read_back(generate, one)
    assert losses(one, back) == []
    assert (back.resolutions, back.period.unknown) == (record.resolutions, True)
    assert all_faults(validators, one) == []


def test_identifiers_in_xml_differ_between_records():
    first, second = (
        set(generate_iso(publication(iso(name, periods=["2001"]))).xpath("//@*[local-name()='id']")) for name in "ab"
    )
    assert first
    assert first.isdisjoint(second)


def test_document_stored_as_iso19115_3_comes_unchanged():
    stored = case("licence-19115-3")
    given = written(stored, "iso19115-3")
    assert etree.canonicalize(etree.fromstring(given)) == etree.canonicalize(etree.fromstring(stored))


def test_other_document_is_generated_as_iso19115_3():
    record = read(written(case("anchors"), "iso19115-3"))
    assert (record.format, record.id) == ("iso19115-3", "anchors")

import re
from collections import Counter

import pytest
from lxml import etree

from pygeoportal_plugins.formats.iso.writer import Iso19139Writer
from support import case, iso, iso_schemas, publication, read, written

GMD, GML = "http://www.isotc211.org/2005/gmd", "http://www.opengis.net/gml"


@pytest.fixture(scope="module")
def validators(schemas):
    """CKAN's, which knows no services, and one that does."""
    folder = schemas / "iso" / "19139" / "20060504"
    return iso_schemas(folder, "gmx"), iso_schemas(folder, "gmx", "srv")


@pytest.fixture(scope="module")
def stored(real_documents):
    found = {name: content for name, content in real_documents.items() if name.startswith(("iso-", "inspire-"))}
    assert len(found) > 190
    return found


def values(root):
    """Every text and attribute, under the local names of its element and that one's parent."""
    found = Counter()
    for element in root.iterdescendants("*"):
        place = tuple(etree.QName(one).localname for one in (element.getparent(), element))
        # A type's prefix is only a spelling.
        named = [
            (etree.QName(key).localname, value.rpartition(":")[2] if key.endswith("instance}type") else value)
            for key, value in element.items()
        ]
        found.update((*place, *pair) for pair in [("", "".join(element.xpath("text()")).strip()), *named] if pair[1])
    return found


def warnings(content):
    return [message for _, message in Iso19139Writer().warnings(publication(content))]


def test_every_record_is_valid_and_every_data_set_passes_ckans_validator(stored, validators):
    for name, content in stored.items():
        root = etree.fromstring(written(content, "iso"))
        validator = validators[b"SV_ServiceIdentification" in content]
        assert root.tag == f"{{{GMD}}}MD_Metadata" and validator.validate(root), (name, validator.error_log[:1])


def test_a_valid_record_keeps_every_value_and_gets_no_warning(stored, validators):
    valid = 0
    for name, content in stored.items():
        before = etree.fromstring(
            etree.tostring(etree.fromstring(content)).replace(f'"{GML}/3.2"'.encode(), f'"{GML}"'.encode())
        )
        if validators[1].validate(before):
            valid += 1
            lost = values(before) - values(etree.fromstring(written(content, "iso")))
            # A missing identifier or date stamp is filled in.
            assert [
                key for key in lost if not ({"fileIdentifier", "dateStamp"} & set(key[:2]) and "nil" in key[2])
            ] == [], name
            assert warnings(content) == [], name
    assert valid > 100


def test_an_invalid_record_still_says_all_that_we_read_of_it(stored):
    def substance(record):
        names = [(party.role, party.name) for party in record.parties]
        texts = record.title, record.abstract, record.type, record.doi, record.licence, record.translations
        parts = record.service, record.conformance, record.footprint, record.period.intervals
        return *texts, *parts, sorted(record.keywords), sorted(record.keyword_uris), sorted(names)

    different = [
        name for name, content in stored.items() if substance(read(written(content, "iso"))) != substance(read(content))
    ]
    assert different == []


def test_no_text_is_left_out_without_a_warning(stored):
    def words(root):
        kept = (
            element
            for element in root.iter("*")
            if not re.search("Date|Decimal|Real|Integer|Boolean|URL|Topic|Position", element.tag)
        )
        return {word.lower() for element in kept for text in element.xpath("text()") for word in text.split()}

    for name, content in stored.items():
        lost = words(etree.fromstring(content)) - set(
            " ".join(etree.fromstring(written(content, "iso")).itertext()).lower().split()
        )
        assert not lost or any("leaves out" in message for message in warnings(content)), (name, lost)


def test_anchors_and_services_are_kept():
    addresses = etree.fromstring(written(case("anchors"), "iso")).xpath("//@*[local-name() = 'href']")
    assert addresses == [
        "https://id.example.org/dataset/77",
        "http://vocab.example.org/theme/soil",
        "http://vocab.example.org/licence/open",
    ]
    service = etree.fromstring(written(case("service-record"), "iso")).find(
        "{*}identificationInfo/{*}SV_ServiceIdentification"
    )
    assert (service.findtext("{*}serviceType/*"), service.find("{*}operatesOn").get("uuidref")) == ("view", "anchors")


def text(name, value):
    return f"<{name}><gco:CharacterString>{value}</gco:CharacterString></{name}>"


SCALE = "<spatialResolution><MD_Resolution><equivalentScale><MD_RepresentativeFraction><denominator>{}</denominator></MD_RepresentativeFraction></equivalentScale></MD_Resolution></spatialResolution>"
PERIOD = "<extent><EX_Extent><temporalElement><EX_TemporalExtent><extent><gml:TimePeriod>{}</gml:TimePeriod></extent></EX_TemporalExtent></temporalElement></EX_Extent></extent>"
POINT_OF_CONTACT = "<pointOfContact><CI_ResponsibleParty>{}</CI_ResponsibleParty><CI_ResponsibleParty>{}</CI_ResponsibleParty></pointOfContact>"


@pytest.mark.parametrize(
    ("added", "path", "kept", "said"),
    [
        (text("purpose", "Late"), "purpose/*", ["Late"], "schema's order"),
        ("<purpose>Bare</purpose>", "purpose/*", ["Bare"], "put in a CharacterString"),
        (text("abstract", "Second"), "abstract/*", ["First\n\nSecond"], "made one"),
        (text("colour", "Blue"), "colour", [], 'leaves out colour "Blue"'),
        (SCALE.format("<gco:Integer>1:25,000</gco:Integer>"), "denominator/*", ["25000"], '"25000" for "1:25,000"'),
        (SCALE.format("<gco:CharacterString>500</gco:CharacterString>"), "denominator/{*}Integer", ["500"], "Integer"),
        (SCALE.format("<gco:Integer>varies</gco:Integer>"), "denominator/*", [], 'leaves out Integer "varies"'),
        ("<topicCategory><MD_TopicCategoryCode>Inland Waters</MD_TopicCategoryCode></topicCategory>", "topicCategory/*", ["inlandWaters"], "inlandWaters"),
        (PERIOD.format("<gml:beginPosition>2001</gml:beginPosition>"), "TimePeriod/*", ["2001", None], "both of its ends"),
        (POINT_OF_CONTACT.format(text("individualName", "A"), text("individualName", "B")), "individualName/*", ["A", "B"], "role is required"),
    ],
)  # fmt: skip
def test_only_the_offending_element_is_mended_or_left_out(validators, added, path, kept, said):
    content = iso("a", "Reeds", "First", ["fen"]).replace(
        b"</MD_DataIdentification>", f"{added}</MD_DataIdentification>".encode()
    )
    root = etree.fromstring(written(content, "iso"))
    validators[0].assertValid(root)
    assert [element.text for element in root.iterfind(f".//{{*}}{path}")] == kept
    assert (root.findtext(".//{*}title/*"), root.findtext(".//{*}keyword/*")) == ("Reeds", "fen")
    assert any(said in message for message in warnings(content)), warnings(content)


@pytest.mark.parametrize(
    ("issued", "mended"),
    [
        ("2004-10-01T:00:00:00", "2004-10-01T00:00:00"),
        ("2004/10/01", "2004-10-01"),
        ("2004-10-01 12:30+0100", "2004-10-01T12:30:00+01:00"),
        ("03/04/2004", None),
    ],
)
def test_a_date_is_mended_only_where_it_is_plain(validators, issued, mended):
    root = etree.fromstring(written(iso("a", issued=issued), "iso"))
    validators[0].assertValid(root)
    assert root.findtext(".//{*}CI_Date/{*}date/*") == mended

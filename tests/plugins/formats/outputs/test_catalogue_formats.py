"""DCAT-AP, DCAT-US and Aardvark, against their official shapes and schemas."""

import json
from dataclasses import replace

import pytest
from jsonschema import Draft4Validator, Draft202012Validator
from msgspec import structs
from pyshacl import validate
from rdflib import DCAT, DCTERMS, FOAF, RDF, SH, Graph, Literal, URIRef
from rdflib.compare import isomorphic
from referencing import Registry
from referencing.jsonschema import DRAFT4

from pygeoportal.formats.writers import Writers, as_bytes
from pygeoportal.plugin import Draft, Relation, Rules
from pygeoportal.plugin.place import add_spatial
from pygeoportal.settings import Settings
from support import publication

NAMES = ["dcat", "ttl", "dcat-us", "aardvark"]
REEDS = URIRef("https://catalogue.example/records/reeds")
SHAPES = [("html/shacl/shapes.ttl", "html/shacl/range.ttl"), ("shacl/dcat-ap-SHACL.ttl",)]


@pytest.fixture(scope="module")
def write():
    writers = Writers(Settings()).by_name
    return lambda published, name: as_bytes(writers[name].write(published))


@pytest.fixture(scope="module")
def sample(real_documents):
    return list({one.id: one for one in map(publication, list(real_documents.values())[::40])}.values())


def graph_of(content, syntax="turtle"):
    return Graph().parse(data=content, format=syntax)


@pytest.mark.parametrize("files", SHAPES)
def test_dcat_ap_lacks_only_what_the_record_lacks(write, full, sample, schemas, files):
    shapes, data = Graph(), Graph()
    for name in files:
        shapes.parse(schemas / "dcat-ap-3.0.1" / name)
    # Some of the published shapes name property shapes that are defined nowhere.
    for shape, part in list(shapes.subject_objects(SH.property)):
        if (part, SH.path, None) not in shapes:
            shapes.remove((shape, SH.property, part))
    full.record.related += [Relation("HasVersion", target) for target in ("https://example.org/2", "R-8")]
    for one in (full, *sample):
        data.parse(data=write(one, "dcat"), format="xml")
    report = validate(data, shacl_graph=shapes)[1]
    faults = {
        (report.value(one, SH.focusNode), report.value(one, SH.resultPath)) for one in report.subjects(SH.focusNode)
    }
    undescribed = (one for one in sample if not (one.record.abstract or one.record.purpose))
    services = (one for one in sample if one.record.type == "service")
    lacking = {(URIRef(one.url), DCTERMS.description) for one in undescribed}
    assert faults - lacking - {(URIRef(one.url), DCAT.endpointURL) for one in services} == set()


def test_dcat_us_lacks_only_what_the_record_lacks(write, full, sample, schemas):
    files = {path.name: json.loads(path.read_text()) for path in (schemas / "dcat-us-1.1").glob("*.json")}
    registry = Registry().with_resources((one["id"].rstrip("#"), DRAFT4.create_resource(one)) for one in files.values())
    validator = Draft4Validator(files["dataset.json"], registry=registry)
    for one in (full, *sample):
        record, parties = one.record, one.record.parties
        known = {"description": record.abstract, "keyword": record.keywords, "publisher": record.names("publisher")}
        known |= dict.fromkeys(["contactPoint", "hasEmail"], any(party.email.count("@") == 1 for party in parties))
        lacking = ["bureauCode", "programCode", *(name for name, value in known.items() if not value)]
        errors = {error.message for error in validator.iter_errors(json.loads(write(one, "dcat-us")))}
        assert errors - {f"'{name}' is a required property" for name in lacking} == set(), one.id


def test_aardvark_is_always_valid(write, full, sample, schemas):
    validator = Draft202012Validator(
        json.loads((schemas / "aardvark" / "geoblacklight-schema-aardvark.json").read_text())
    )
    for one in (full, *sample):
        validator.validate(json.loads(write(one, "aardvark")))


def test_turtle_and_rdf_xml_say_the_same(write, draft, publish):
    draft.record.abstract = 'A "quote", a \\ and\n\nan \x07 é 🌾'
    draft.add_party("author", "Ada", "Fen Survey", "ada@example.org")
    draft.add_link("https://example.org/a b|{c}.zip?100%")
    for published in (publish(draft), publish(draft, base="")):
        assert isomorphic(graph_of(write(published, "ttl")), graph_of(write(published, "dcat"), "xml"))


def test_dcat_ap_holds_the_whole_record(write, full):
    graph = graph_of(write(full, "ttl"))

    def found(path):
        return set(map(str, graph.objects(REEDS, path)))

    assert set(graph.objects(REEDS, DCTERMS.title)) == {Literal("Reeds", "fr"), Literal("Schilf", "de")}
    assert found(DCTERMS.creator / FOAF.name) == {"Thorne, Ada", "Salt and Sedge"}
    assert found(DCTERMS.temporal / DCAT.startDate) == {"1990-01-01", "1995-01-01"}
    assert found(DCTERMS.temporal / DCAT.endDate) == {"1991-12-31"}
    assert {text.split()[0] for text in found(DCTERMS.spatial / DCAT.bbox)} == {"MULTIPOLYGON", "POINT", "POLYGON"}
    assert found(DCAT.distribution / DCAT.byteSize) == {"1234"}
    assert found(DCAT.distribution / DCAT.accessService / DCAT.endpointURL) == {"https://example.org/wms"}
    assert found(DCTERMS.language) == {"http://publications.europa.eu/resource/authority/language/FRA"}
    assert list(graph.subjects(RDF.type, DCAT.Dataset)) == [REEDS]
    text = " ".join(map(str, graph.all_nodes()))
    said = [
        "10.5555/reeds",
        "R-7",
        "To mow.",
        "Traced.",
        "Ask first.",
        "biota",
        "Of the stem",
        "Fen Fund",
        "fens",
        "2.1",
    ]
    said += ["10.5555/paper", "licenses/by/4.0", "0000-0002-1825-0097", "05dxps055", "Archive", "small.png", "Plants"]
    assert [one for one in said if one not in text] == []


def test_a_very_wide_box_is_not_taken_to_cross_the_dateline(write, draft, publish):
    draft.add_box(-175, 60, 170, 80)
    (outline,) = graph_of(write(publish(draft), "ttl")).objects(None, DCAT.bbox)
    add_spatial(again := Draft(Settings()), str(outline))
    assert again.finish().footprint.boxes == ((-175, 60, 170, 80),)


def test_a_service_stays_a_service(write, draft, publish):
    draft.record.type = "service"
    draft.add_link("https://example.org/wms", "OGC:WMS")
    graph = graph_of(write(publish(draft), "ttl"))
    assert (REEDS, RDF.type, DCAT.DataService) in graph and (None, RDF.type, DCAT.Dataset) not in graph
    assert str(graph.value(REEDS, DCAT.endpointURL)) == "https://example.org/wms"


def test_a_bare_record_gains_no_facts(write, draft, publish):
    bare = publish(draft, base="")
    assert set(graph_of(write(bare, "ttl")).predicates()) == {RDF.type, DCTERMS.identifier, DCTERMS.title}
    assert set(json.loads(write(bare, "dcat-us"))) == {"@type", "identifier", "title", "modified", "accessLevel"}


@pytest.mark.parametrize(
    ("name", "word"), [("ttl", b"NON_PUBLIC"), ("dcat-us", b"non-public"), ("aardvark", b"Restricted")]
)
def test_a_private_record_is_not_called_public(write, full, name, word):
    facts = structs.replace(full.entry.facts, stated_rules=Rules(read=("alice",)))
    assert word not in write(full, name)
    assert word in write(replace(full, entry=type(full.entry)(facts, full.record)), name)


@pytest.mark.parametrize("name", NAMES)
def test_no_unsafe_address_is_given(write, draft, publish, name):
    script = "javascript:alert(1)"
    draft.add_link(script, role="download")
    draft.add_party("author", "Ada", url=script)
    draft.add_licence("Fen terms", script)
    assert b"javascript" not in write(publish(draft), name)

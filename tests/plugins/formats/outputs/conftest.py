import json
from dataclasses import replace
from functools import cache
from urllib.parse import parse_qs

import bibtexparser
import pytest
import rispy
import shapely
import yaml
from jsonschema import Draft202012Validator
from lxml import etree, html
from referencing import Registry
from referencing.jsonschema import DRAFT202012

from pygeoportal.formats.citation import Citation
from pygeoportal.formats.draft import Draft
from pygeoportal.formats.writer import Addresses
from pygeoportal.formats.writers import Writers, as_bytes
from pygeoportal.model.entry import Entry
from pygeoportal.plugin import Attribute, Funding, Keyword, Relation
from pygeoportal.settings import Settings
from support import iso, publication

PARSERS = {
    "atom": etree.fromstring,
    "datacite": etree.fromstring,
    "ogcrecord": json.loads,
    "geojson": json.loads,
    "jsonld": json.loads,
    "bibtex": lambda content: bibtexparser.loads(content.decode()).entries[0],
    "ris": lambda content: rispy.loads(content.decode().replace("\r\n", "\n"))[0],
    "coins": lambda content: parse_qs(html.fromstring(content).get("title")),
    "citation": bytes.decode,
}


@pytest.fixture(scope="session")
def output():
    """Writes a publication in a format, and gives what another's parser makes of that."""
    writers = Writers(Settings()).by_name
    return lambda published, name: PARSERS[name](as_bytes(writers[name].write(published)))


@pytest.fixture
def draft():
    draft = Draft(Settings())
    draft.record.title = "Reeds"
    return draft


@pytest.fixture
def publish():
    def publish(draft, base="https://catalogue.example"):
        blank, addresses = publication(iso("reeds")), Addresses(base)
        entry = Entry(blank.entry.facts, draft.finish())
        citation = Citation.of(entry, [entry.record], 0, addresses.record(entry.id), "")
        return replace(blank, entry=entry, addresses=addresses, fetch_citation=lambda: citation)

    return publish


@pytest.fixture
def full(draft, publish):
    """A record with some of everything."""
    record = draft.record
    record.type, record.language, record.edition, record.parent_id = "series", "fre", "2.1", "fens"
    record.abstract, record.purpose, record.lineage = "One.\n\nTwo.", "To mow.", "Traced."
    record.rights, record.topics, record.keywords = ["Ask first."], ["biota"], ["Hunting, fishing"]
    record.attributes = [Attribute("height", "Of the stem", "m"), Attribute("plot")]
    record.funding = [Funding("Fen Fund", "F-1", "Wetlands", "https://example.org/f1", "https://ror.org/021nxhr62")]
    record.related = [Relation("IsSupplementTo", "doi:10.5555/paper", "On reeds")]
    draft.add_identifier("https://doi.org/10.5555/reeds")
    draft.add_identifier("R-7", "survey")
    draft.add_licence("CC-BY-4.0")
    draft.set_status("onGoing")
    draft.add_translation("ger", title="Schilf", abstract="Eins.")
    draft.add_keyword(Keyword("reed", "https://example.org/t/1", "Plants", "https://example.org/t"))
    identifiers = ["0000-0002-1825-0097", "https://ror.org/05dxps055"]
    draft.add_party("author", "Thorne, Ada", "Fen Survey", "ada@example.org", identifiers=identifiers)
    draft.add_party("author", organisation="Salt and Sedge")
    draft.add_party("custodian", organisation="Archive")
    draft.add_party("publisher", organisation="Fen Press")
    draft.add_date("issued", "2011-03")
    draft.add_date("created", "2009")
    draft.add_date("other", "2012-04-05", "revision")
    draft.add_period("1990", "1991")
    draft.add_period("1995", "")
    draft.add_box(170, 40, -170, 50)
    draft.add_box(4, 50, 4, 50)
    draft.add_geometry(shapely.Polygon([(10, 1), (12, 1), (11, 3)]))
    draft.add_link("https://example.org/wms", "OGC:WMS", "reeds")
    draft.add_link("https://example.org/reeds.zip", media_type="application/zip", size=1234)
    draft.add_link("https://example.org/about")
    draft.add_link("https://example.org/small.png", role="thumbnail")
    draft.add_link("https://example.org/guide", role="documentation")
    return publish(draft)


@pytest.fixture(scope="session")
def real_publications(real_documents):
    return {name: publication(content) for name, content in real_documents.items()}


@pytest.fixture(scope="session")
def datacite_schema(schemas):
    return etree.XMLSchema(file=str(schemas / "datacite-kernel-4" / "metadata.xsd"))


@pytest.fixture(scope="session")
def ogc_schema(schemas):
    @cache
    def retrieve(name):
        return DRAFT202012.create_resource(yaml.safe_load((schemas / "ogcapi-records" / name).read_text()))

    # The published schema offers "any object" beside these three, which would pass anything.
    schema = retrieve("recordGeoJSON.yaml").contents
    schema["properties"] |= {
        "time": {"oneOf": [{"type": "null"}, {"$ref": "time.yaml"}]},
        "properties": {"$ref": "recordCommonProperties.yaml"},
        "geometry": {"type": ["object", "null"]},
    }
    files = [(path.name, retrieve(path.name)) for path in (schemas / "ogcapi-records").glob("*.yaml")]
    return Draft202012Validator(schema, registry=Registry().with_resources(files).crawl())

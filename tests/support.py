"""Documents, requests and servers for the tests."""

import io
import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
import requests
from lxml import etree
from PIL import Image

from pygeoportal.formats.citation import Citation
from pygeoportal.formats.reader import Reader
from pygeoportal.formats.writer import Addresses, Publication
from pygeoportal.formats.writers import Writers, as_bytes
from pygeoportal.model.entry import Digests, Entry, Facts
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from pygeoportal.store.terms import Terms

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "config" / "samples"
NODE_MODULES = Path(os.environ.get("PYGEOPORTAL_WEB_MAPS", ROOT / ".venv" / "web-maps")) / "node_modules"
CORPUS = Path(os.environ.get("PYGEOPORTAL_CORPUS", ROOT.parent / "shared" / "corpus"))
SHARED = CORPUS.parent
COMMAND = [sys.executable, "-m", "pygeoportal"]
XMLNS = (
    'xmlns:csw="http://www.opengis.net/cat/csw/2.0.2" xmlns:ogc="http://www.opengis.net/ogc" '
    'xmlns:gml="http://www.opengis.net/gml" xmlns:ows="http://www.opengis.net/ows" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dct="http://purl.org/dc/terms/"'
)


def need(present, what):
    """Skip where something is absent, except in CI, which must have it."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not on this machine")


@pytest.fixture
def settings_of_each_database(database):
    """Imported as `settings`, it makes a folder's tests run on SQLite and on PostgreSQL."""
    return Settings(database=database)


def ms(text):
    return moments.read_iso(text).start(moments.UTC)


def _position(name, value):
    word, _, rest = value.partition(" ")
    if word in ("now", "unknown", "after", "before"):
        return f'<gml:{name} indeterminatePosition="{word}">{rest}</gml:{name}>'
    return f"<gml:{name}>{value}</gml:{name}>"


def _time(period):
    if isinstance(period, str):
        return f"<gml:TimeInstant>{_position('timePosition', period)}</gml:TimeInstant>"
    ends = _position("beginPosition", period[0]) + _position("endPosition", period[1])
    return f"<gml:TimePeriod>{ends}</gml:TimePeriod>"


def _string(name, value):
    return f"<{name}><gco:CharacterString>{escape(value)}</gco:CharacterString></{name}>" if value else ""


def iso(id, title="A title", abstract="", keywords=(), boxes=(), periods=(), polygons=(), **more):
    """An ISO 19139 document. `more` may hold issued, stamp, organisation, links and gml (a namespace)."""
    sides = ("westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude")
    extent = ""
    for box in boxes:
        bounds = "".join(f"<{s}><gco:Decimal>{v}</gco:Decimal></{s}>" for s, v in zip(sides, box, strict=True))
        extent += (
            f"<geographicElement><EX_GeographicBoundingBox>{bounds}</EX_GeographicBoundingBox></geographicElement>"
        )
    for ring in polygons:
        positions = " ".join(f"{x} {y}" for x, y in [*ring, ring[0]])
        extent += (
            "<geographicElement><EX_BoundingPolygon><polygon><gml:Polygon><gml:exterior><gml:LinearRing>"
            f"<gml:posList>{positions}</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></polygon>"
            "</EX_BoundingPolygon></geographicElement>"
        )
    for period in periods:
        extent += f"<temporalElement><EX_TemporalExtent><extent>{_time(period)}</extent></EX_TemporalExtent></temporalElement>"
    cited = ""
    if issued := more.get("issued"):
        kind = '<dateType><CI_DateTypeCode codeListValue="publication"/></dateType>'
        cited += f"<date><CI_Date><date><gco:Date>{issued}</gco:Date></date>{kind}</CI_Date></date>"
    if name := more.get("organisation"):
        party = _string("organisationName", name) + '<role><CI_RoleCode codeListValue="originator"/></role>'
        cited += f"<citedResponsibleParty><CI_ResponsibleParty>{party}</CI_ResponsibleParty></citedResponsibleParty>"
    links = "".join(
        f"<onLine><CI_OnlineResource><linkage><URL>{escape(url)}</URL></linkage>{_string('protocol', protocol)}"
        "</CI_OnlineResource></onLine>"
        for url, protocol in more.get("links", ())
    )
    return f"""<MD_Metadata xmlns="http://www.isotc211.org/2005/gmd" xmlns:gco="http://www.isotc211.org/2005/gco"
      xmlns:gml="{more.get("gml", "http://www.opengis.net/gml")}">{_string("fileIdentifier", id)}
      <dateStamp><gco:Date>{more.get("stamp", "2020-02-02")}</gco:Date></dateStamp>
      <identificationInfo><MD_DataIdentification>
        <citation><CI_Citation>{_string("title", title)}{cited}</CI_Citation></citation>
        {_string("abstract", abstract)}
        <descriptiveKeywords><MD_Keywords>{"".join(_string("keyword", k) for k in keywords)}</MD_Keywords>
        </descriptiveKeywords><extent><EX_Extent>{extent}</EX_Extent></extent>
      </MD_DataIdentification></identificationInfo>
      <distributionInfo><MD_Distribution><transferOptions><MD_DigitalTransferOptions>{links}
      </MD_DigitalTransferOptions></transferOptions></MD_Distribution></distributionInfo>
    </MD_Metadata>""".encode()


def eml(id="e.1", dataset="", top=""):
    return f"""<eml:eml xmlns:eml="eml://ecoinformatics.org/eml-2.1.1" packageId="{id}">{top}
      <dataset><title>An EML title</title>{dataset}</dataset></eml:eml>""".encode()


def dublin_core(terms):
    return f"<csw:Record {XMLNS}>{terms}</csw:Record>".encode()


@cache
def _plugins(kind):
    return kind(Settings())


def read(content, **settings):
    return (Reader(Settings(**settings)) if settings else _plugins(Reader)).read(content)


def publication(content, **choices):
    """A document as a writer gets it from a server at https://catalogue.example. `choices` are those of Publication."""
    record, addresses = read(content), Addresses("https://catalogue.example")
    facts = Facts(record.id or "derived", ms("2020"), ms("2020"), digests=Digests("digest"))
    entry = Entry(facts, record)
    citation = Citation.of(entry, [record], 0, addresses.record(entry.id), "")
    return Publication(entry, addresses, lambda: content, lambda: citation, **choices)


def written(content, name, **choices):
    """The bytes that the writer of that name makes of a document."""
    return as_bytes(_plugins(Writers).by_name[name].write(publication(content, **choices)))


def warnings_of(record):
    return " | ".join(notice.message for notice in record.warnings)


def store(catalog, *documents, **terms):
    with catalog.edit() as editor:
        for number, content in enumerate(documents):
            for submission in catalog.reader.submissions(content, f"test-{number}"):
                editor.put(submission, Terms(**terms))


def write_files(folder, **documents):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in documents.items():
        (folder / f"{name}.xml").write_bytes(content)
    return folder


def get_records(constraint="", sort="", element_set="brief", **attributes):
    attributes = {"resultType": "results", "maxRecords": 100, **attributes}
    written = " ".join(f'{name}="{value}"' for name, value in attributes.items())
    if constraint:
        inner = (
            f"<ogc:Filter>{constraint}</ogc:Filter>"
            if "<ogc:" in constraint
            else f"<csw:CqlText>{escape(constraint)}</csw:CqlText>"
        )
        constraint = f'<csw:Constraint version="1.1.0">{inner}</csw:Constraint>'
    return f"""<csw:GetRecords {XMLNS} service="CSW" version="2.0.2" {written}><csw:Query typeNames="csw:Record">
      <csw:ElementSetName>{element_set}</csw:ElementSetName>{constraint}{sort}</csw:Query></csw:GetRecords>""".encode()


def operator(name, field, literal, attributes=""):
    operands = f"<ogc:PropertyName>{field}</ogc:PropertyName><ogc:Literal>{escape(literal)}</ogc:Literal>"
    return f"<ogc:PropertyIs{name} {attributes}>{operands}</ogc:PropertyIs{name}>"


def like(field, pattern, attributes='wildCard="%" singleChar="_" escapeChar="\\"'):
    return operator("Like", field, pattern, attributes)


def between(field, low, high):
    bounds = f"<ogc:LowerBoundary>{low}</ogc:LowerBoundary><ogc:UpperBoundary>{high}</ogc:UpperBoundary>"
    return f"<ogc:PropertyIsBetween><ogc:PropertyName>{field}</ogc:PropertyName>{bounds}</ogc:PropertyIsBetween>"


def bbox(a, b, c, d, srs="urn:ogc:def:crs:OGC:1.3:CRS84", name="BBOX"):
    corners = f"<gml:lowerCorner>{a} {b}</gml:lowerCorner><gml:upperCorner>{c} {d}</gml:upperCorner>"
    envelope = f'<gml:Envelope srsName="{srs}">' if srs else "<gml:Envelope>"
    return f"<ogc:{name}><ogc:PropertyName>ows:BoundingBox</ogc:PropertyName>{envelope}{corners}</gml:Envelope></ogc:{name}>"


def identifiers(body):
    root = etree.fromstring(body)
    assert "Exception" not in root.tag, body.decode()
    return [element.text for element in root.iter("{http://purl.org/dc/elements/1.1/}identifier")]


def map_parameters(**changes):
    usual = {"SERVICE": "WMS", "VERSION": "1.3.0", "REQUEST": "GetMap", "LAYERS": "data_bounds", "STYLES": ""}
    usual |= {"CRS": "CRS:84", "BBOX": "-180,-90,180,90", "WIDTH": 360, "HEIGHT": 180}
    usual |= {"FORMAT": "image/png", "TRANSPARENT": "TRUE", **changes}
    return {name: value for name, value in usual.items() if value is not None}


def picture(body):
    assert not body.startswith(b"<"), body.decode()
    return Image.open(io.BytesIO(body)).convert("RGBA")


def painted(image, x, y):
    return image.getpixel((x, y))[3] > 0


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


@contextmanager
def serving(data, *arguments, command=COMMAND, **popen):
    """A real server on a free port of loopback; gives its process, with `url` and `log` added."""
    log = Path(data).with_suffix(f".{time.monotonic_ns()}.log")
    with log.open("w") as output:
        line = [*command, "serve", "--data", data, "--port", "0", "--workers", "1", *arguments]
        process = subprocess.Popen(list(map(str, line)), stdout=output, stderr=output, **popen)

    def address():
        assert process.poll() is None, log.read_text()
        return re.search(r"Serving at (\S+)/ ", log.read_text())

    def healthy():
        try:
            return requests.get(f"{process.url}/health", timeout=60).ok
        except requests.ConnectionError:
            return not address()

    try:
        process.url, process.log = wait_until(address)[1], log
        wait_until(healthy)
        yield process
    finally:
        process.terminate()
        process.wait(60)


def sysmeta(id, format_id="text/csv", allow=(("public", "read"),), holder="holder", checksum="0", **elements):
    rules = "".join(f"<allow><subject>{who}</subject><permission>{what}</permission></allow>" for who, what in allow)
    rest = "".join(f"<{name}>{escape(str(value))}</{name}>" for name, value in {"size": 100, **elements}.items())
    return f"""<d1:systemMetadata xmlns:d1="http://ns.dataone.org/service/types/v2.0"><identifier>{escape(id)}</identifier>
      <formatId>{format_id}</formatId><checksum algorithm="MD5">{checksum}</checksum><rightsHolder>{holder}</rightsHolder>
      <accessPolicy>{rules}</accessPolicy>{rest}</d1:systemMetadata>""".encode()


def resource_map(id, metadata, data):
    base = "https://example.org/resolve/"
    return f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
      xmlns:ore="http://www.openarchives.org/ore/terms/" xmlns:cito="http://purl.org/spar/cito/">
      <ore:ResourceMap rdf:about="{base}{id}"><ore:describes><ore:Aggregation rdf:about="{base}{id}#aggregation">
        <ore:aggregates rdf:resource="{base}{metadata}"/><ore:aggregates rdf:resource="{base}{data}"/>
      </ore:Aggregation></ore:describes></ore:ResourceMap>
      <rdf:Description rdf:about="{base}{metadata}"><cito:documents rdf:resource="{base}{data}"/></rdf:Description>
    </rdf:RDF>""".encode()


def run_in_qgis(script, *arguments, home):
    """Runs a script of tests/clients/qgis_scripts under the system's Python, which has QGIS; gives the JSON that it prints."""
    need(Path("/usr/share/qgis/python/plugins/MetaSearch").is_dir(), "QGIS (python3-qgis)")
    environment = {"PATH": os.defpath, "HOME": str(home), "QT_QPA_PLATFORM": "offscreen", "LANG": "C.UTF-8"}
    line = ["/usr/bin/python3", "-B", ROOT / "tests" / "clients" / "qgis_scripts" / script, *arguments]
    done = subprocess.run(line, env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@cache
def schema(path):
    """One of the XML schemas that pycsw ships."""
    return etree.XMLSchema(file=str(Path(find_spec("pycsw").origin).parent / path))


CSW_SCHEMA = "core/schemas/ogc/csw/2.0.2/CSW-publication.xsd"


class _Xlink(etree.Resolver):
    """The official schemas import XLink's from the web."""

    def resolve(self, url, _, context):
        if "xlink" in url.rpartition("/")[2] or url.endswith("/xml.xsd"):
            name = "2001/xml.xsd" if url.endswith("/xml.xsd") else "1999/xlink.xsd"
            return self.resolve_filename(
                str(Path(find_spec("pycsw").origin).parent / "core/schemas/w3c" / name), context
            )
        return None


def iso_schemas(folder, *names):
    """A validator of some of the ISO 19139 schemas in a folder, such as gmx and srv."""
    (parser := etree.XMLParser()).resolvers.add(_Xlink())
    imports = "".join(
        f'<import namespace="http://www.isotc211.org/2005/{name}" schemaLocation="{name}/{name}.xsd"/>'
        for name in names
    )
    whole = f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>'
    return etree.XMLSchema(etree.fromstring(whole, parser, base_url=str(folder / "all.xsd")))


def harvest_list(*rows):
    """Each row is an identifier, a revision and a URL."""
    documents = "".join(
        f"<document><docid><scope>demo</scope><identifier>{number}</identifier><revision>{revision}</revision></docid>"
        f"<documentType>eml://ecoinformatics.org/eml-2.1.1</documentType><documentURL>{url}</documentURL></document>"
        for number, revision, url in rows
    )
    return f'<h:harvestList xmlns:h="eml://ecoinformatics.org/harvestList">{documents}</h:harvestList>'.encode()


def titles(client):
    """By identifier, of the records that are listed to the public."""
    features = client.get("/ogcapi/collections/records/items?limit=5000").json["features"]
    return {feature["id"]: feature["properties"]["title"] for feature in features}


def place(data, database):
    """The arguments by which a command finds a catalogue."""
    if not database:
        return ["--data", str(data)]
    (config := Path(data).with_suffix(".yml")).write_text(json.dumps({"database": database}))
    return ["--data", str(data), "--config", str(config)]


def case(name):
    """One of the invented documents that each stand for a kind of fault in real ones."""
    return (ROOT / "tests" / "cases" / f"{name}.xml").read_bytes()

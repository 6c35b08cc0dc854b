from contextlib import closing
from urllib.parse import urlsplit

import pytest
import requests
import yaml
from jsonschema import Draft202012Validator, FormatChecker
from referencing import Registry
from referencing.jsonschema import DRAFT202012

from pygeoportal.catalog import Catalog
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import dublin_core, iso, store, sysmeta

CC_BY = "https://creativecommons.org/licenses/by/4.0/"
RECORDS = [
    iso(
        "lake/1",
        "Lake levels",
        "Gauges on the shore.\n\nRead by hand.",
        ["Hydrology", "Lakes"],
        [(10, 40, 12, 42)],
        [("2001", "2003")],
        stamp="2020-05-06T07:08:09.250Z",
    ),
    iso("reef", "Reef's fish", "Counts", ["Fish"], [(175, -20, -175, -15)], [("2010", "now")], stamp="2019-01-01"),
    iso("mast", "100% wind_speed", boxes=[(5, 50, 5, 50)], periods=["2015-06-01T12:00:00Z"], stamp="2021-01-01"),
    dublin_core(
        "<dc:identifier>viewer</dc:identifier><dc:identifier>doi:10.5555/View</dc:identifier>"
        "<dc:title>Viewer in D:\\</dc:title><dc:type>service</dc:type><dc:language>ger</dc:language>"
        f"<dct:license>{CC_BY}</dct:license><dct:spatial>Tyrol</dct:spatial>"
    ),
    dublin_core("<dc:identifier>bare</dc:identifier><dct:license>Terms of the county</dct:license>"),
    sysmeta("mast", "http://www.isotc211.org/2005/gmd", dateUploaded="2005-01-01T00:00:00.125Z"),
]


@pytest.fixture(scope="session")
def api(tmp_path_factory):
    """A client of a catalogue of RECORDS, and of one that is private."""
    with closing(Catalog(tmp_path_factory.mktemp("ogcapi") / "data", Settings())) as catalog:
        store(catalog, *RECORDS)
        store(catalog, iso("secret", boxes=[(10, 40, 12, 42)]), private=True)
        yield create_app(catalog).test_client()


@pytest.fixture(scope="session")
def found(api):
    """The identifiers that some parameters find, in their order."""

    def found(collection="records", **parameters):
        response = api.get(f"/ogcapi/collections/{collection}/items", query_string=parameters)
        assert response.status_code == 200, (parameters, response.text)
        return [feature["id"] for feature in response.json["features"]]

    return found


@pytest.fixture(scope="session")
def corpus_items(corpus_server):
    def items(collection="records", **parameters):
        url = f"{corpus_server.url}/ogcapi/collections/{collection}/items"
        response = requests.get(url, {"limit": 5000, **parameters})
        assert response.ok, (parameters, response.text)
        return response.json()["features"]

    return items


@pytest.fixture(scope="session")
def faults(schemas):
    """What an official schema of OGC API Records, by its name, finds wrong with a document."""
    files = {path.name: yaml.safe_load(path.read_text()) for path in (schemas / "ogcapi-records").glob("*.yaml")}
    # The published schema offers "any object" beside these three, which would pass anything.
    files["recordGeoJSON.yaml"]["properties"] |= {
        "time": {"oneOf": [{"type": "null"}, {"$ref": "time.yaml"}]},
        "properties": {"$ref": "recordCommonProperties.yaml"},
        "geometry": {"oneOf": [{"type": "null"}, yaml.safe_load((schemas / "geojson" / "Geometry.json").read_text())]},
    }

    def retrieve(address):
        # Those of OGC API Features are not at hand; test_features.py tests what they ask for.
        return DRAFT202012.create_resource({} if urlsplit(address).netloc else files[address])

    def faults(name, document):
        checker = Draft202012Validator(files[name], registry=registry, format_checker=FormatChecker())
        return [f"{error.json_path}: {error.message}" for error in checker.iter_errors(document)]

    registry = Registry(retrieve=retrieve).with_resources((name, retrieve(name)) for name in files).crawl()
    return faults

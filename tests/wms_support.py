"""A map service with a few records and data sets, and a client that speaks either version of WMS."""

import json
from contextlib import closing, contextmanager
from dataclasses import dataclass
from urllib.parse import urlsplit

from lxml import etree

from pygeoportal.catalog import Catalog
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import iso, picture, store

HREF = "{http://www.w3.org/1999/xlink}href"
SERVICE = {
    "provider": "Survey of Ruritania",
    "email": "maps@example.org",
    "website": "https://example.org/",
    "contact": {"name": "Ada Ng", "position": "Keeper", "phone": "+1 555 0100", "city": "Strelsau"},
}


def _square(west, south, east, north):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {"type": "Polygon", "coordinates": [ring]}


def _collection(*features):
    features = [{"type": "Feature", "geometry": shape, "properties": values} for shape, values in features]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


@contextmanager
def map_service(folder):
    """Gives a client of it. The layers `red` and `blue` are squares of that colour, which overlap."""
    layers = []
    for name, box in {"red": (0, 0, 2, 2), "blue": (1, 1, 3, 3)}.items():
        (path := folder / f"{name}.geojson").write_bytes(_collection((_square(*box), {"name": name})))
        style = folder / f"{name}.xml"
        style.write_text(f'<Map><Style name="area"><Rule><PolygonSymbolizer fill="{name}"/></Rule></Style></Map>')
        layers.append({"name": name, "path": path, "style": style, "keywords": ["squares"], "attribution": "Euclid"})
    settings = Settings.model_validate({"service": SERVICE, "spatial": {"layers": layers}})
    with closing(Catalog(folder / "data", settings)) as catalog:
        lines = {"type": "MultiLineString", "coordinates": [[[1, 1], [2, 2]], [[1, 2], [2, 1]]]}
        mixed = {"type": "GeometryCollection", "geometries": [lines, {"type": "Point", "coordinates": [1.5, 1.5]}]}
        store(
            catalog,
            iso("birds", "Birds; mostly", boxes=[(10, 40, 20, 50)], periods=[("2006", "2008")]),
            iso("fish", "Fish", boxes=[(12, 42, 30, 60)], periods=[("1990", "now")]),
            iso("undated", "Rocks", boxes=[(-60, -40, -50, -30), (170, -20, -170, -10)]),
            _collection((_square(1, 1, 2, 2), {"1st name": "Pond", "geometry": "round"}), (mixed, {"depth": 3})),
        )
        store(catalog, iso("secret", "Birds", boxes=[(11, 41, 19, 49)]), owner="alice", private=True)
        yield create_app(catalog).test_client()


@dataclass
class Wms:
    client: object
    version: str

    @property
    def is_new(self):
        return self.version == "1.3.0"

    @property
    def crs(self):
        """The name of that parameter, element and attribute."""
        return "CRS" if self.is_new else "SRS"

    def ask(self, request, **given):
        given = {"SERVICE": "WMS", "VERSION": self.version, "REQUEST": request} | given
        # Names may come in any case.
        return self.client.get("/wms", query_string={k.title(): v for k, v in given.items() if v is not None})

    def capabilities(self, **given):
        return etree.fromstring(self.ask("GetCapabilities", **given).data)

    def layers(self):
        return {one.findtext("{*}Name"): one for one in self.capabilities().findall(".//{*}Layer[{*}Name]")}

    def formats(self, operation):
        return [one.text for one in self.capabilities().findall(f".//{{*}}{operation}/{{*}}Format")]

    def get_map(self, request="GetMap", **given):
        """By default a degree to the pixel, with longitude first."""
        usual = {"LAYERS": "data_bounds", "STYLES": "", self.crs: "CRS:84" if self.is_new else "EPSG:4326"}
        usual |= {"BBOX": "-180,-90,180,90", "WIDTH": 360, "HEIGHT": 180, "FORMAT": "image/png"}
        return self.ask(request, **usual | given)

    def picture(self, **given):
        return picture(self.get_map(**given).data)

    def info(self, at=(195, 45), **given):
        layers = given.get("LAYERS", "data_bounds")
        pixel = dict(zip("IJ" if self.is_new else "XY", at, strict=True))
        return self.get_map("GetFeatureInfo", **{"QUERY_LAYERS": layers, **pixel} | given)

    def follow(self, url):
        """A link to this server."""
        parts = urlsplit(url)
        assert parts.netloc == "localhost", url
        return self.client.get(f"{parts.path}?{parts.query}")

    def fault(self, response):
        """The code and the text of an exception report."""
        assert response.mimetype == ("text/xml" if self.is_new else "application/vnd.ogc.se_xml")
        report = etree.fromstring(response.data)
        assert (etree.QName(report).localname, report.get("version")) == ("ServiceExceptionReport", self.version)
        return report[0].get("code"), report[0].text


def colours(image):
    return {colour for _, colour in image.getcolors(image.width * image.height)}

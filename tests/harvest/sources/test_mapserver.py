import json
import os
import shutil
import subprocess
from urllib.parse import urlsplit

import pytest
import requests

from ows_documents import wmts
from pygeoportal.harvest.detection import detect
from support import need, picture, run_in_qgis, serving

LAYER = """LAYER NAME "{0}" GROUP "land" TYPE POLYGON STATUS ON TEMPLATE "none" EXTENT {1} 40 {2} 42
  CONNECTIONTYPE OGR CONNECTION "{0}.geojson" PROJECTION "init=epsg:4326" END CLASS NAME "all" STYLE COLOR 0 0 0 END END
  METADATA "ows_title" "{0} of the county" "ows_keywordlist" "soil,open land" "gml_include_items" "all"
    "wms_timeextent" "2001-01-01/2003-12-31" "wms_timeitem" "day" "wms_group_title" "Land" END END"""
MAP = """MAP NAME "county" EXTENT 10 40 18 42 PROJECTION "init=epsg:4326" END
  WEB METADATA "ows_enable_request" "*" "ows_title" "County" "ows_srs" "EPSG:4326 EPSG:3857"
    "ows_contactorganization" "Survey" "ows_contactperson" "Ana" {} END END {} END"""


@pytest.fixture
def mapserver(site, tmp_path):
    """Gives the address of a map by its name. The map `moved` states an address at which it no longer is."""
    need(shutil.which("mapserv"), "MapServer (mapserver-bin)")
    layers = ""
    for name, west in (("fields", 10), ("woods", 15)):
        ring = [[west, 40], [west + 3, 40], [west + 3, 42], [west, 42], [west, 40]]
        shape = {"type": "Polygon", "coordinates": [ring]}
        feature = {"type": "Feature", "properties": {"day": "2002-02-02"}, "geometry": shape}
        (tmp_path / f"{name}.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
        layers += LAYER.format(name, west, west + 3) + "\n"
    for name, stated in (("plain", ""), ("moved", '"ows_onlineresource" "http://localhost/old?"')):
        (tmp_path / f"{name}.map").write_text(MAP.format(stated, layers))
    (tmp_path / "conf").write_text(f'CONFIG ENV MS_MAP_PATTERN "^{tmp_path}" END END')

    def answer(request):
        variables = {"REQUEST_METHOD": "GET", "QUERY_STRING": urlsplit(request.path).query, "SCRIPT_NAME": "/mapserv"}
        variables |= {"SERVER_NAME": "127.0.0.1", "SERVER_PORT": str(site.server_port), "PATH": os.environ["PATH"]}
        variables |= {"MAPSERVER_CONFIG_FILE": str(tmp_path / "conf")}
        head, _, body = subprocess.run("mapserv", env=variables, capture_output=True).stdout.partition(b"\r\n\r\n")
        return body, dict(line.split(": ", 1) for line in head.decode().splitlines())

    site.files["/mapserv"] = answer
    return lambda name: f"{site.url}/mapserv?map={tmp_path / name}.map"


def test_mapserver_is_harvested_whole_as_wms_and_as_wfs(mapserver, harvest, settings, client):
    for name in ("plain", "moved"):
        for suffix, kind, count in (("", "wms", 5), ("&service=WFS", "wfs", 3)):
            assert detect(mapserver(name) + suffix, settings.harvester, True).type == kind
            report = harvest(mapserver(name) + suffix, kind)
            assert report.is_clean and report.run.counts["added"] == count
            assert ("the one that was harvested" in report.text()) == (name == "moved")
            assert harvest(mapserver(name) + suffix, kind).run.counts["unchanged"] == count
    everything = client.get("/ogcapi/collections/records/items?limit=100").json["features"]
    woods = [one for one in everything if one["properties"]["title"] == "woods of the county"]
    assert sorted(one["links"][-1]["type"] for one in woods) == ["OGC:WFS", "OGC:WFS", "OGC:WMS", "OGC:WMS"]
    for record in woods:
        assert record["bbox"] == [15, 40, 18, 42] and record["properties"]["keywords"] == ["soil", "open land"]
        assert record["properties"]["contacts"][0]["organization"] == "Survey"
        links = {one["rel"]: one["href"] for one in record["links"]}
        if record["links"][-1]["type"] == "OGC:WMS":
            assert record["time"] == {"interval": ["2001-01-01", "2003-12-31"]}
            assert picture(requests.get(links["preview"], timeout=30).content).getpixel((150, 100)) == (0, 0, 0, 255)
        else:
            assert "2002" in requests.get(links["enclosure"], timeout=30).text


def test_qgis_opens_harvested_layers_from_their_links(mapserver, site, harvest, data, smtp, tmp_path):
    tiles = wmts(f"{site.url}/tiles", restful=False)
    site.files["/tiles"] = lambda request: 400 if "service=wms" in request.path.lower() else tiles
    site.files["/rest/1.0.0/WMTSCapabilities.xml"] = wmts(f"{site.url}/rest", restful=True)
    sites = {mapserver("plain"): "wms", f"{mapserver('plain')}&service=WFS": "wfs"}
    for url, kind in (sites | {f"{site.url}/tiles": "wmts", f"{site.url}/rest": "wmts"}).items():
        assert harvest(url, kind).is_clean
    config = tmp_path / "config.yml"
    config.write_text(f"harvester: {{in_server: false, smtp_server: 127.0.0.1, smtp_port: {smtp.port}}}")
    with serving(data, "--config", config) as server:
        shown = run_in_qgis("service_links.py", f"{server.url}/csw", "woods", "ms:woods", "relief", home=tmp_path)
    assert shown == [
        ["OGC:WFS", "15,40 : 18,42"],
        ["OGC:WMS", "15,40 : 18,42"],
        *[["OGC:WMTS", "-180,-90 : 180,90"]] * 2,
    ]

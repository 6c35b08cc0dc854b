import json
from urllib.parse import quote

import pytest
from lxml import etree

from mock_site import running_site
from pygeoportal import limits
from pygeoportal.errors import RequestError
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.credentials import Credentials
from pygeoportal.harvest.fetching.selection import Selection
from pygeoportal.model.time import moments
from support import read, titles

ROOT = "/arcgis/rest/services"
RIVERS = "/Water/Rivers/MapServer"
EXTENT = {"xmin": 5, "ymin": 45, "xmax": 10, "ymax": 48, "spatialReference": {"wkid": 4326}}
STREAMS = {
    "id": 0,
    "name": "Streams",
    "type": "Feature Layer",
    "description": "<div><p>Small <b>streams</b> &amp; brooks</p></div>",
    "extent": EXTENT | {"xmax": 6},
    "fields": [{"name": "LEN", "alias": "Length", "type": "esriFieldTypeDouble"}],
}
GAUGES = {"id": 1, "name": "Gauges", "type": "Table", "fields": []}
MAP = {
    "mapName": "Layers",
    "copyrightText": "River Board",
    "fullExtent": EXTENT,
    "supportedExtensions": "FeatureServer, WFSServer, WMSServer",
    "layers": [{"id": 0, "name": "Streams"}],
    "tables": [{"id": 1, "name": "Gauges"}],
}
TOP = [{"name": "Height map", "type": "ImageServer"}, {"name": "Tools", "type": "GPServer"}]


def put(site, path, value):
    content = json.dumps({"currentVersion": 11.1} | value).encode()
    site.files[quote(ROOT + path)] = lambda request: content if "f=json" in request.path else b"<html>ArcGIS</html>"


def failure(code, message="Failed"):
    return {"error": {"code": code, "message": message, "details": []}}


@pytest.fixture
def options():
    return {"deletion_share": 1}


@pytest.fixture
def url(site):
    put(site, "", {"folders": ["Water"], "services": TOP})
    put(site, "/Height map/ImageServer", {"pixelType": "F32", "extent": EXTENT})
    put(site, "/Water", {"folders": [], "services": [{"name": "Water/Rivers", "type": "MapServer"}]})
    put(site, RIVERS, MAP)
    put(site, f"{RIVERS}/layers", {"layers": [STREAMS], "tables": [GAUGES]})
    put(site, f"{RIVERS}/0", STREAMS)
    put(site, f"{RIVERS}/1", GAUGES)
    return site.url + ROOT


def identifier(url, path):
    return f"arcgis:{url.removeprefix('http://')}{path}"


def stored(client, name):
    return read(client.get(f"/records/{quote(name)}?f=xml").data)


def test_each_service_layer_and_table_is_a_record_and_a_second_run_changes_nothing(site, url, harvest, client):
    report = harvest(url, "arcgis")
    assert report.is_clean
    assert "1 passed over, as services of other kinds: Tools/GPServer" in report.text()
    assert sorted(titles(client).values()) == ["Gauges", "Height map", "Rivers", "Streams"]
    assert len(site.served) == 5
    assert harvest(url).run.counts["unchanged"] == 4


def test_a_stored_layer_is_read_alone(url, harvest, client):
    harvest(url, "arcgis")
    layer, table, service = (stored(client, identifier(url, RIVERS + end)) for end in ("/0", "/1", ""))
    assert (layer.abstract, layer.rights, layer.parent_id) == ("Small streams & brooks", ["River Board"], service.id)
    assert (layer.footprint.envelope(), table.footprint.envelope()) == ((5, 45, 6, 48), None)
    assert [(one.name, one.definition) for one in layer.attributes] == [("LEN", "Length")]
    assert [one.value for one in service.service.operates_on] == [layer.id, table.id]


def test_csw_and_ogc_api_give_the_link_types_that_qgis_adds(site, url, harvest, client):
    harvest(url, "arcgis")
    name, ogc = identifier(url, f"{RIVERS}/0"), f"{site.url}/arcgis/services{RIVERS}"
    expected = {
        "ESRI:ArcGIS:MapServer": f"{url}{RIVERS}/0",
        "ESRI:ArcGIS:FeatureServer": f"{url}/Water/Rivers/FeatureServer/0",
        "OGC:WMS": f"{ogc}/WMSServer?service=WMS&request=GetCapabilities",
        "OGC:WFS": f"{ogc}/WFSServer?service=WFS&request=GetCapabilities",
    }
    links = client.get(f"/ogcapi/collections/records/items/{name}").json["links"]
    assert {link.get("type"): link["href"] for link in links}.items() >= expected.items()
    asked = {"service": "CSW", "version": "2.0.2", "request": "GetRecordById", "elementSetName": "full", "id": name}
    links = etree.fromstring(client.get("/csw", query_string=asked).data).iter("{*}URI", "{*}references")
    assert {one.get("protocol") or one.get("scheme"): one.text for one in links}.items() >= expected.items()


@pytest.mark.parametrize(
    ("path", "count"),
    [
        ("/", 4),
        ("/arcgis/rest", 4),
        (f"{ROOT}/?f=pjson", 4),
        (f"{ROOT}/Water", 3),
        (f"{ROOT}{RIVERS}?f=html", 3),
        (f"{ROOT}{RIVERS}/0/query?where=1%3D1", 2),
        (f"{ROOT}/Height%20map/ImageServer", 1),
    ],
)
def test_any_pasted_address_is_detected_and_harvested(site, url, harvest, settings, path, count):
    found = detect(site.url + path, settings.harvester, True)
    assert found.type == "arcgis"
    assert harvest(found.url, found.type).run.counts["added"] == count


def test_other_json_at_such_an_address_is_not_detected(site, settings):
    site.files[ROOT] = b'{"services": ["laundry"]}'
    with pytest.raises(RequestError):
        detect(site.url + ROOT, settings.harvester, True)


def test_a_set_is_a_folder(url, harvest, client):
    harvest(url, "arcgis", selection=Selection(set="Water"))
    assert sorted(titles(client).values()) == ["Gauges", "Rivers", "Streams"]


def test_where_all_layers_fail_together_only_the_bad_one_is_lost(site, url, harvest):
    put(site, f"{RIVERS}/layers", failure(500))
    put(site, f"{RIVERS}/0", failure(500, "Table missing"))
    report = harvest(url, "arcgis")
    assert (report.run.counts["added"], report.run.counts["errors"]) == (3, 1)
    assert "Table missing" in report.text()


@pytest.mark.parametrize("path", ["/Water", RIVERS])
@pytest.mark.parametrize("code", [404, 498, 499, 500])
def test_a_branch_that_fails_keeps_its_records_while_a_withdrawn_service_goes(site, url, harvest, client, path, code):
    harvest(url, "arcgis")
    put(site, path, failure(code))
    put(site, "", {"folders": ["Water"], "services": []})
    put(site, "/Height map/ImageServer", failure(500, "Service Height map/ImageServer not found"))
    for _ in range(2):
        assert f"the error {code}" in harvest(url).text()
        assert sorted(titles(client).values()) == ["Gauges", "Rivers", "Streams"]


def test_a_service_that_is_unlisted_but_served_stays_and_a_removed_table_goes(site, url, harvest, client):
    harvest(url, "arcgis")
    put(site, "", {"folders": ["Water"], "services": []})
    put(site, RIVERS, MAP | {"tables": []})
    harvest(url)
    assert sorted(titles(client).values()) == ["Height map", "Rivers", "Streams"]


def test_a_token_goes_in_esris_header_and_in_no_address(site, url, harvest):
    asked, service = [], site.files[ROOT + RIVERS]

    def guarded(request):
        asked.append(request.path)
        is_known = request.headers["X-Esri-Authorization"] == "Bearer s3cret"
        return service(request) if is_known else json.dumps(failure(499, "Token Required")).encode()

    site.files[ROOT + RIVERS] = guarded
    refused = harvest(f"{url}{RIVERS}?token=pasted", "arcgis")
    assert refused.run.state == "failed"
    assert "Give the site a valid token" in refused.text()
    assert harvest(url + RIVERS, "arcgis", credentials=Credentials(token="s3cret")).run.counts["added"] == 3
    assert set(asked) == {f"{ROOT}{RIVERS}?f=json"}


def test_a_site_that_moves_keeps_its_identifiers_and_gets_new_links(site, url, harvest, client):
    harvest(url, "arcgis")
    before = titles(client)
    with running_site() as moved:
        moved.files = site.files
        site.files = dict.fromkeys(moved.files, lambda request: (301, {"Location": moved.url + request.path}))
        assert harvest(url).run.counts["updated"] == 4
    assert titles(client) == before
    assert stored(client, identifier(url, RIVERS)).links[0].url == moved.url + ROOT + RIVERS


def test_folders_without_end_stop_at_the_limit_and_hide_no_other(site, url, harvest, client):
    put(site, "", {"folders": ["a", "Water"], "services": []})
    for depth in range(1, limits.FOLDER_DEPTH + 3):
        put(site, "/a" * depth, {"folders": ["a", "b"], "services": []})
    assert "nested deeper than the limit" in harvest(url, "arcgis").text()
    assert len(titles(client)) == 3


def test_a_service_that_fails_for_weeks_keeps_its_layers(site, url, harvest, monkeypatch):
    harvest(url, "arcgis")
    put(site, RIVERS, failure(500, "Service not started"))
    harvest(url)
    later = moments.now() + 14 * moments.DAY
    monkeypatch.setattr(moments, "now", lambda: later)
    assert harvest(url).run.counts["deleted"] == 0

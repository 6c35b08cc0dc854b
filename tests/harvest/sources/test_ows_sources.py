from urllib.parse import parse_qsl, urlsplit

import pytest

from ows_documents import layer, resource, wfs, wms, wmts
from pygeoportal.errors import RequestError
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.selection import Selection

EXCEPTION = b"""<ServiceExceptionReport><ServiceException code="Down">No database</ServiceException>
</ServiceExceptionReport>"""
LAYERS = [layer(name) for name in ("roads", "rivers", "lakes", "woods", "towns", "farms", "wells", "mines")]


def asked(request):
    return {name.lower(): value for name, value in parse_qsl(urlsplit(request.path).query)}


def stored(client):
    features = client.get("/ogcapi/collections/records/items?limit=100").json["features"]
    return {one["properties"]["title"]: one for one in features}


def both(request):
    given = asked(request)
    answers = {"WMS": wms(layer("roads")), "WFS": wfs("roads", "rivers")}
    return (
        answers.get(given.get("service", "").upper(), EXCEPTION) if given.get("request") == "GetCapabilities" else 400
    )


def test_only_what_changed_is_stored_and_a_lost_layer_is_deleted(site, harvest, client):
    url = f"{site.url}/ows"
    site.files["/ows"] = wms(*LAYERS)
    assert harvest(url, "wms").run.counts["added"] == 9
    assert harvest(url, "wms").run.counts["unchanged"] == 9 and site.served == [("/ows", 200), ("/ows", 304)]
    site.files["/ows"] = wms(*reversed(LAYERS[2:]), layer("roads", "<Abstract>Paved</Abstract>"), sequence=2)
    counts = harvest(url, "wms").run.counts
    assert (counts["updated"], counts["unchanged"], counts["deleted"]) == (2, 6, 1)
    assert "Rivers" not in stored(client)


def test_a_layer_that_is_missing_once_stays(site, harvest, client):
    answers = [wms(*LAYERS), wms(*LAYERS[1:]), wms(*LAYERS)]
    site.files["/ows"] = lambda _: answers.pop(0)
    harvest(f"{site.url}/ows", "wms")
    assert "a second one had it" in harvest(f"{site.url}/ows", "wms").text() and "Roads" in stored(client)


def test_a_pasted_request_keeps_its_vendor_parameters_and_an_older_version_is_tried(site, harvest):
    seen = []

    def old_server(request):
        seen.append(asked(request))
        return wms(layer("roads"), version="1.1.1") if seen[-1].get("version") == "1.1.1" else EXCEPTION

    site.files["/ows"] = old_server
    url = f"{site.url}/ows?MAP=/a.map&Service=WMS&request=GetMap&version=1.1.0&LAYERS=x&bbox=1,2,3,4"
    assert harvest(url, "wms").run.counts["added"] == 2
    usual = {"map": "/a.map", "service": "WMS", "request": "GetCapabilities"}
    assert seen == [{**usual, "version": "1.3.0"}, {**usual, "version": "1.1.1"}]
    assert harvest(url, "wms").is_clean and site.served[-1] == ("/ows", 304)


def refusing(request):
    request.send_response(400)
    request.send_header("Content-Length", len(EXCEPTION))
    request.end_headers()
    request.wfile.write(EXCEPTION)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (EXCEPTION, 'the service reports an exception: "Down: No database"'),
        (refusing, 'the service reports an exception: "Down: No database"'),
        (b"<HTML><BODY>msLoadMap(): Unable to access file.</BODY></HTML>", "Unable to access file"),
        (wms(*LAYERS)[:-200], "not well-formed"),
        (wfs("roads"), "that of a WFS"),
        (401, "needs a password"),
    ],
)
def test_a_failure_names_its_cause_and_deletes_nothing(site, harvest, client, answer, cause):
    site.files["/ows"] = wms(*LAYERS)
    harvest(f"{site.url}/ows", "wms")
    site.files["/ows"] = answer
    report = harvest(f"{site.url}/ows", "wms")
    assert cause in report.text() and not report.is_clean and len(stored(client)) == 9


def test_stray_characters_in_one_layer_end_no_harvest(site, harvest, client):
    text = "<Abstract>Oil\x0b & gas&#1;&nbsp;&lt; 5 <![CDATA[& more]]></Abstract>"
    site.files["/ows"] = wms(layer("wells", text), layer("roads"))
    assert "stray characters were mended" in harvest(f"{site.url}/ows", "wms").text()
    assert len(stored(client)) == 3
    assert stored(client)["Wells"]["properties"]["description"].replace("\ufffd", "") == "Oil & gas < 5 & more"


@pytest.mark.parametrize("stated", ["", "http://localhost:8080/ows?", "http://10.0.0.7/ows", "{}/ows?", "{}/ows?map=c"])
def test_the_harvested_address_stands_in_for_a_wrong_one(site, harvest, client, stated):
    stated = stated.format(site.url)
    legend = resource(f"{stated.partition('?')[0]}?request=GetLegendGraphic") if stated else ""
    site.files["/ows"] = lambda request: wms(
        layer(asked(request)["map"], f"<Style><LegendURL>{legend}</LegendURL></Style>"), layer("roads"), address=stated
    )
    for name in "ab":
        report = harvest(f"{site.url}/ows?map={name}", "wms")
        assert report.is_clean and report.run.counts["added"] == 3 and "the one that was harvested" in report.text()
    links = [one["href"] for one in stored(client)["B"]["links"] if "protocol" in one]
    assert links == [f"{site.url}/ows?map=b&request=GetLegendGraphic"] * bool(stated) + [f"{site.url}/ows?map=b"]


def test_services_that_state_one_address_have_records_of_their_own(site, harvest):
    site.files |= {"/ows": both, "/other": both}
    sites = [("/ows", "wms"), ("/ows?service=WFS", "wfs"), ("/other", "wms")]
    assert [harvest(site.url + path, kind).run.counts["added"] for path, kind in sites] == [2, 3, 2]


def test_a_key_in_the_address_is_sent_but_is_in_no_document(site, harvest, client):
    site.files["/ows"] = lambda request: wms(
        layer("roads"), address=f"{site.url}/ows?authkey={asked(request)['authkey']}"
    )
    assert harvest(f"{site.url}/ows?authkey=s3cret", "wms").run.counts["added"] == 2
    for record in stored(client).values():
        original = client.get(f"/records/{record['id']}?f=xml").text
        assert f"{site.url}/ows" in original and "s3cret" not in original + str(record["links"])


@pytest.mark.parametrize(
    ("name", "titles"),
    [("roads", {"Roads", "Lanes"}), ("Water", {"Rivers", "Lanes"}), ("geo", {"Geo:Rocks"}), ("none", set())],
)
def test_a_set_is_a_layer_with_those_below_it(site, harvest, client, name, titles):
    water = f"<Layer><Title>Water</Title>{layer('rivers')}{layer('lanes')}</Layer>"
    site.files["/ows"] = wms(layer("roads", layer("lanes")), water, layer("geo:rocks"))
    report = harvest(f"{site.url}/ows", "wms", selection=Selection(set=name))
    assert set(stored(client)) == titles and ("has no layer" in report.text()) == (not titles)


@pytest.mark.parametrize("path", ["/tiles", "/tiles/1.0.0/WMTSCapabilities.xml", "/tiles/1.0.0/relief/0/0/0.png"])
def test_a_restful_wmts_is_found_from_any_of_its_addresses(site, harvest, settings, client, path):
    site.files["/tiles/1.0.0/WMTSCapabilities.xml"] = wmts(f"{site.url}/tiles", restful=True)
    found = detect(site.url + path, settings.harvester, True)
    assert found.type == "wmts" and harvest(found.url, found.type).is_clean
    assert stored(client)["Relief"]["links"][-1]["href"] == f"{site.url}/tiles/1.0.0/WMTSCapabilities.xml"


@pytest.mark.parametrize(
    ("path", "description"),
    [
        ("/ows", 'WMS "County maps", with 2 records'),
        ("/ows?SERVICE=WMS&REQUEST=GetMap&LAYERS=roads", 'WMS "County maps", with 2 records'),
        ("/ows?service=wfs&request=GetFeature&typeName=roads", 'WFS "County features", with 3 records'),
        ("/features", 'WFS "County features", with 2 records'),
        ("/saved.xml", 'WFS "County features", with 2 records'),
        ("/tiles", 'WMTS "County tiles", with 2 records'),
        ("/geoserver/web/?0", 'WMS "County maps", with 2 records'),
    ],
)
def test_the_type_is_detected(site, settings, path, description):
    def only(service, content):
        return lambda request: content if asked(request).get("service") == service else EXCEPTION

    site.files |= {"/ows": both, "/geoserver/wms": both, "/geoserver/web/": b"<html><p>Welcome</p></html>"}
    site.files |= {"/features": only("WFS", wfs("a")), "/tiles": only("WMTS", wmts(site.url, restful=False))}
    site.files["/saved.xml"] = wfs("a")
    assert detect(site.url + path, settings.harvester, True).description == description


def test_an_exception_alone_shows_no_service(site, settings):
    site.files["/ows"] = EXCEPTION
    with pytest.raises(RequestError, match="no known type"):
        detect(f"{site.url}/ows", settings.harvester, True)


def test_our_own_wms_is_harvested(small_server, harvest, settings, client):
    found = detect(f"{small_server.url}/wms", settings.harvester, True)
    report = harvest(found.url, found.type)
    assert found.type == "wms" and report.is_clean and f"with {len(stored(client))} records" in found.description
    links = [one["links"][-1] for one in stored(client).values()]
    assert ("OGC:WMS", found.url, "data_bounds") in [(one["type"], one["href"], one.get("layer")) for one in links]

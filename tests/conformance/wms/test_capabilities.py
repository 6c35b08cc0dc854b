"""GetCapabilities, as OGC's suites for WMS 1.1.1 and 1.3.0 check it, with their recommendations."""

import pytest
from lxml import etree

from support import iso_schemas, picture
from wms_support import HREF, Wms


def test_the_document_is_valid_and_has_its_media_type(wms, validate):
    response = wms.ask("GetCapabilities")
    validate(response.data)
    assert [response.mimetype] == wms.formats("GetCapabilities")
    assert response.mimetype == ("text/xml" if wms.is_new else "application/vnd.ogc.wms_xml")
    assert wms.capabilities().findtext("{*}Service/{*}Name") == ("WMS" if wms.is_new else "OGC:WMS")


@pytest.mark.parametrize("version", ["1.1.1", "1.3.0"])
def test_it_is_valid_with_nothing_configured_and_makes_up_no_contact(client, validate, version):
    response = Wms(client, version).ask("GetCapabilities")
    validate(response.data)
    assert b"Contact" not in response.data


@pytest.mark.parametrize(
    ("asked", "given"),
    [
        ("", "1.3.0"),
        ("VERSION=1.3.0", "1.3.0"),
        ("VERSION=100.0.0", "1.3.0"),
        ("VERSION=1.2.0", "1.1.1"),
        ("VERSION=0.0.0", "1.1.1"),
        ("WMTVER=1.1.1", "1.1.1"),
        ("WMTVER=1.3.0", "1.3.0"),
        ("VERSION=1.1.1&WMTVER=100.0.0", "1.1.1"),
        ("WMTVER=100.0.0&VERSION=1.1.1", "1.1.1"),
        ("WMTVER=0.0.0&VERSION=1.3.0", "1.3.0"),
    ],
)
def test_the_version_is_negotiated(map_client, asked, given):
    answer = map_client.get(f"/wms?SERVICE=WMS&REQUEST=GetCapabilities&{asked}")
    assert etree.fromstring(answer.data).get("version") == given


@pytest.mark.parametrize(
    "given", [{"BOGUS": "1"}, {"FORMAT": "a/b"}, {"FORMAT": "text/xml"}, {"UPDATESEQUENCE": "9"}, {"SLD": "x"}]
)
def test_what_does_not_concern_the_document_leaves_it_alike(wms, given):
    assert wms.capabilities().get("updateSequence") is None
    assert wms.ask("GetCapabilities", **given).data == wms.ask("capabilities").data


def test_operations_have_url_prefixes_and_the_required_formats(wms):
    links = wms.capabilities().findall(".//{*}Get/{*}OnlineResource")
    assert {link.get(HREF) for link in links} == {"http://localhost/wms?"}
    assert ("XML" if wms.is_new else "application/vnd.ogc.se_xml") in wms.formats("Exception")
    assert "image/png" in wms.formats("GetMap")
    assert "application/vnd.ogc.gml" in wms.formats("GetFeatureInfo")


def test_the_service_says_whom_to_ask(wms):
    service = wms.capabilities().find("{*}Service")
    said = {etree.QName(one).localname: one.text for one in service.find("{*}ContactInformation").iter() if one.text}
    assert said == {
        "ContactPerson": "Ada Ng",
        "ContactOrganization": "Survey of Ruritania",
        "ContactPosition": "Keeper",
        "AddressType": "postal",
        "City": "Strelsau",
        "ContactVoiceTelephone": "+1 555 0100",
        "ContactElectronicMailAddress": "maps@example.org",
    }
    assert service.find("{*}OnlineResource").get(HREF) == "https://example.org/"
    assert service.findtext("{*}KeywordList/{*}Keyword")


def test_each_layer_has_one_box_for_each_of_some_advertised_systems(wms):
    top = wms.capabilities().find("*/{*}Layer")
    systems = {one.text for one in top.findall(f"{{*}}{wms.crs}")}
    assert "EPSG:4326" in systems
    for layer in top.iter("{*}Layer"):
        listed = layer.findall("{*}BoundingBox")
        boxes = {box.get(wms.crs): [float(box.get(k)) for k in ("minx", "miny", "maxx", "maxy")] for box in listed}
        assert len(boxes) == len(listed) and boxes.keys() <= systems
        if wms.is_new:
            west, east, south, north = (float(side.text) for side in layer.find("{*}EX_GeographicBoundingBox"))
        else:
            west, south, east, north = map(float, layer.find("{*}LatLonBoundingBox").values())
        assert -180 <= west < east <= 180 and -90 <= south < north <= 90
        assert boxes["EPSG:4326"] == ([south, west, north, east] if wms.is_new else [west, south, east, north])


def test_no_style_or_dimension_is_declared_twice(wms):
    assert (
        wms.capabilities().xpath("*/*[local-name()='Layer']/*[local-name()='Style' or local-name()='Dimension']") == []
    )
    for layer in wms.layers().values():
        styles = [name.text for name in layer.findall("{*}Style/{*}Name")]
        assert len(set(styles)) == len(styles) > 0


def test_time_is_the_only_dimension_and_has_a_default(wms):
    root = wms.capabilities()
    assert {(one.get("name"), one.get("units")) for one in root.iter("{*}Dimension")} == {("time", "ISO8601")}
    extents = list(root.iter("{*}Dimension" if wms.is_new else "Extent"))
    assert len(extents) == 3 and all(one.get("name") == "time" and one.get("default") for one in extents)


def test_each_layer_has_an_abstract_keywords_and_a_credit(wms):
    layers = wms.layers()
    for layer in layers.values():
        assert layer.find("{*}Abstract") is not None and layer.findtext("{*}KeywordList/{*}Keyword")
    credit = "{*}Attribution/{*}Title"
    assert wms.capabilities().findtext(f"*/{{*}}Layer/{credit}") == "Survey of Ruritania"
    assert "GSHHG" in layers["basemap"].findtext(credit)
    assert "GeoNames (geonames.org), CC BY 4.0" in layers["basemap"].findtext(credit)
    assert (layers["red"].findtext(credit), layers["red"].findtext("*/{*}Keyword")) == ("Euclid", "squares")


def test_each_layer_links_to_valid_metadata_of_its_own(wms, schemas):
    iso = iso_schemas(schemas / "iso/19139/20060504", "gmd", "gmx")
    for layer in wms.layers().values():
        response = wms.follow(layer.find("{*}MetadataURL/{*}OnlineResource").get(HREF))
        assert response.mimetype == layer.findtext("{*}MetadataURL/{*}Format")
        iso.assertValid(root := etree.fromstring(response.data))
        assert root.findtext(".//{*}citation/*/{*}title/*") == layer.findtext("{*}Title")
    assert wms.client.get("/wms/metadata/none.xml").status_code == 404


def test_each_legend_has_the_advertised_format_and_size(wms):
    for legend in wms.capabilities().iter("{*}LegendURL"):
        response = wms.follow(legend.find("{*}OnlineResource").get(HREF))
        assert response.mimetype == legend.findtext("{*}Format")
        assert picture(response.data).size == (int(legend.get("width")), int(legend.get("height")))

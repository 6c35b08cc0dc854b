import json
from functools import cache

import pytest
from lxml import etree

from ows_documents import degrees, layer, resource, wfs, wms, wmts
from pygeoportal.formats.reader import Reader
from pygeoportal.plugin.time import interval_ends
from pygeoportal.settings import Settings
from support import SHARED, ms, need, warnings_of, written

FOLDER = SHARED / "formats" / "capabilities"


@cache
def reader():
    return Reader(Settings())


def parts(content, name="caps.xml"):
    return list(reader().split(reader().parse(content, f"/saved/{name}")))


def records(content, name="caps.xml"):
    return [reader().read(part.content) for part in parts(content, name)]


def real(name):
    need(FOLDER.is_dir(), "the real capabilities (beside PYGEOPORTAL_CORPUS)")
    return (FOLDER / f"cap-{name}.xml").read_bytes()


def box_of(record):
    return pytest.approx(tuple(record.footprint.envelope()), abs=0.01)


def test_every_real_document_loads(run):
    real("wms-01")
    files = sorted(FOLDER.glob("cap-w*.xml"))
    assert len(files) == 21
    # This is the service of cap-wms-06, in an older version.
    older = FOLDER / "cap-wms-07.xml"
    status, printed = run("load", *(path for path in files if path != older))
    assert status == 0 and "1353 added" in printed
    status, printed = run("load", older)
    assert status == 0 and "0 added, 4 updated" in printed


def test_a_box_with_latitude_first_and_a_time_with_a_step():
    content = real("wms-06")
    without_degrees = etree.fromstring(content)
    etree.strip_elements(without_degrees, "{*}EX_GeographicBoundingBox")
    for document in (content, etree.tostring(without_degrees)):
        record = records(document)[-1]
        assert box_of(record) == (-126, 24, -66, 50)
        assert [interval_ends(one) for one in record.period.intervals] == [("1995-01-01", "2015-12-31")]


def test_a_thousand_layers_give_small_parts():
    service, *layers = parts(real("wms-05"))
    assert len(layers) == len(reader().read(service.content).service.operates_on) == 1017
    assert sum(len(part.content) for part in layers) < 6000 * len(layers)
    assert "only the usual ones are kept" in service.warnings[0]


def test_a_list_of_instants_runs_from_the_first_to_the_last():
    (interval,) = records(real("wms-11"))[-1].period.intervals
    assert (interval.lower, interval.upper) == (ms("2002"), ms("2014"))


def test_a_wfs_box_in_metres_lies_around_the_south_pole():
    service, shelves, *_ = records(real("wfs-01"))
    west, south, east, north = shelves.footprint.envelope()
    assert (west, south, east) == (-180, -90, 180) and -60 < north < -55
    assert "Glacial Landforms/Processes" in service.keywords and service.rights == []


def test_a_service_has_its_operations_and_its_layers_have_its_contact():
    service, wells = records(real("wms-04"))
    assert (service.type, service.service.type, service.language) == ("service", "OGC:WMS", "dut")
    assert [one.name for one in service.service.operations] == ["GetCapabilities", "GetMap", "GetFeatureInfo"]
    assert [one.value for one in service.service.operates_on] == [wells.id]
    assert wells.parent_id == service.id and wells.parties[0].organisation == "Vlaamse Overheid - DOV"
    assert wells.keyword_details[0].thesaurus == "GEMET"
    assert [link.name for link in wells.links] == ["Metadata", "Metadata", "Legend", "Legend", "meetnetten"]


def test_a_layer_inherits_what_it_does_not_replace():
    above = degrees(1, 2, 3, 4) + '<CRS>EPSG:4326</CRS><Dimension name="TIME">2001/2003/P1Y</Dimension>'
    above += "<Attribution><Title>Survey</Title></Attribution><MinScaleDenominator>5000.0</MinScaleDenominator>"
    above += "<KeywordList><Keyword>own</Keyword></KeywordList>"
    own = '<CRS>EPSG:3857</CRS><BoundingBox CRS="CRS:84" minx="5" miny="6" maxx="7" maxy="8"/>'
    about = "<Fees>5 euros</Fees><AccessConstraints>Staff only</AccessConstraints>"
    below = f"<Layer><Title>Heading</Title>{layer('lanes')}</Layer>", layer("paths", own)
    service, roads, lanes, paths = records(wms(layer("roads", above, *below), about=about))
    assert (box_of(lanes), box_of(paths), box_of(service)) == ((1, 2, 3, 4), (5, 6, 7, 8), (1, 2, 7, 8))
    assert [one.value for one in paths.reference_systems] == ["EPSG:3857", "EPSG:4326"]
    assert lanes.period == roads.period and lanes.period.intervals[0].lower == ms("2001")
    assert (lanes.parties[0].organisation, lanes.resolutions[0].denominator) == ("Survey", 5000)
    assert (lanes.rights, lanes.keywords) == (["Fees: 5 euros", "Staff only"], [])
    assert [(one.kind, one.target) for one in lanes.related] == [("IsPartOf", roads.id), ("IsPartOf", service.id)]


@pytest.mark.parametrize(
    ("version", "boxes", "expected", "warning"),
    [
        ("1.3.0", '<BoundingBox CRS="EPSG:4258" minx="50" miny="4" maxx="52" maxy="6"/>', (4, 50, 6, 52), ""),
        ("1.1.1", '<BoundingBox SRS="EPSG:4258" minx="50" miny="4" maxx="52" maxy="6"/>', (50, 4, 52, 6), ""),
        ("1.3.0", degrees(170, 1, -170, 2), (170, 1, -170, 2), ""),
        ("1.3.0", degrees(-180, -90.25, 180, 90.25), (-180, -90, 180, 90), "past a pole"),
        (
            "1.1.1",
            '<LatLonBoundingBox minx="0" miny="0" maxx="111319" maxy="111325"/>'
            '<BoundingBox SRS="EPSG:1" minx="0" miny="0" maxx="9" maxy="9"/>'
            '<BoundingBox SRS="EPSG:3857" minx="0" miny="0" maxx="111319" maxy="111325"/>',
            (0, 0, 1, 1),
            "so another was",
        ),
        ("1.3.0", degrees(0, 0, -1, -1), None, "stands for none"),
        ("1.3.0", degrees("west", 0, 1, 1), None, "no number"),
    ],
)
def test_boxes(version, boxes, expected, warning):
    record = records(wms(layer("roads", boxes), version=version))[1]
    assert (box_of(record) if record.footprint else None) == expected
    assert warning in warnings_of(record) and bool(warning) == bool(record.warnings)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("2003, 2001,2002", [("2001", "2004")]),
        ("2001/2002/P1M,2005/2006/P1M", [("2001", "2003"), ("2005", "2007")]),
        ("2001/current/PT5M", [("2001", None)]),
        (",".join(f"{year}/{year}" for year in range(1800, 2000)), [("1800", "2000")]),
        ("2001,soon", [("2001", "2002")]),
    ],
)
def test_times(values, expected):
    record = records(wms(f'<Dimension name="time">{values}</Dimension>', layer("rain")))[1]
    found = [(one.lower, one.upper) for one in record.period.intervals]
    assert found == [(ms(first), after and ms(after) - 1) for first, after in expected]
    assert ("no readable date" in warnings_of(record)) == ("soon" in values)


def test_wms_1_0_has_its_own_words():
    content = b"""<WMT_MS_Capabilities version="1.0.0"><Service><Title>Old</Title><Keywords>bird owl</Keywords></Service>
      <Capability><Request><Map><Format><GIF/><PNG/></Format>
      <DCPType><HTTP><Get onlineResource="http://old.example.org/map?"/></HTTP></DCPType></Map></Request>
      <Layer><Name>owls</Name><SRS>EPSG:4326 EPSG:26986</SRS><DataURL>http://old.example.org/owls.zip</DataURL>
      <LatLonBoundingBox minx="1" miny="2" maxx="3" maxy="4"/><ScaleHint min="0" max="39.59798"/></Layer>
      </Capability></WMT_MS_Capabilities>"""
    service, owls = records(content)
    assert (service.keywords, service.service.operations[0].name) == (["bird", "owl"], "GetMap")
    assert (owls.title, owls.data_formats, len(owls.reference_systems)) == ("owls", ["GIF", "PNG"], 2)
    assert [one.denominator for one in owls.resolutions] == [100_000]
    assert [link.role for link in owls.links] == ["download", "service"]


def test_a_tiled_layer_has_translations_times_and_the_box_of_its_tiles():
    inner = '<ows:Title xml:lang="de">Gelände</ows:Title><Dimension><ows:Identifier>Time</ows:Identifier>'
    relief = records(wmts("https://example.org/t", True, f"{inner}<Value>2020</Value><Value>2010</Value></Dimension>"))[
        1
    ]
    assert (relief.title, relief.language, relief.translations[0].title) == ("Relief", "eng", "Gelände")
    assert (box_of(relief), relief.period.intervals[0].lower) == ((-180, -90, 180, 90), ms("2010"))
    assert relief.links[-1].url == "https://example.org/t/1.0.0/WMTSCapabilities.xml"


def test_a_part_stays_the_same_while_its_layer_does():
    assert parts(wms(layer("roads")))[1] == parts(wms(layer("rivers"), layer("roads"), sequence=2))[2]
    assert parts(wfs("a:roads"))[1] == parts(wfs("b:rivers", "a:roads"))[2]
    assert b'xmlns:a="urn:a"' in parts(wfs("a:roads"))[1].content


def test_long_lists_are_not_repeated_in_each_layer():
    above = "".join(f"<CRS>EPSG:{code}</CRS><Style><Name>s{code}</Name></Style>" for code in range(2000, 7000))
    above += f'<Dimension name="time">{",".join(map(str, range(1000, 2001)))}</Dimension>'
    part = parts(wms(above, layer("roads")))[1]
    record = reader().read(part.content)
    assert len(part.content) < 5000 and record.period.intervals[0].upper == ms("2001") - 1
    assert [one.value for one in record.reference_systems] == ["EPSG:3857", "EPSG:4326"]


def test_identifiers_tell_services_apart_but_not_their_spellings():
    def identifier(address, name="caps.xml", **more):
        return records(wms(layer("roads"), address=address, **more), name)[1].id

    first = identifier("http://example.org/ows?map=a&x1=2")
    assert first == identifier("https://EXAMPLE.org:443/ows?x1=2&MAP=a&SERVICE=WMS&", "b.xml", version="1.1.1")
    others = [identifier("http://example.org/ows?map=b&x1=2"), identifier(""), identifier("", "b.xml")]
    others += [identifier("http://localhost/ows", name) for name in ("a.xml", "b.xml")]
    others += [records(wfs("roads", address="http://example.org/ows?map=a&x1=2"))[1].id]
    assert len({first, *others}) == 7


def test_layers_without_a_record_are_named():
    found = parts(wms(layer("roads"), layer("roads"), "<Layer><Title>Draft</Title></Layer>", address=""))
    assert len(found) == 2
    assert [word in " ".join(found[0].warnings) for word in ("no address", '"roads"', '"Draft"')] == [True] * 3


def test_clients_find_the_service_with_the_layer_and_take_no_other_request_for_it():
    address = "https://maps.example.org/wms"
    inner = f"<MetadataURL>{resource(f'{address}?request=GetMetadata&layer=roads')}</MetadataURL>"
    inner += f"<Style><LegendURL>{resource(f'{address}?service=WMS&request=GetLegendGraphic')}</LegendURL></Style>"
    part = parts(wms(layer("roads", "<CRS>EPSG:4326</CRS>", degrees(1, 2, 5, 4), inner), address=address))[1]
    links = etree.fromstring(written(part.content, "dc")).findall("{*}URI")
    assert [(one.text, one.get("name")) for one in links if one.get("protocol") == "OGC:WMS"] == [(address, "roads")]
    (thumbnail,) = (one.text for one in links if one.get("name") == "thumbnail")
    assert "crs=EPSG:4326&bbox=2,1,4,5&width=300&height=150" in thumbnail
    links = json.loads(written(part.content, "ogcrecord"))["links"]
    assert [(one["href"], one["layer"]) for one in links if one.get("type") == "OGC:WMS"] == [(address, "roads")]

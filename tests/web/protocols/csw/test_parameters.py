"""Each parameter of CSW and OpenSearch is obeyed or refused."""

import pytest
from lxml import etree

from csw_support import ATOM, NAMESPACES, XMLNS_3, check_entry, check_feed, client_of, fault, names, schema_3, select
from support import XMLNS, bbox, get_records, identifiers, iso, operator

V3 = "/csw?service=CSW&version=3.0.0"
SEARCH_3 = f"{V3}&request=GetRecords&typeNames=Record"
SEARCH_2 = f"{SEARCH_3.replace('3.0.0', '2.0.2')}&resultType=results"
ADDRESSES = [SEARCH_2, SEARCH_3, "/opensearch?count=10"]
SQUARE = "POLYGON((0 0,3 0,3 3,0 3,0 0))"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    records = (
        iso("inner", "Ponds", keywords=["Water", "Fish"], boxes=[(1, 1, 2, 2)], periods=[("2006", "2008")]),
        iso("outer", "Rivers", keywords=["Water"], boxes=[(-9, -9, 9, 9)], periods=[("1990", "2020")]),
        iso("astride", "Canals", keywords=["Fish"], boxes=[(2, 2, 4, 4)], periods=["2015"]),
        iso("far,off", "Dunes", keywords=["Sand"], boxes=[(50, 10, 51, 11)]),
        iso("nowhere", "Essays"),
    )
    with client_of(
        tmp_path_factory.mktemp("parameters"), *records, private=[iso("secret", keywords=["Gold"])]
    ) as client:
        yield client


def found(response):
    return " ".join(sorted(identifiers(response.data)))


def posted_3(client, operation, inner):
    return client.post("/csw", data=f'<{operation} {XMLNS_3} service="CSW" version="3.0.0">{inner}</{operation}>')


def filtered_3(client, test):
    constraint = f'<Constraint version="2.0.0"><fes:Filter>{test}</fes:Filter></Constraint>'
    return posted_3(client, "GetRecords", f'<Query typeNames="Record">{constraint}</Query>')


def equal_3(name, value, attributes=""):
    operands = f"<fes:ValueReference>{name}</fes:ValueReference><fes:Literal>{value}</fes:Literal>"
    return f"<fes:PropertyIsEqualTo {attributes}>{operands}</fes:PropertyIsEqualTo>"


@pytest.mark.parametrize("address", ADDRESSES)
@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (f"geometry={SQUARE}", "astride inner outer"),
        (f"geometry={SQUARE}&relation=contains", "inner"),
        (f"geometry={SQUARE}&relation=Within", "inner"),
        (f"geometry={SQUARE}&relation=overlaps", "astride inner outer"),
        (f"geometry={SQUARE}&relation=Disjoint", "far,off"),
        ("bbox=1,1,2,2&relation=Equals", "inner"),
        ("bbox=1,1,2,2&relation=Touches", "astride"),
        ("bbox=400,-200,420,200", "far,off"),
        ("geometry=POINT(10.5 50.5)&geometry_crs=urn:ogc:def:crs:EPSG::4326", "far,off"),
        ("geometry=POINT(52 10)&relation=DWithin&distance=120&distance_uom=km", "far,off"),
        ("geometry=POINT(52 10)&relation=DWithin&distance=120", ""),
        ("geometry=POINT(52 10)&relation=Beyond&distance=120000", "astride inner outer"),
        ("geometry=POINT(52 10)&radius=120000", "far,off"),
        ("lat=10&lon=52&radius=120000", "far,off"),
        ("lat=10&lon=52&radius=100000", ""),
        ("lat=1.5&lon=1.5&radius=100000&relation=contains", "inner"),
        ("lat=1.5&lon=1.5&relation=disjoint", "astride far,off"),
        ("time=2007", "inner outer"),
        ("time=2009/", "astride outer"),
        ("start=2000&end=2010&trelation=During", "inner"),
        ("time=2010&trelation=After", "astride"),
        ("time=2007&trelation=disjoint", "astride"),
        ("time=2006/2008&trelation=TEquals", "inner"),
        ("uid=far,off", "far,off"),
        ("recordIds=inner,outer&uid=outer", "outer"),
        ("q=water&q=fish", "inner"),
        ("fq=keywords:Water&fq=keywords:Fish", "inner"),
        ("facet.q=keyword/Water&facet.q=keyword/Fish", "inner"),
        ("q=ponds&bbox={geo:box?}&uid=", "inner"),
    ],
)
def test_a_search_parameter_is_obeyed(client, address, query, expected):
    assert found(client.get(f"{address}&{query}")) == expected


@pytest.mark.parametrize("address", ADDRESSES)
@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("geometry=CIRCLE(1)", "geometry"),
        ("geometry=POINT EMPTY", "geometry"),
        ("geometry=POINT(500000 5000000)", "geometry"),
        ("geometry=POINT(1 1)&geometry_crs=EPSG:1", "geometry"),
        ("bbox=-2000000,-1000000,2000000,1000000", "bbox"),
        ("bbox=1,1,2,2&bbox=3,3,4,4", "bbox"),
        ("bbox=1,1,2,2&relation=near", "relation"),
        ("bbox=1,1,2,2&relation=DWithin", "distance"),
        ("bbox=1,1,2,2&distance=5", "distance"),
        ("bbox=1,1,2,2&relation=DWithin&distance=5&distance_uom=ell", "distance"),
        ("lat=1", "lon"),
        ("lat=91&lon=1", "lat"),
        ("lat=1&lon=nan", "lon"),
        ("lat=1&lon=1&radius=-1", "radius"),
        ("radius=5", "lat"),
        ("name=Chad", "name"),
        ("time=2007&trelation=Meets", "trelation"),
        ("start=soon", "start"),
        ("sortBy=depth", "sortby"),
    ],
)
def test_a_search_parameter_that_cannot_be_obeyed_is_refused_by_name(client, address, query, name):
    response = client.get(f"{address}&{query}")
    assert response.status_code == (200 if address == SEARCH_2 else 400)
    assert name in (response.json["error"] if response.is_json else fault(response))


@pytest.mark.parametrize(("relation", "expected"), [("Contains", "outer"), ("Overlaps", "astride")])
def test_csw_takes_a_relation_in_capitals_for_that_of_a_filter(client, relation, expected):
    assert found(client.get(f"{SEARCH_3}&geometry={SQUARE}&relation={relation}")) == expected


def test_opensearch_is_sorted_and_paged(client):
    response = client.get("/opensearch?sortBy=dc:title:D&count=2&startPage=2")
    assert identifiers(response.data) == ["nowhere", "far,off"]
    (following,) = select(etree.fromstring(response.data), "atom:link[@rel='next']/@href")
    assert identifiers(client.get(following).data) == ["astride"]
    assert client.get("/opensearch?startPage=2&startIndex=5").status_code == 400


def test_the_address_narrows_a_posted_search(client):
    assert found(client.post("/csw?q=fish", data=get_records(operator("EqualTo", "dc:subject", "Water")))) == "inner"


@pytest.mark.parametrize(("name", "prefix"), [("csw:IsoRecord", "gmd"), ("own", "gmd"), ("csw:Record", "csw")])
def test_geonetworks_names_are_accepted(client, name, prefix):
    body = get_records(element_set="full", outputSchema=name, resultType="results_with_summary")
    assert len(select(etree.fromstring(client.post("/csw", data=body).data), f"csw:SearchResults/{prefix}:*")) == 5
    one = client.get(f"/csw?service=CSW&version=2.0.2&request=GetRecordById&id=inner&outputSchema={name}")
    assert len(select(etree.fromstring(one.data), f"/csw:GetRecordByIdResponse/{prefix}:*")) == 1


def test_pycsws_opensearch_mode_is_obeyed(client):
    start = "/csw?mode=opensearch&service=CSW&version=2.0.2"
    assert names([etree.fromstring(client.get(f"{start}&request=GetCapabilities").data)]) == ["OpenSearchDescription"]
    response = client.get(f"{start}&request=GetRecords&typenames=csw:Record&q=ponds")
    assert (response.mimetype, found(response)) == (ATOM, "inner")


def test_several_records_in_atom_are_a_feed(client):
    response = client.get(f"{V3}&request=GetRecordById&id=inner,outer", headers={"Accept": ATOM})
    check_feed(etree.fromstring(response.data))
    assert found(response) == "inner outer"


def test_a_brief_atom_entry_is_brief(client):
    response = client.get(f"{V3}&request=GetRecordById&id=inner&elementSetName=brief", headers={"Accept": ATOM})
    check_entry(entry := etree.fromstring(response.data))
    assert "box" in names(entry) and "category" not in names(entry)


def test_an_error_in_json_is_labelled_so(client):
    response = client.get(f"{SEARCH_3}&outputFormat=application/json&bbox=x")
    assert (response.status_code, list(response.json)) == (400, ["ows20:ExceptionReport"])


@pytest.mark.parametrize(
    ("url", "locator"),
    [
        (f"{V3}&request=GetCapabilities&sections=Prices", "sections"),
        (f"{V3}&request=GetCapabilities&outputFormat=text/html", "outputformat"),
        (f"{V3}&request=GetRecordById&id=inner,outer", "id"),
        (f"{V3}&request=GetRecordById&id=inner&id=outer", "id"),
        (f"{V3}&request=GetDomain&valueReference=dc:subject&resultType=possible", "resulttype"),
        (f"{SEARCH_2}&elementName=dc:title&outputSchema={NAMESPACES['gmd']}", "elementname"),
        (f"{SEARCH_2}&mode=sru", "mode"),
        (f"{SEARCH_3}&distributedSearch=true&federatedCatalogues=urn:x:other", "federatedcatalogues"),
    ],
)
def test_another_parameter_that_cannot_be_obeyed_is_refused_by_name(client, url, locator):
    assert fault(client.get(url))[1] == locator


@pytest.mark.parametrize(
    ("old", "new", "locator"),
    [
        ("</csw:Query>", '</csw:Query><csw:Query typeNames="csw:Record"/>', "getrecords"),
        ("</csw:Query>", "</csw:Query><ogc:SortBy/>", "getrecords"),
        ("</csw:Query>", "<csw:Constraint/></csw:Query>", "query"),
        ("</csw:Query>", "<ogc:SortBy><ogc:PropertyName>title</ogc:PropertyName></ogc:SortBy></csw:Query>", "sortby"),
        ("gml:Envelope", "gml:EnvelopeWithTimePeriod", "constraint"),
        ("</ogc:BBOX>", '<ogc:Distance units="m">5</ogc:Distance></ogc:BBOX>', "constraint"),
    ],
)
def test_a_part_of_a_posted_search_that_would_be_passed_over_is_refused(client, old, new, locator):
    assert fault(client.post("/csw", data=get_records(bbox(0, 0, 1, 1)).decode().replace(old, new)))[1] == locator


def test_a_distributed_search_is_one_of_this_catalogue(client):
    body = get_records("title = 'Ponds'").replace(b"<csw:Query", b'<csw:DistributedSearch hopCount="2"/><csw:Query')
    assert found(client.post("/csw", data=body)) == "inner"
    others = '<DistributedSearch><federatedCatalogues catalogueURL="urn:x:other"/></DistributedSearch>'
    assert fault(posted_3(client, "GetRecords", others)) == ("OptionNotSupported", "federatedcatalogues")


@pytest.mark.parametrize(
    "test",
    [
        equal_3("dc:subject", "Water", 'matchAction="All"'),
        equal_3("dc:subject", "Water", 'matchCase="maybe"'),
        '<fes:ResourceId rid="inner" version="FIRST"/>',
    ],
)
def test_an_option_of_a_filter_that_cannot_be_obeyed_is_refused(client, test):
    assert fault(filtered_3(client, test))[1] == "constraint"


def test_the_operands_of_a_spatial_test_count_in_their_order(client):
    corners = "<gml:lowerCorner>0 0</gml:lowerCorner><gml:upperCorner>3 3</gml:upperCorner>"
    box, name = f"<gml:Envelope>{corners}</gml:Envelope>", "<fes:ValueReference>ows:BoundingBox</fes:ValueReference>"
    assert found(filtered_3(client, f"<fes:Within>{name}{box}</fes:Within>")) == "inner"
    assert found(filtered_3(client, f"<fes:Within>{box}{name}</fes:Within>")) == "outer"


def test_a_domain_is_that_of_the_records_that_a_filter_finds(client):
    def domains(response):
        schema_3().assertValid(root := etree.fromstring(response.data))
        return [select(domain, "*/csw30:Value/text()") for domain in root]

    subject, test = "<ValueReference>dc:subject</ValueReference>", equal_3("dc:title", "Dunes")
    both = posted_3(client, "GetDomain", f"{subject}<fes:Filter>{test}</fes:Filter>{subject}")
    assert domains(both) == [["Sand"], ["Fish", "Sand", "Water"]]
    by_get = f"{V3}&request=GetDomain&valueReference=dc:subject&constraintLanguage=CQL_TEXT&constraint=title='Canals'"
    assert domains(client.get(by_get)) == [["Fish"]]


def test_posted_sections_are_obeyed(client):
    body = f'<csw:GetCapabilities {XMLNS} service="CSW"><ows:Sections/></csw:GetCapabilities>'
    assert names(etree.fromstring(client.post("/csw", data=body).data)) == ["Filter_Capabilities"]

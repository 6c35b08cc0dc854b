"""The OpenSearch class of CSW 3.0, through each template of the description."""

import re

import pytest
from lxml import etree

from csw_support import ATOM, DESCRIPTION, NAMESPACES, check_feed, filled, names, schema_3, select
from support import identifiers

VENDOR_TYPE = "application/vnd.a9.opensearchdescription+xml"


@pytest.fixture(scope="module")
def description(client):
    return etree.fromstring(client.get("/opensearch/description.xml").data)


@pytest.fixture(params=[ATOM, "application/xml"])
def ask(request, client, description):
    """Fills the template of one media type. An answer must be valid."""
    (template,) = select(description, f"os:Url[@rel='results'][@type='{request.param}']/@template")

    def ask(values):
        response = client.get(filled(template, values), headers={"Accept": request.param})
        if response.status_code == 200:
            assert response.mimetype == request.param
            (check_feed if request.param == ATOM else schema_3().assertValid)(etree.fromstring(response.data))
        return response

    return ask


@pytest.mark.parametrize("url", ["/csw", "/csw?axis=lonlat"])
@pytest.mark.parametrize(
    "accept", [f"{VENDOR_TYPE},{DESCRIPTION}", f"application/xml;q=0.5, {DESCRIPTION}", VENDOR_TYPE]
)
def test_the_base_address_gives_the_description_to_those_who_prefer_it(client, description, url, accept):
    response = client.get(url, headers={"Accept": accept})
    assert (response.mimetype, "Accept" in response.vary) == (DESCRIPTION, True)
    assert etree.tostring(etree.fromstring(response.data)) == etree.tostring(description)


def test_the_capabilities_lead_to_the_description(client):
    path = "//ows20:Constraint[@name='OpenSearchDescriptionDocument']//ows20:Value/text()"
    url = select(etree.fromstring(client.get("/csw").data), path)[0]
    assert names([etree.fromstring(client.get(url).data)]) == ["OpenSearchDescription"]


def test_the_description_has_its_mandatory_parts(description):
    assert 0 < len(description.findtext("{*}ShortName")) <= 16
    assert 0 < len(description.findtext("{*}Description")) <= 1024
    assert re.fullmatch(r"[a-z]+( [a-z]+)*", description.findtext("{*}Tags"))
    (template,) = select(description, "os:Url[@type='application/xml']/@template")
    assert f"outputschema={NAMESPACES['csw30']}" in template
    assert set(re.findall(r"\{(\w+):", template)) <= set(description.nsmap)


def test_the_example_query_finds_records(ask, description):
    (box,) = select(description, "os:Query[@role='example']/@geo:box")
    assert len(identifiers(ask({"geo:box": box}).data)) == 7


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"searchTerms": "qzxwvk"}, []),
        ({"searchTerms": "beds"}, ["urn:x:reeds"]),
        ({"searchTerms": "Reed Plants"}, ["urn:x:reeds"]),
        ({"geo:uid": "urn:x:reeds"}, ["urn:x:reeds"]),
        ({"geo:uid": "urn:x:reeds", "searchTerms": "lake"}, []),
        ({"geo:box": "11,41,21,42"}, ["lake-1", "lake-2"]),
        ({"geo:box": "9,39,21,46", "geo:relation": "contains"}, ["lake-1"]),
        ({"geo:geometry": "POINT(31 41)"}, ["lake-3"]),
        ({"geo:lat": 45.1, "geo:lon": 41, "geo:radius": 20000}, ["lake-4"]),
        ({"time:start": "2009"}, []),
        ({"time:start": "2007", "time:end": "2009", "time:relation": "during"}, []),
        ({"time:end": "2006", "count": 1}, ["lake-1"]),
    ],
)
def test_each_parameter_of_a_template_is_obeyed(ask, values, expected):
    assert sorted(identifiers(ask(values).data)) == expected


def test_results_are_sliced(ask):
    root = etree.fromstring((response := ask({"startIndex": 3, "count": 4})).data)
    assert identifiers(response.data) == ["lake-3", "lake-4", "lake-5", "lake-6"]
    assert select(root, "os:startIndex = 3 and os:itemsPerPage = 4 or */@nextRecord = 7 and */csw30:Record")


@pytest.mark.parametrize(
    ("values", "status"),
    [({"geo:uid": "absent"}, 404), ({"geo:uid": "secret"}, 404), ({"geo:box": "400000,5000000,500000,5100000"}, 400)],
)
def test_an_unknown_identifier_and_a_box_in_metres_are_errors(ask, values, status):
    assert ask(values).status_code == status

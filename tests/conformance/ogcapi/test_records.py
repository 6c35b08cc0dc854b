"""The abstract tests of OGC API Records 1.0, for a searchable catalogue with sorting and filtering."""

import re
from datetime import datetime

import pytest

from pygeoportal.web.protocols.ogcapi.properties import PROPERTIES

CATALOG = "/ogcapi/collections/records"
ITEMS = f"{CATALOG}/items"
PROFILES = "http://www.opengis.net/def/profile/OGC/0/"
ALL = ["bare", "lake/1", "mast", "reef", "viewer"]


def targets(document, relation):
    return [link["href"] for link in document["links"] if link["rel"] == relation]


def test_the_classes_are_declared(api):
    names = "record-core record-collection record-core-query-parameters records-api searchable-catalog sorting "
    names += "filtering searchable-catalog-sorting searchable-catalog-filtering query-param-profile json html oas30"
    declared = api.get("/ogcapi/conformance").json["conformsTo"]
    assert {f"http://www.opengis.net/spec/ogcapi-records-1/1.0/conf/{name}" for name in names.split()} <= {*declared}


def test_the_catalogue_is_valid_alone_and_in_the_list(api, faults):
    listed = [one for one in api.get("/ogcapi/collections").json["collections"] if one["itemType"] == "record"]
    assert listed == [catalog := api.get(CATALOG).json]
    assert faults("collection.yaml", catalog) == []
    assert faults("collection.yaml", catalog | {"type": "Catalog"})
    assert targets(catalog, "profile") == [f"{PROFILES}ogc-catalog"]
    assert all(targets(catalog, relation) for relation in ("self", "alternate", "items"))


@pytest.mark.parametrize(
    ("accepted", "served"),
    [
        ("application/ogc-catalog+json", "application/ogc-catalog+json"),
        ("application/ogc-catalog+json, */*", "application/ogc-catalog+json"),
        ("application/ogc-catalog+json;q=0.5, application/json", "application/json"),
        ("*/*", "application/json"),
    ],
)
def test_the_catalogue_has_its_own_media_type_when_asked(api, accepted, served):
    response = api.get(CATALOG, headers={"Accept": accepted})
    assert (response.content_type, response.json["id"]) == (served, "records") and "Accept" in response.vary


def check_record(record, faults):
    name, about = record["id"], record["properties"]
    assert faults("recordGeoJSON.yaml", record) == [], name
    assert name and about["type"] and about["title"] and set(about) <= {*PROPERTIES["records"].shown, "dateChanged"}
    assert all(datetime.fromisoformat(about[stamp]).tzinfo for stamp in ("created", "updated")), name
    assert all("rel" in link for link in record["links"]), name
    assert [len(targets(record, relation)) for relation in ("self", "collection")] == [1, 1], name
    assert targets(record, "profile") == [f"{PROFILES}ogc-record"], name
    assert any(link["rel"] == "alternate" and link["type"] == "text/html" for link in record["links"]), name
    assert re.fullmatch(r"[\w.+-]+", about.get("license", "none")), name
    assert about.get("license") != "other" or targets(record, "license"), name
    ends = (record["time"] or {}).get("interval", ())
    assert len({"T" in end for end in ends if end != ".."}) <= 1, name
    for contact in about["contacts"]:
        assert all(re.fullmatch(r"[^\s\\]+@\S+\.\w+", one["value"]) for one in contact.get("emails", ())), name
        assert re.search(r"\w", contact.get("contactInstructions", "none")), name
        assert contact.get("contactInstructions") != "TBD", name


def test_every_record_of_the_corpus_is_valid(corpus_items, faults):
    records = corpus_items()
    assert len(records) > 500
    for record in records:
        check_record(record, faults)


def test_a_record_is_valid_and_the_same_at_its_own_address(api, faults):
    for listed in api.get(ITEMS).json["features"]:
        response = api.get(*targets(listed, "self"))
        assert (response.content_type, response.json) == ("application/geo+json", listed)
        check_record(response.json, faults)
        assert api.get(*targets(listed, "collection")).json["itemType"] == "record"


def test_a_licence_is_an_spdx_identifier_or_other_with_a_link(api):
    viewer, bare = (api.get(f"{ITEMS}/{name}").json for name in ("viewer", "bare"))
    assert (viewer["properties"]["license"], bare["properties"]["license"]) == ("CC-BY-4.0", "other")
    assert "Terms of the county" in api.get(*targets(bare, "license"), headers={"Accept": "text/html"}).text


@pytest.mark.parametrize("profile", ["ogc-record", f"{PROFILES}ogc-record", "[ogc-profile:ogc-record]", "x,ogc-record"])
def test_the_profile_is_named_in_any_of_its_spellings(api, profile):
    for path, name in ((ITEMS, "ogc-record"), (f"{ITEMS}/reef", "ogc-record"), (CATALOG, "ogc-catalog")):
        document = api.get(path, query_string={"profile": profile.replace("ogc-record", name)}).json
        assert targets(document, "profile") == [PROFILES + name]


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({"q": "LAKE"}, ["lake/1"]),
        ({"q": "lake,fish"}, ["lake/1", "reef"]),
        ({"q": "lake fish"}, []),
        ({"type": "dataset"}, ["bare", "lake/1", "mast", "reef"]),
        ({"type": "service,dataset"}, ALL),
        ({"ids": "reef,bare,secret,nothing"}, ["bare", "reef"]),
        ({"ids": ["reef", "bare"]}, ["bare", "reef"]),
        ({"externalIds": "10.5555/View"}, ["viewer"]),
        ({"externalIds": "doi:10.5555/View,nothing"}, ["viewer"]),
        ({"externalIds": "doi"}, ["viewer"]),
        ({"externalIds": "doi:"}, ["viewer"]),
        ({"externalIds": "isbn:10.5555/View"}, []),
        ({"keywords": "Tyrol"}, ["viewer"]),
        ({"license": "other"}, ["bare"]),
        ({"license": "https://creativecommons.org/licenses/by/4.0/"}, ["viewer"]),
        ({"language": "de"}, ["viewer"]),
        ({"language": "ger"}, ["viewer"]),
        ({"type": "dataset", "datetime": "2015", "filter": "title LIKE 'R%'"}, ["reef"]),
    ],
)
def test_parameters_choose_records_and_combine_by_and(found, parameters, expected):
    assert sorted(found(**parameters)) == expected


def test_the_three_departures_words_in_any_order_and_no_match_without_a_place_or_a_time(found):
    assert found(q="levels lake") == ["lake/1"]
    assert sorted(found(bbox="-180,-90,180,90")) == found(datetime="0001/..") == ["lake/1", "mast", "reef"]


def test_the_definition_has_the_parameters_as_lists_between_commas(api):
    operation = api.get("/ogcapi/openapi").json["paths"]["/collections/records/items"]["get"]
    named = {one["name"]: one for one in operation["parameters"]}
    for name in ("q", "type", "ids", "externalIds", "sortby", "profile"):
        one = named[name]
        assert (one["in"], one["required"], one["style"], one["explode"]) == ("query", False, "form", False)
        assert (one["schema"]["type"], one["schema"]["items"]["type"]) == ("array", "string")
    assert {"filter", "filter-lang", "filter-crs", "title", "license", "year"} <= named.keys()


@pytest.mark.parametrize("kind", ["queryables", "sortables"])
def test_the_catalogue_links_to_a_schema_of_its(api, kind):
    (url,) = targets(api.get(CATALOG).json, f"http://www.opengis.net/def/rel/ogc/1.0/{kind}")
    response = api.get(f"{url}?f=json")
    schema = response.json
    assert (response.content_type, schema["$id"], schema["type"]) == ("application/schema+json", url, "object")
    assert schema["$schema"] == "https://json-schema.org/draft/2019-09/schema"
    assert {"id", "title", "type", "created", "updated"} <= schema["properties"].keys()
    for one in schema["properties"].values():
        assert ("type" in one) != one.get("format", "").startswith("geometry-")
    assert schema.get("additionalProperties") is (False if kind == "queryables" else None)


def test_records_have_every_sortable_and_come_in_the_default_order(api, found):
    sortables = api.get(f"{CATALOG}/sortables").json["properties"]
    assert all(sortables.keys() <= {"id", *one["properties"]} for one in api.get(ITEMS).json["features"])
    assert api.get(CATALOG).json["defaultSortOrder"] == [{"field": "id", "direction": "asc"}]
    assert found() == found(sortby="id") == found(sortby="+id") == found(sortby="-id")[::-1] == ALL


def test_a_second_sort_key_breaks_ties_and_any_field_is_shown_when_sorted_by(api, found):
    assert found(sortby="-type,-title") == ["viewer", "reef", "lake/1", "bare", "mast"]
    first = api.get(f"{ITEMS}?sortby=-northBoundCoord").json["features"][0]
    assert (first["id"], first["properties"]["northBoundCoord"]) == ("mast", 50)

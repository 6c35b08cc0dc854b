"""What each format makes of a record with some of everything."""

import csv

import pytest
import shapely
from lxml import etree

from pygeoportal.plugin import Funding, Keyword
from support import dublin_core, iso, publication, store

ORCID, ROR = "https://orcid.org/0000-0002-1825-0097", "https://ror.org/05dxps055"
CC_BY = "https://creativecommons.org/licenses/by/4.0/"


def texts(root, path):
    return [element.text for element in root.iterfind("/".join(f"{{*}}{step}" for step in path.split("/")))]


def test_atom_gives_links_by_role_and_keeps_one_identifier_for_clients(full, output):
    entry = output(full, "atom")
    links = {link.get("rel"): dict(link.attrib) for link in entry.iterfind("{*}link")}
    assert (links["enclosure"]["type"], links["enclosure"]["length"]) == ("application/zip", "1234")
    assert (links["preview"]["href"], links["service"]["title"]) == ("https://example.org/small.png", "reeds")
    assert (links["license"]["href"], links["describedby"]["href"]) == (CC_BY, "https://example.org/guide")
    assert texts(entry, "identifier") == ["reeds", "https://doi.org/10.5555/reeds", "R-7"]
    assert len(entry.findall("{http://purl.org/dc/elements/1.1/}identifier")) == 1
    assert (texts(entry, "author/uri"), texts(entry, "contributor/name")) == ([ORCID], ["Archive"])
    assert texts(entry, "date") == ["1990-01-01/1991-12-31", "1995-01-01/"]
    assert [entry.findtext(f"{{*}}{name}") for name in ("issued", "created", "modified")] == [
        "2011-03",
        "2009",
        "2012-04-05",
    ]
    assert entry.xpath("*[lang('de')]/text()") == ["Schilf", "Eins."]
    assert entry.find("{*}category").attrib == {"term": "reed", "scheme": "https://example.org/t"}
    assert (texts(entry, "isPartOf"), texts(entry, "provenance")) == (["fens"], ["Traced."])
    assert texts(entry, "spatial")[0] == "westlimit=170.0; southlimit=40.0; eastlimit=-170.0; northlimit=50.0"


@pytest.mark.parametrize(("shape", "name", "positions"), [
    (shapely.Point(4, 50), "point", "50.0 4.0"),
    (shapely.LineString([(4, 50), (5, 52)]), "line", "50.0 4.0 52.0 5.0"),
    (shapely.Polygon([(4, 50), (6, 50), (5, 52)]), "polygon", "50.0 4.0 50.0 6.0"),
])  # fmt: skip
def test_atom_gives_a_single_shape_latitude_first(draft, publish, output, shape, name, positions):
    draft.add_geometry(shape)
    # A ring may start at any of its corners.
    assert positions in output(publish(draft), "atom").findtext(f"{{*}}{name}")


def test_an_ogc_record_has_themes_contacts_and_licence(full, output, ogc_schema):
    ogc_schema.validate(feature := output(full, "ogcrecord"))
    properties = feature["properties"]
    assert properties["externalIds"] == [
        {"scheme": "doi", "value": "10.5555/reeds"},
        {"scheme": "survey", "value": "R-7"},
    ]
    concept = {"id": "https://example.org/t/1", "title": "reed", "url": "https://example.org/t/1"}
    assert properties["themes"][0] == {"scheme": "https://example.org/t", "concepts": [concept]}
    assert properties["themes"][1]["concepts"][0]["id"] == "biota"
    assert (properties["license"], properties["language"]) == ("CC-BY-4.0", {"code": "fr"})
    assert [link["href"] for link in properties["contacts"][0]["links"]] == [ORCID, ROR]
    assert properties["dates"][::2] == [
        {"type": "issued", "date": "2011-03"},
        {"type": "revision", "date": "2012-04-05"},
    ]
    assert properties["attributes"][0] == {"name": "height", "definition": "Of the stem", "unit": "m"}
    assert properties["translations"] == [{"language": "de", "title": "Schilf", "abstract": "Eins."}]
    assert (properties["status"], properties["version"], properties["funding"][0]["award"]) == ("onGoing", "2.1", "F-1")
    assert feature["time"] == {"interval": ["1990-01-01", ".."]}


def test_an_ogc_record_suits_qgis(full, output):
    feature = output(full, "ogcrecord")
    assert feature["geometry"]["coordinates"][0][::2] == [[-180, 1], [180, 50], [-180, 1]]
    assert [feature["links"][-1][key] for key in ("type", "layer")] == ["OGC:WMS", "reeds"]
    download = next(link for link in feature["links"] if link["rel"] == "enclosure")
    assert (download["type"], download["length"]) == ("application/zip", 1234)


@pytest.mark.parametrize(("end", "time"), [("1500", {"interval": ["..", "1500-12-31"]}), ("-0100", None)])
def test_years_before_our_era_leave_an_ogc_record_valid(draft, publish, output, ogc_schema, end, time):
    draft.add_period("-0500", end)
    ogc_schema.validate(feature := output(publish(draft), "ogcrecord"))
    assert feature["time"] == time
    assert feature["properties"]["periods"][0][0] == "-0500-01-01"


def test_a_licence_that_spdx_lacks_is_still_named_in_an_ogc_record(draft, publish, output):
    draft.add_licence("Fen terms")
    properties = output(publish(draft), "ogcrecord")["properties"]
    assert (properties["license"], properties["rights"]) == ("other", "Fen terms")


def test_every_geojson_feature_has_the_same_flat_columns(full, output):
    properties = output(full, "geojson")["properties"]
    assert [properties[name] for name in ("doi", "licence", "date", "download", "endDate")] == [
        "10.5555/reeds", "CC BY 4.0", "2011-03", "https://example.org/reeds.zip", None
    ]  # fmt: skip
    bare = output(publication(iso("a")), "geojson")["properties"]
    assert list(bare) == list(properties)
    assert {type(value) for value in properties.values()} == {str, type(None)}


def test_schema_org_tells_downloads_from_pages_and_services(full, output):
    dataset = output(full, "jsonld")
    file = {"contentUrl": "https://example.org/reeds.zip", "contentSize": "1234 B", "encodingFormat": "application/zip"}
    assert dataset["distribution"] == [{"@type": "DataDownload", **file}]
    assert [page["url"] for page in dataset["subjectOf"]] == ["https://example.org/about", "https://example.org/guide"]
    assert dataset["thumbnailUrl"] == ["https://example.org/small.png"]
    assert dataset["potentialAction"][0]["target"]["identifier"] == "reeds"


def test_schema_org_has_people_dates_terms_and_places(full, output):
    dataset = output(full, "jsonld")
    ada, company = dataset["creator"]
    assert (ada["identifier"], ada["affiliation"]["identifier"], company["@type"]) == (ORCID, ROR, "Organization")
    assert [role["roleName"] for role in dataset["contributor"]] == ["custodian"]
    assert [dataset[f"date{kind}"] for kind in ("Published", "Created", "Modified")] == [
        "2011-03",
        "2009",
        "2012-04-05",
    ]
    assert dataset["about"][0]["inDefinedTermSet"]["url"] == "https://example.org/t"
    assert dataset["alternateName"] == [{"@language": "de", "@value": "Schilf"}]
    assert (dataset["variableMeasured"][0]["unitText"], dataset["variableMeasured"][1]) == ("m", "plot")
    assert (dataset["funding"][0]["funder"]["name"], dataset["isPartOf"][0]["identifier"]) == ("Fen Fund", "fens")
    box, point, _, polygon = (place["geo"] for place in dataset["spatialCoverage"])
    assert (box["box"], point["latitude"]) == ("40.0 170.0 50.0 -170.0", 50)
    assert "1.0 10.0 1.0 12.0" in polygon["polygon"] and len(polygon["polygon"].split()) == 8
    assert (dataset["version"], dataset["license"], dataset["inLanguage"]) == ("2.1", CC_BY, ["fr"])


def test_datacite_has_people_dates_relations_and_funding(full, output, datacite_schema):
    datacite_schema.assertValid(resource := output(full, "datacite"))
    assert texts(resource, "creators/creator/nameIdentifier") == [ORCID]
    assert resource.xpath("//@affiliationIdentifier | //@contributorType") == [ROR, "DataManager"]
    assert [(date.get("dateType"), date.text) for date in resource.find("{*}dates")] == [
        ("Issued", "2011-03"), ("Created", "2009"), ("Updated", "2012-04-05"),
        ("Coverage", "1990-01-01/1991-12-31"), ("Coverage", "1995-01-01/"),
    ]  # fmt: skip
    related = {one.text: one.get("relationType") for one in resource.find("{*}relatedIdentifiers")}
    assert (related["10.5555/paper"], related["https://example.org/guide"]) == ("IsSupplementTo", "IsDocumentedBy")
    assert resource.xpath("//*[@relationType='IsPartOf']/*/text()") == ["fens"]
    assert texts(resource, "alternateIdentifiers/alternateIdentifier")[1:] == ["R-7", "reeds"]
    assert resource.xpath("//@rightsIdentifier | //@valueURI") == ["https://example.org/t/1", "CC-BY-4.0"]
    assert resource.xpath("//*[lang('de')]/text()") == ["Schilf", "Eins."]
    assert resource.xpath("//*[@descriptionType='Methods']/text()") == ["Traced."]
    assert "height (m): Of the stem" in texts(resource, "descriptions/description")[-1]
    assert resource.xpath("//@funderIdentifierType | //@awardURI") == ["ROR", "https://example.org/f1"]
    assert resource.find("{*}resourceType").get("resourceTypeGeneral") == "Collection"
    assert [texts(resource, name) for name in ("language", "version", "sizes/size")] == [
        ["fr"],
        ["2.1"],
        ["1234 bytes"],
    ]
    assert len(resource.findall(".//{*}polygonPoint")) == 4
    assert texts(resource, "geoLocations/geoLocation/geoLocationPoint/pointLatitude") == ["50.0"]


def test_datacite_says_unavailable_where_it_demands_a_value(draft, publish, output, datacite_schema):
    draft.record.funding = [Funding(award="F-1")]
    datacite_schema.assertValid(resource := output(publish(draft), "datacite"))
    demanded = ("creatorName", "publisher", "funderName", "publicationYear")
    assert [resource.findtext(f".//{{*}}{name}") for name in demanded] == ["(:unav)", "(:unav)", "(:unav)", "0000"]


@pytest.mark.parametrize("uri", ["http://a/100%", "http://a/b#c#d", "http://a/[1]", "http://a:port/", "http://a@b@c/"])
def test_a_malformed_address_leaves_datacite_valid(draft, publish, output, datacite_schema, uri):
    draft.add_keyword(Keyword("reed", uri))
    draft.record.language = "as spoken in the fens"
    datacite_schema.assertValid(resource := output(publish(draft), "datacite"))
    assert texts(resource, "subjects/subject") == ["reed"]


def test_datacite_is_offered_by_oai_pmh(catalog, client):
    store(catalog, iso("a"))
    answer = client.get("/oaipmh", query_string={"verb": "GetRecord", "metadataPrefix": "datacite", "identifier": "a"})
    assert etree.fromstring(answer.data).findtext(".//{*}resource/{*}titles/{*}title") == "A title"


def test_bibtex_keeps_an_organisation_and_a_keyword_whole(full, output):
    entry = output(full, "bibtex")
    assert entry["author"] == "Thorne, Ada and {Salt and Sedge}"
    assert entry["keywords"] == "{Hunting, fishing}, reed, biota"
    assert [entry[name] for name in ("year", "date", "version", "language")] == ["2011", "2011-03", "2.1", "fr"]
    assert entry["copyright"] == f"CC BY 4.0, {CC_BY}"


def test_ris_has_the_date_funder_and_periods(full, output):
    entry = output(full, "ris")
    assert (entry["date"], entry["edition"], entry["translated_title"]) == ("2011/03", "2.1", "Schilf")
    assert (entry["subsidiary_authors"], entry["custom1"]) == (["Fen Fund"], "1990-01-01/1991-12-31; 1995-01-01/..")


def test_the_csv_of_results_ends_with_the_doi_and_the_licence(catalog, client):
    terms = "<dc:identifier>doi:10.5555/a</dc:identifier><dc:title>A</dc:title><dc:date>2011</dc:date>"
    store(catalog, dublin_core(f"{terms}<dc:rights>CC-BY-4.0</dc:rights>"))
    (row,) = csv.DictReader(client.get("/?f=csv").data.decode("utf-8-sig").splitlines())
    assert list(row.items())[-3:] == [("abstract", ""), ("doi", "10.5555/a"), ("licence", "CC BY 4.0")]
    assert row["date"] == "2011"

"""Real records, written and then read by parsers that are not ours."""

import re
from urllib.parse import unquote

import pytest
import shapely

from pygeoportal.model.time.notation import interval_ends
from pygeoportal.plugin.text import is_safe

DC, DCT = "{http://purl.org/dc/elements/1.1/}", "{http://purl.org/dc/terms/}"


def spans(texts):
    return {tuple("" if end in ("..", "now") else end for end in text.split("/")) for text in texts} - {("", "")}


def texts(root, path):
    return [element.text for element in root.iterfind(path)]


def south_first(text):
    south, west, north, east = map(float, text.split())
    return west, south, east, north


def facts(published):
    """Those that are sets must be among what is read back, and the others equal to it."""
    record, citation, licence = published.record, published.citation, published.record.licence
    return {
        "title": published.title,
        "authors": record.authors,
        "cited": [party.name for party in citation.authors],
        "people": {party.name for party in record.parties},
        "year": citation.year,
        "publisher": citation.publisher,
        "issued": {date.iso} if (date := record.date("issued")) else set(),
        "dates": {date.iso for date in record.dates if date.iso},
        "doi": published.doi,
        "licence": bool(licence),
        "licence_url": licence.url if licence and is_safe(licence.url) else "",
        "keywords": {*record.keywords, *record.places},
        "links": {link.url for link in record.links if is_safe(link.url)},
        "plain_links": {link.url for link in record.links if is_safe(link.url) and "doi.org/" not in link.url},
        "envelope": record.footprint.envelope(),
        "boxes": record.footprint.all_boxes(),
        "periods": sorted(spans("/".join(interval_ends(one)) for one in record.period.intervals)),
    }


def from_atom(entry):
    links = {link.get("rel"): link.get("href") for link in entry.iterfind("{*}link")}
    box = entry.findtext("{*}box")
    dated = ("issued", "created", "dateCopyrighted", "modified", "date")
    return {
        "title": entry.findtext("{*}title"),
        "authors": texts(entry, "{*}author/{*}name"),
        "people": texts(entry, "*/{*}name") + texts(entry, f"{DC}publisher"),
        "issued": texts(entry, f"{DCT}issued"),
        "dates": [text for name in dated for text in texts(entry, DCT + name)],
        "doi": unquote(links.get("cite-as", "")).removeprefix("https://doi.org/"),
        "licence_url": links.get("license", ""),
        "keywords": entry.xpath("*/@term"),
        "links": entry.xpath("*/@href"),
        "envelope": box and south_first(box),
        "periods": sorted(spans(texts(entry, f"{DC}date"))),
    }


def from_ogcrecord(feature):
    properties, box = feature["properties"], feature.get("bbox")
    # A licence with no address must have a link all the same, which is to the record's own page.
    page = next(link["href"] for link in feature["links"] if link["rel"] == "alternate")
    terms = [link["href"] for link in feature["links"] if link["rel"] == "license" and link["href"] != page]
    return {
        "title": properties["title"],
        "people": [one.get("name") or one["organization"] for one in properties["contacts"]],
        "dates": [one["date"] for one in properties.get("dates", ())],
        "doi": next((one["value"] for one in properties["externalIds"] if one.get("scheme") == "doi"), ""),
        "licence": "license" in properties,
        "licence_url": next(iter(terms), ""),
        "keywords": properties["keywords"],
        "links": [link["href"] for link in feature["links"]],
        "boxes": list(map(tuple, properties.get("boxes", [box] if box else []))),
        "periods": sorted(spans(map("/".join, properties["periods"]))),
    }


def from_geojson(feature):
    properties = {name: value or "" for name, value in feature["properties"].items()}
    assert feature["geometry"] is None or shapely.geometry.shape(feature["geometry"]).is_valid
    return {
        "title": properties["title"],
        "doi": properties["doi"],
        "licence": bool(properties["licence"]),
        "licence_url": properties["licenceUrl"],
        "periods": sorted(spans(filter(None, properties["periods"].split("; ")))),
    }


def from_jsonld(dataset):
    creators = [one["name"] for one in dataset.get("creator", ())]
    publisher, licence = dataset.get("publisher", {}).get("name", ""), dataset.get("license")
    places = [place["geo"] for place in dataset.get("spatialCoverage", ()) if "geo" in place]
    return {
        "title": dataset["name"],
        "cited": creators,
        "people": [*creators, publisher, *(role["contributor"]["name"] for role in dataset.get("contributor", ()))],
        "publisher": publisher,
        "issued": [dataset.get("datePublished")],
        "doi": unquote(dataset.get("sameAs", "")).removeprefix("https://doi.org/"),
        "licence": bool(licence),
        "licence_url": licence if isinstance(licence, str) else "",
        "keywords": dataset.get("keywords", ()),
        "links": [
            *dataset.get("thumbnailUrl", ()),
            *(one["contentUrl"] for one in dataset.get("distribution", ())),
            *(one.get("url") for one in dataset.get("subjectOf", ())),
            *(one["target"]["url"] for one in dataset.get("potentialAction", ())),
        ],
        "boxes": [
            south_first(geo["box"]) if "box" in geo else (geo["longitude"], geo["latitude"]) * 2
            for geo in places
            if "box" in geo or "latitude" in geo
        ],
        "periods": sorted(spans(dataset.get("temporalCoverage", ()))),
    }


def from_datacite(resource):
    identifier, publisher = resource.find("{*}identifier"), resource.findtext("{*}publisher")
    places = resource.iter("{*}geoLocationBox", "{*}geoLocationPoint")
    numbers = [[float(bound.text) for bound in place] for place in places]
    return {
        "title": resource.findtext("{*}titles/{*}title"),
        "cited": [name for name in texts(resource, ".//{*}creatorName") if name != "(:unav)"],
        "year": int(resource.findtext("{*}publicationYear")) or None,
        "publisher": publisher.replace("(:unav)", ""),
        "issued": resource.xpath("//*[@dateType='Issued']/text()"),
        "dates": texts(resource, ".//{*}date"),
        "doi": identifier.text if identifier.get("identifierType") == "DOI" else "",
        "keywords": texts(resource, ".//{*}subject"),
        "plain_links": texts(resource, ".//{*}relatedIdentifier"),
        "boxes": [tuple(one * 2 if len(one) == 2 else one[::2] + one[1::2]) for one in numbers],
        "periods": sorted(spans(resource.xpath("//*[@dateType='Coverage']/text()"))),
    }


def from_tex(text):
    signs = {"braceleft": "{", "braceright": "}", "backslash": "\\", "asciitilde": "~", "asciicircum": "^"}
    return re.sub(r"\\text(\w+)\{\}|\\(.)|[{}]", lambda match: signs[match[1]] if match[1] else match[2] or "", text)


def tex_list(text, separator):
    """Braces hide a separator."""
    return list(map(from_tex, re.findall(rf"((?:\{{(?:\{{\}}|[^{{}}])*\}}|.)+?)(?:{separator}|$)", text)))


def from_bibtex(entry):
    return {
        "title": from_tex(entry["title"]),
        "cited": tex_list(entry.get("author", ""), " and "),
        "year": int(entry["year"]) if "year" in entry else None,
        "publisher": from_tex(entry.get("publisher", "")),
        "doi": entry.get("doi", ""),
        "licence": "copyright" in entry,
        "keywords": tex_list(entry.get("keywords", ""), ", "),
    }


def from_ris(entry):
    return {
        "title": entry["title"],
        "cited": entry.get("authors", []),
        "year": int(entry["year"]) if "year" in entry else None,
        "publisher": entry.get("publisher", ""),
        "doi": entry.get("doi", ""),
        "licence": any(note.startswith("Licence: ") for note in entry.get("notes", ())),
        "keywords": entry.get("keywords", ()),
        "links": entry.get("unknown_tag", {}).get("LK", ()),
    }


def from_coins(keys):
    return {
        "title": keys["rft.title"][0],
        "cited": keys.get("rft.creator", []),
        "year": int(keys["rft.date"][0][:4]) if "rft.date" in keys else None,
        "publisher": keys.get("rft.publisher", [""])[0],
        "doi": keys["rft_id"][0].partition("info:doi/")[2],
        "licence": "rft.rights" in keys,
        "keywords": keys.get("rft.subject", ()),
        "periods": sorted(spans(text for text in keys.get("rft.coverage", ()) if "limit" not in text)),
    }


@pytest.mark.parametrize(
    "read_back",
    [from_atom, from_ogcrecord, from_geojson, from_jsonld, from_datacite, from_bibtex, from_ris, from_coins],
)
def test_reading_back_gives_the_records_facts(real_publications, output, read_back):
    wrong = []
    for name, published in real_publications.items():
        stated = facts(published)
        for fact, found in read_back(output(published, read_back.__name__.removeprefix("from_"))).items():
            if not (stated[fact] <= set(found) if isinstance(stated[fact], set) else stated[fact] == found):
                wrong.append((name, fact, stated[fact], found))
    assert wrong == []


def test_a_citation_has_the_records_doi_and_no_year_or_author_that_it_lacks(real_publications, output):
    assert sum(bool(published.doi) for published in real_publications.values()) > 30
    for name, published in real_publications.items():
        record, citation, line = published.record, published.citation, output(published, "citation")
        assert published.doi in unquote(line), name
        assert citation.year in ({date.year for date in record.dates if date.iso} or {None}), name
        assert f"({citation.year or 'n.d.'})" in line, name
        named = {text for party in record.parties for text in (party.person, party.organisation)}
        assert {party.name for party in citation.authors} <= named, name


def test_datacite_is_valid(real_publications, output, datacite_schema):
    for name, published in real_publications.items():
        assert datacite_schema.validate(output(published, "datacite")), (name, datacite_schema.error_log)


def test_ogc_records_are_valid(real_publications, output, ogc_schema):
    for name, published in real_publications.items():
        assert [error.message for error in ogc_schema.iter_errors(output(published, "ogcrecord"))] == [], name

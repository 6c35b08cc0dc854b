"""The values of a record in the forms that several writers want."""

import re
from collections.abc import Iterable
from typing import Any

import shapely
from msgspec import structs

from pygeoportal.plugin import Citation, Date, Identifier, Keyword, Link, Party, Publication, Record, Relation
from pygeoportal.plugin.codes import TOPICS, doi_url, read_doi
from pygeoportal.plugin.place import Geometry
from pygeoportal.plugin.text import distinct, is_safe, language_code
from pygeoportal.plugin.time import interval_ends

# By a link's role, its relation in IANA's registry.
LINK_RELATIONS = {
    "download": "enclosure",
    "service": "service",
    "page": "related",
    "documentation": "describedby",
    "thumbnail": "preview",
}
REVISIONS = ("revision", "lastRevision", "lastUpdate")
_TOPIC_SCHEME = (
    "ISO 19115 topic categories",
    "https://standards.iso.org/iso/19139/resources/gmxCodelists.xml#MD_TopicCategoryCode",
)


def filled(values: dict[str, Any]) -> dict[str, Any]:
    """Without the keys that say nothing. Zero says something."""
    return {name: value for name, value in values.items() if value or value == 0}


def address(*texts: str) -> str:
    """The first that may be given as a link. A DOI is given as its resolver's address."""
    for text in texts:
        if is_safe(text) and " " not in text:
            return text
        if doi := read_doi(text):
            return doi_url(doi)
    return ""


def safe_links(publication: Publication) -> list[Link]:
    return [link for link in publication.links if is_safe(link.url)]


def email_of(party: Party) -> str:
    """Records also put telephone numbers, pages and `name at host` there."""
    return party.email if re.fullmatch(r"[^\s@,;:<>]+@[^\s@,;:<>]+", party.email) else ""


def language_tag(language: str) -> str:
    """In BCP 47, or nothing for a text that names no language."""
    code = language_code(language)
    return code if re.fullmatch("[a-z]{2,3}", code) else ""


def resource_languages(record: Record) -> list[str]:
    """Most formats have one language for the record and its resource alike."""
    return distinct(map(language_tag, record.data_languages or [record.language]))


def version_of(citation: Citation) -> int | str:
    """Its number among the versions here, else the edition that the record states."""
    return citation.record.edition if citation.version is None else citation.version


def licence_text(record: Record) -> str:
    """Its name and its address, for a format that has one place for both."""
    return ", ".join(distinct([record.licence.name, address(record.licence.url)])) if record.licence else ""


def other_identifiers(record: Record, doi: str) -> list[Identifier]:
    """Each once, and without the spellings of that DOI."""
    first: dict[str, Identifier] = {}
    for identifier in record.identifiers:
        if not doi or read_doi(identifier.value).lower() != doi.lower():
            first.setdefault(identifier.value, identifier)
    return list(first.values())


def readable_dates(record: Record) -> list[Date]:
    return list({(date.kind, date.event, date.iso): date for date in record.dates if date.iso}.values())


def periods(record: Record, open_end: str) -> list[str]:
    """Each as `begin/end`. ISO 8601 has no word for now, so that end is open."""
    spans = (["" if end == "now" else end for end in interval_ends(one)] for one in record.period.intervals)
    return distinct("/".join(end or open_end for end in ends) for ends in spans if any(ends))


def keyword_texts(record: Record) -> list[str]:
    return distinct([*record.keywords, *record.topics, *record.places, *record.scientific_names])


def subjects(record: Record) -> list[Keyword]:
    """Keywords, places, topics and taxa, and the concepts that are known by their address alone."""
    found = [
        structs.replace(keyword, uri=_uri(keyword.uri), thesaurus_uri=_uri(keyword.thesaurus_uri))
        if keyword.uri or keyword.thesaurus_uri
        else keyword
        for keyword in record.all_keywords
    ]
    found += [Keyword(topic, "", *_TOPIC_SCHEME) for topic in record.topics if topic in TOPICS]
    texts, uris = {keyword.text for keyword in found}, {keyword.uri for keyword in found}
    found += [Keyword(text) for text in keyword_texts(record) if text not in texts]
    return found + [Keyword(uri, uri) for uri in record.keyword_uris if uri not in uris and _uri(uri)]


def relations(record: Record) -> list[Relation]:
    """Every other resource that the record names. One of no known kind has an empty `kind`."""
    found = list(record.related)
    named = {text for relation in found for text in (relation.target, relation.title)}

    def extend(kind: str, texts: Iterable[str]) -> None:
        for text in texts:
            if text and text not in named:
                named.add(text)
                is_prose = len(text.split()) > 1 and not read_doi(text)
                found.append(Relation(kind, title=text) if is_prose else Relation(kind, text))

    extend("IsPartOf", [record.parent_id])
    extend("IsDerivedFrom", record.sources)
    extend("", (address(data.url) or data.value for data in record.service.operates_on) if record.service else ())
    extend("", record.relations)
    return [relation for relation in found if relation.target or relation.title]


def dcmi_box(box: Iterable[float]) -> str:
    return "westlimit={}; southlimit={}; eastlimit={}; northlimit={}".format(*box)


def shapes(record: Record) -> list[Geometry]:
    """The polygons and lines of its footprint that are no boxes."""
    return [part for shape in record.footprint.shape_geometries() for part in shapely.get_parts(shape)]


def outline(shape: Geometry) -> list[list[float]]:
    """The longitudes and latitudes along a line, or anticlockwise around a polygon."""
    path = shapely.orient_polygons(shape).exterior if shape.geom_type == "Polygon" else shape
    return list(shapely.get_coordinates(path).tolist())


def latitudes_first(shape: Geometry) -> str:
    """Its outline as GeoRSS and schema.org write one."""
    return " ".join(f"{latitude} {longitude}" for longitude, latitude in outline(shape))


def _uri(text: str) -> str:
    return text if text.lower().startswith("urn:") else address(text)

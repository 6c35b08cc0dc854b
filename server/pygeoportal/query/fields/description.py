"""The fields of what a record is about, and of its people."""

import re

from pygeoportal.model.entry import Entry
from pygeoportal.model.text.languages import three_letter_code
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.values.codes import resource_type, status_code
from pygeoportal.model.values.identifiers import read_doi
from pygeoportal.model.values.licences import licence_name
from pygeoportal.query.fields.field import Kind, P, S, T, extra, several, single, spelled


def _all_text(entry: Entry) -> list[str]:
    record = entry.record
    return [entry.id, entry.title, *record.topics, *filter(None, [record.text])]


def _other_titles(entry: Entry) -> list[str]:
    return distinct([*entry.record.alternative_titles, *(one.title for one in entry.record.translations)])


def _rights(entry: Entry) -> list[str]:
    licence = entry.record.licence
    return (
        distinct([licence.name, licence.wording, licence.url, *entry.record.rights]) if licence else entry.record.rights
    )


def _investigators(entry: Entry) -> list[str]:
    people = {party.person for party in entry.record.parties}
    return [name for name in entry.record.authors if name in people]


def _contact_organisations(entry: Entry) -> list[str]:
    return distinct(party.organisation for party in entry.record.parties if party.role == "pointOfContact")


def _cloud_cover(entry: Entry) -> float | None:
    texts = entry.record.extras.get("cloudCover", ())
    return next((float(text) for text in texts if re.fullmatch(r"\d{1,3}(\.\d+)?", text)), None)


# fmt: off
DESCRIPTION = (
    single("id", S, lambda e: e.id, "The identifier", "pid docid identifier dc:identifier apiso:Identifier"),
    several("text", P, _all_text, "All the text of the document", "csw:AnyText apiso:AnyText"),
    single("title", T, lambda e: e.record.title, "The title", "dc:title apiso:Title"),
    several("alternativeTitle", T, _other_titles, "Other titles and translations",
          "dct:alternative apiso:AlternateTitle"),
    single("abstract", P, lambda e: e.record.abstract, "The abstract",
         "description dct:abstract apiso:Abstract"),
    single("purpose", P, lambda e: e.record.purpose, "Why the data were made"),
    spelled(single("type", S, lambda e: e.record.type, "The kind of resource", "dc:type apiso:Type"), resource_type),
    spelled(single("doi", S, lambda e: e.doi.lower(), "The resource's own DOI, in lower case"),
             lambda text: (read_doi(text) or text).lower()),
    spelled(single("licence", S, lambda e: e.record.licence and e.record.licence.name,
                  "The licence's name; a well-known one is also found by address or SPDX identifier", "license"),
             licence_name),
    spelled(single("status", S, lambda e: e.record.status, "An ISO progress code, such as completed or onGoing"),
             status_code),
    several("keywords", T, lambda e: distinct(e.record.keywords + e.record.topics), "Keywords and topics",
          "keyword dc:subject apiso:Subject"),
    several("keywordUri", S, lambda e: e.record.keyword_uris, "The URIs of keywords"),
    several("placeKey", T, lambda e: e.record.places, "Place names",
          "dct:spatial apiso:GeographicDescriptionCode"),
    several("project", T, lambda e: e.record.projects, "Projects"),
    several("scientificName", T, lambda e: e.record.scientific_names, "Taxa"),
    several("attributeName", T, lambda e: e.record.attribute_names, "Columns and variables of the data"),
    spelled(single("language", S, lambda e: e.record.language, "The language, as an ISO 639-2 code",
                  "dc:language apiso:Language"), three_letter_code),
    single("edition", S, lambda e: e.record.edition, "The edition"),
    several("webUrl", S, lambda e: distinct(link.url for link in e.record.links), "The addresses of links"),
    several("dataFormat", S, lambda e: e.record.data_formats, "Formats of the data", "dc:format apiso:Format"),
    several("rights", P, _rights, "Licences and constraints", "dc:rights"),
    several("source", P, lambda e: e.record.sources, "What the resource derives from", "dc:source"),
    several("relation", S, lambda e: e.record.relations, "Related resources", "dc:relation"),
    single("metadataFormat", S, lambda e: e.record.format, "The format plugin that read the document"),
    single("metadataSchema", S, lambda e: e.record.namespace, "The namespace that the document is stored in"),
)
PEOPLE = (
    several("investigator", T, _investigators, "The people among the authors"),
    several("contactOrganization", T, _contact_organisations, "The organisations to contact"),
    single("author", T, lambda e: next(iter(e.record.authors), None), "The first author"),
    several("origin", T, lambda e: e.record.authors, "All authors", "dc:creator apiso:Creator"),
    several("publisher", T, lambda e: e.record.names("publisher"), "Publishers", "dc:publisher apiso:Publisher"),
    several("contributor", T, lambda e: e.record.names("contributor"), "Contributors",
          "dc:contributor apiso:Contributor"),
    several("organisation", T, lambda e: e.record.organisations, "Every organisation named",
          "organization apiso:OrganisationName"),
)
OBSERVATION = (
    extra("platform", "The satellites or other craft that made the observations"),
    extra("constellation", "The groups that they belong to"),
    extra("mission", "Their missions"),
    extra("instrument", "Their instruments"),
    single("cloudCover", Kind.FLOAT, _cloud_cover, "The percentage of a scene that is under cloud"),
)
# fmt: on

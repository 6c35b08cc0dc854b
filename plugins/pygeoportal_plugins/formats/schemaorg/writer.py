"""A record in schema.org's terms, as JSON-LD."""

from typing import Any, TypeAlias

from pygeoportal.plugin import Citation, Funding, Keyword, Link, Party, Publication, Record, Writer
from pygeoportal.plugin.codes import doi_url, in_words
from pygeoportal.plugin.text import distinct
from pygeoportal_plugins.formats import output_values as values
from pygeoportal_plugins.formats.output_values import address, filled, language_tag

Json: TypeAlias = dict[str, Any]

# Anything else is a Dataset, maps included, so that searches for data find it.
_TYPES: dict[str, str | list[str]] = {
    "service": ["WebAPI", "CreativeWork"],
    "software": "SoftwareApplication",
    "application": "SoftwareApplication",
    "interactiveResource": "WebApplication",
    "document": "DigitalDocument",
    "text": "DigitalDocument",
    "article": "Article",
    "book": "Book",
    "report": "Report",
    "thesis": "Thesis",
    "image": "ImageObject",
    "movingImage": "VideoObject",
    "sound": "AudioObject",
    **dict.fromkeys(["event", "physicalObject", "sample", "initiative", "collectionHardware"], "CreativeWork"),
}
_RELATIONS = {
    "IsPartOf": "isPartOf",
    "IsPublishedIn": "isPartOf",
    "HasPart": "hasPart",
    "IsDerivedFrom": "isBasedOn",
    "IsNewVersionOf": "isBasedOn",
    "References": "citation",
    "Cites": "citation",
    "IsVersionOf": "exampleOfWork",
    "HasVersion": "workExample",
    "IsTranslationOf": "translationOfWork",
    "HasTranslation": "workTranslation",
    **dict.fromkeys(["IsDocumentedBy", "IsDescribedBy", "IsReferencedBy", "IsCitedBy", "HasMetadata"], "subjectOf"),
}
# For what schema.org has no word.
_DCT = "http://purl.org/dc/terms/"


class SchemaOrg(Writer):
    name = "jsonld"
    media_type = "application/ld+json"
    title = "JSON-LD"

    def write(self, publication: Publication) -> Json:
        record, citation = publication.record, publication.citation
        return filled(
            {
                "@context": "https://schema.org/",
                "@type": _TYPES.get(record.type, "Dataset"),
                "@id": citation.url or doi_url(citation.doi),
                "url": citation.url,
                "identifier": _identifiers(publication),
                "sameAs": doi_url(citation.doi),
                "name": publication.title,
                **_texts(record),
                **_people(citation),
                **_dates(citation.record),
                "version": values.version_of(citation),
                "license": record.licence and _licence(record.licence.name, address(record.licence.url)),
                "conditionsOfAccess": "\n\n".join(record.rights),
                "keywords": values.keyword_texts(record),
                "about": [
                    _term(one) for one in values.subjects(record) if one.uri or one.thesaurus or one.thesaurus_uri
                ],
                "temporalCoverage": values.periods(record, ".."),
                "spatialCoverage": _places(record),
                "variableMeasured": _variables(record),
                "encodingFormat": record.data_formats,
                "funding": list(map(_grant, record.funding)),
                **_links(publication),
            }
        )


def _node(kind: str, **properties: Any) -> Json:
    return {"@type": kind, **filled(properties)}


def _identifiers(publication: Publication) -> str | list[str | Json]:
    found: list[str | Json] = []
    if doi := publication.doi:
        registry = "https://registry.identifiers.org/registry/doi"
        found.append(_node("PropertyValue", propertyID=registry, value=f"doi:{doi}", url=doi_url(doi)))
    found.append(publication.id)
    for one in values.other_identifiers(publication.record, doi):
        if one.value != publication.id:
            found.append(_node("PropertyValue", propertyID=one.scheme, value=one.value, url=address(one.url)))
    return found if len(found) > 1 else publication.id


def _texts(record: Record) -> Json:
    def translated(field: str) -> list[Json]:
        texts = ((language_tag(one.language), getattr(one, field)) for one in record.translations)
        return [filled({"@language": language, "@value": text}) for language, text in texts if text]

    return {
        "alternateName": [*record.alternative_titles, *translated("title")],
        "description": record.abstract,
        "abstract": translated("abstract"),
        f"{_DCT}description": [*distinct([record.purpose]), *translated("purpose")],
        f"{_DCT}provenance": [*distinct([record.lineage]), *translated("lineage")],
        "genre": in_words(record.type),
        "creativeWorkStatus": in_words(record.status),
        "inLanguage": values.resource_languages(record),
    }


def _people(citation: Citation) -> Json:
    authors, parties = citation.authors, citation.record.parties
    publisher = next((one for one in parties if one.role == "publisher" and one.name == citation.publisher), None)
    return {
        "creator": list(map(_agent, authors)),
        "publisher": citation.publisher and _agent(publisher or Party("publisher", organisation=citation.publisher)),
        "contributor": [
            _node("Role", roleName=in_words(party.role), contributor=_agent(party))
            for party in parties
            if party not in authors and party != publisher
        ],
    }


def _agent(party: Party) -> Json:
    contact = {"email": values.email_of(party), "url": address(party.url)}
    if not party.person:
        return _node("Organization", name=party.organisation, identifier=party.ror, **contact)
    employer = (party.organisation or party.ror) and _node(
        "Organization", name=party.organisation, identifier=party.ror
    )
    return _node(
        "Person", name=party.person, identifier=party.orcid, jobTitle=party.position, affiliation=employer, **contact
    )


def _dates(record: Record) -> Json:
    issued, created, copyrighted = record.date("issued"), record.date("created"), record.date("copyright")
    return {
        "datePublished": issued and issued.iso,
        "dateCreated": created and created.iso,
        "dateModified": max((date.iso for date in record.dates if date.event in values.REVISIONS), default=""),
        "copyrightYear": copyrighted and copyrighted.year,
        f"{_DCT}date": distinct(
            one.iso for one in record.dates if one.kind == "other" and one.event not in values.REVISIONS
        ),
        # The day on which the document was edited says nothing of the resource.
        "sdDatePublished": record.modified_text,
    }


def _licence(name: str, url: str) -> str | Json:
    return url or _node("CreativeWork", name=name)


def _term(keyword: Keyword) -> Json:
    thesaurus = filled({"name": keyword.thesaurus, "url": address(keyword.thesaurus_uri)})
    return _node(
        "DefinedTerm",
        name=keyword.text,
        alternateName=[
            filled({"@language": language_tag(code), "@value": text}) for code, text in keyword.translations
        ],
        identifier=keyword.uri,
        inDefinedTermSet=thesaurus and _node("DefinedTermSet", **thesaurus),
    )


def _places(record: Record) -> list[Json]:
    geometries = [
        _node("GeoCoordinates", latitude=box.south, longitude=box.west)
        if box.is_point
        else _node("GeoShape", box=f"{box.south} {box.west} {box.north} {box.east}")
        for box in record.footprint.all_boxes()
    ]
    for shape in values.shapes(record):
        kind = "polygon" if shape.geom_type == "Polygon" else "line"
        geometries.append(_node("GeoShape", **{kind: values.latitudes_first(shape)}))
    return [*(_node("Place", geo=geo) for geo in geometries), *(_node("Place", name=name) for name in record.places)]


def _variables(record: Record) -> list[str | Json]:
    described = [one for one in record.attributes if one.definition or one.unit]
    names = {attribute.name for attribute in described}
    return [
        *(_node("PropertyValue", name=one.name, description=one.definition, unitText=one.unit) for one in described),
        *(name for name in record.attribute_names if name not in names),
    ]


def _grant(funding: Funding) -> Json:
    funder = filled({"name": funding.funder, "identifier": funding.funder_id})
    return _node(
        "MonetaryGrant",
        identifier=funding.award,
        name=funding.title,
        url=address(funding.url),
        funder=funder and _node("Organization", **funder),
    )


def _links(publication: Publication) -> dict[str, list[str | Json]]:
    found: dict[str, list[str | Json]] = {}
    for name, value in map(_link, values.safe_links(publication)):
        found.setdefault(name, []).append(value)
    for relation in values.relations(publication.record):
        url = address(relation.target)
        work = _node("CreativeWork", name=relation.title, url=url, identifier="" if url else relation.target)
        found.setdefault(_RELATIONS.get(relation.kind, "mentions"), []).append(work)
    return found


def _link(link: Link) -> tuple[str, str | Json]:
    """The property that it belongs in, and its value there."""
    about = {"name": link.name, "description": link.description}
    if link.role == "thumbnail":
        return "thumbnailUrl", link.url
    if link.role == "service":
        target = _node("EntryPoint", url=link.url, name=link.protocol, identifier=link.layer)
        return "potentialAction", _node("ConsumeAction", target=target, **about)
    about["encodingFormat"] = link.media_type or link.format
    if link.role == "download":
        size = "" if link.size is None else f"{link.size} B"
        return "distribution", _node("DataDownload", contentUrl=link.url, contentSize=size, **about)
    return "subjectOf", _node("WebPage" if link.role == "page" else "DigitalDocument", url=link.url, **about)

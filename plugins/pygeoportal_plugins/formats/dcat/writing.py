"""A record as a resource of DCAT-AP 3, with GeoDCAT-AP's terms for what that lacks."""

import math
import re
from decimal import Decimal

import shapely

from pygeoportal.plugin import Conformance, Identifier, Keyword, Publication, Record, Resolution
from pygeoportal.plugin.codes import TOPICS, doi_url, in_words
from pygeoportal.plugin.place import Geometry
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.time import interval_ends
from pygeoportal_plugins.formats import output_values as values
from pygeoportal_plugins.formats.dcat.writing_agents import add_agents
from pygeoportal_plugins.formats.dcat.writing_links import AUTHORITY, add_links, add_relations, add_rights
from pygeoportal_plugins.formats.dcat.writing_rdf import Literal, Node, expanded, reference
from pygeoportal_plugins.formats.output_values import address, language_tag

_INSPIRE = "http://inspire.ec.europa.eu/metadata-codelist/"
_DEGREES = {True: "conformant", False: "notConformant", None: "notEvaluated"}
_DATE_TYPES = (
    (r"-?\d{4,}", "xsd:gYear"),
    (r"-?\d{4,}-\d\d", "xsd:gYearMonth"),
    (r"-?\d{4,}-\d\d-\d\d(Z|[+-]\d\d:\d\d)?", "xsd:date"),
    (r"-?\d{4,}-\d\d-\d\dT.+", "xsd:dateTime"),
)
METRES = {**dict.fromkeys(["m", "meter", "meters", "metre", "metres"], 1), "km": 1000}
# The EU's list has ISO 639-2/T where a record has 639-2/B.
_TERMINOLOGY_CODES = dict(
    pair.split(":")
    for pair in "alb:sqi arm:hye baq:eus bur:mya chi:zho cze:ces dut:nld fre:fra geo:kat ger:deu gre:ell ice:isl "
    "mac:mkd mao:mri may:msa per:fas rum:ron slo:slk tib:bod wel:cym".split()
)


def described(publication: Publication) -> Node:
    """Its IRI is its page here or, with no server, its DOI or an identifier that is an address."""
    record = publication.record
    iri = publication.url or doi_url(publication.doi) or address(publication.id)
    resource = Node("dcat:DataService" if record.type == "service" else "dcat:Dataset", iri)
    # Validators do not infer this, and demand it of a catalogue record's topic.
    resource.add("rdf:type", reference(expanded("dcat:Resource")))
    _add_identifiers(resource, publication)
    _add_texts(resource, publication)
    _add_subjects(resource, record)
    _add_dates(resource, record)
    _add_places(resource, record)
    _add_quality(resource, record)
    add_agents(resource, publication)
    add_rights(resource, publication)
    add_links(resource, publication)
    add_relations(resource, record)
    if iri:
        about = Node("dcat:CatalogRecord", publication.url and f"{publication.url}#record")
        about.add("foaf:primaryTopic", reference(iri)).add("dct:modified", _date(publication.date_stamp))
        resource.add("foaf:isPrimaryTopicOf", about.add("dct:language", _language(record.language)))
    return resource


def _add_identifiers(resource: Node, publication: Publication) -> None:
    resource.add("dct:identifier", publication.id)
    doi = [Identifier(doi_url(publication.doi), "DOI")] if publication.doi else []
    for one in (*doi, *values.other_identifiers(publication.record, publication.doi)):
        identifier = Node("adms:Identifier").add("skos:notation", one.value).add("adms:schemaAgency", one.scheme)
        resource.add("adms:identifier", identifier.add("foaf:page", reference(address(one.url))))


def _add_texts(resource: Node, publication: Publication) -> None:
    record, language = publication.record, language_tag(publication.record.language)

    def in_each_language(field: str, own: str) -> list[Literal]:
        others = ((getattr(one, field), language_tag(one.language)) for one in record.translations)
        return [Literal(own, language), *(Literal(text, tag) for text, tag in others if tag)]

    resource.add("dct:title", *in_each_language("title", publication.title))
    resource.add("dct:alternative", *record.alternative_titles)
    resource.add("dct:description", *in_each_language("abstract", record.abstract or record.purpose))
    resource.add("geodcatap:purpose", *in_each_language("purpose", record.purpose))
    lineage = Node("dct:ProvenanceStatement").add("rdfs:label", *in_each_language("lineage", record.lineage))
    resource.add("dct:provenance", lineage).add("dcat:version", record.edition)
    resource.add("dct:language", *map(_language, record.data_languages or [record.language]))
    is_inspire_type = record.type in ("dataset", "series", "service")
    type_iri = f"{_INSPIRE}ResourceType/{record.type}" if is_inspire_type else ""
    resource.add("dct:type", _concept(in_words(record.type), type_iri))
    resource.add("adms:status", _concept(in_words(record.status)))


def _add_subjects(resource: Node, record: Record) -> None:
    """A theme must have both an address and a label. Each is a keyword too, since many portals drop foreign themes."""
    language = language_tag(record.language)
    for keyword in values.subjects(record):
        if keyword.text in TOPICS and keyword.text in record.topics:
            topic = _concept(in_words(keyword.text), f"{_INSPIRE}TopicCategory/{keyword.text}")
            resource.add("dct:subject", topic)
        elif keyword.text == keyword.uri:
            resource.add("dct:subject", reference(keyword.uri))
        else:
            labels = [Literal(keyword.text, language)]
            labels += [Literal(text, tag) for code, text in keyword.translations if (tag := language_tag(code))]
            if keyword.text in record.places:
                resource.add("dct:spatial", Node("dct:Location", keyword.uri).add("skos:prefLabel", *labels))
                continue
            resource.add("dcat:keyword", *labels)
            if keyword.uri or keyword.thesaurus:
                term = Node("skos:Concept", keyword.uri).add("skos:prefLabel", *labels)
                resource.add(
                    "dcat:theme" if keyword.uri else "dct:subject", term.add("skos:inScheme", _scheme(keyword))
                )
    described_names = {one.name for one in record.attributes}
    for one in record.attributes:
        variable = Node("schema:PropertyValue").add("schema:name", one.name).add("schema:description", one.definition)
        resource.add("schema:variableMeasured", variable.add("schema:unitText", one.unit))
    resource.add("schema:variableMeasured", *(name for name in record.attribute_names if name not in described_names))
    resource.add("prov:wasGeneratedBy", *(Node("prov:Activity").add("rdfs:label", name) for name in record.projects))


def _scheme(keyword: Keyword) -> Node:
    if not keyword.thesaurus:
        return reference(keyword.thesaurus_uri)
    scheme = Node("skos:ConceptScheme", keyword.thesaurus_uri).add("dct:title", keyword.thesaurus)
    return scheme.add("dct:issued", _date(keyword.thesaurus_date))


def _add_dates(resource: Node, record: Record) -> None:
    issued, created, copyrighted = record.date("issued"), record.date("created"), record.date("copyright")
    for name, date in (("dct:issued", issued), ("dct:created", created), ("dct:dateCopyrighted", copyrighted)):
        resource.add(name, _date(date.iso) if date else None)
    others = [date for date in values.readable_dates(record) if date.kind == "other"]
    resource.add("dct:modified", _date(max((one.iso for one in others if one.event in values.REVISIONS), default="")))
    resource.add("dct:date", *(_date(one.iso) for one in others if one.event not in values.REVISIONS))
    for start, end in map(interval_ends, record.period.intervals):
        period = Node("dct:PeriodOfTime").add("dcat:startDate", _date(start)).add("dcat:endDate", _date(end))
        resource.add("dct:temporal", period)


def _add_places(resource: Node, record: Record) -> None:
    for box in record.footprint.boxes:
        if box.is_point:
            point = _wkt(shapely.Point(box.west, box.south))
            resource.add("dct:spatial", Node("dct:Location").add("dcat:centroid", point).add("dcat:bbox", point))
        else:
            halves = [shapely.box(*part) for part in box.parts()]
            outline = halves[0] if len(halves) == 1 else shapely.MultiPolygon(halves)
            resource.add("dct:spatial", Node("dct:Location").add("dcat:bbox", _wkt(outline)))
    for shape in values.shapes(record):
        # DCAT-AP's two sets of shapes want a literal and a resource as locn:geometry, so nothing there suits both.
        place = Node("dct:Location").add("gsp:hasGeometry", Node("gsp:Geometry").add("gsp:asWKT", _wkt(shape)))
        resource.add("dct:spatial", place.add("dcat:bbox", _wkt(shapely.box(*shape.bounds))))
    for system in record.reference_systems:
        code = re.search(r"(?i)epsg\D*(?:[\d.]*[:/])?(\d{4,6})$", f"{system.scheme}:{system.value}")
        iri = f"http://www.opengis.net/def/crs/EPSG/0/{code[1]}" if code else address(system.url, system.value)
        resource.add("geodcatap:referenceSystem", Node("dct:Standard", iri).add("dct:identifier", system.value))


def _add_quality(resource: Node, record: Record) -> None:
    """There may be one resolution in metres, so it is the finest; all of them are given as text."""
    metres = [
        Decimal(str(one.distance)) * METRES[one.unit.lower()]
        for one in record.resolutions
        if one.distance and math.isfinite(one.distance) and one.unit.lower() in METRES
    ]
    if metres:
        resource.add("dcat:spatialResolutionInMeters", Literal(f"{min(metres):f}", datatype="xsd:decimal"))
    resource.add("geodcatap:spatialResolutionAsText", *distinct(map(_resolution, record.resolutions)))
    for result in record.conformance:
        _add_conformance(resource, result)


def _resolution(resolution: Resolution) -> str:
    if resolution.denominator:
        return f"1:{resolution.denominator}"
    return f"{resolution.distance:.15g} {resolution.unit}".strip() if resolution.distance else ""


def _add_conformance(resource: Node, result: Conformance) -> None:
    standard = Node("dct:Standard", address(result.url)).add("dct:title", result.specification)
    standard.add("dct:issued", _date(result.date.iso) if result.date else None)
    if result.passed:
        resource.add("dct:conformsTo", standard)
    degree = reference(f"{_INSPIRE}DegreeOfConformity/{_DEGREES[result.passed]}")
    outcome = Node("prov:Entity").add("dct:type", degree).add("dct:description", result.explanation)
    plan = Node("prov:Association").add("prov:hadPlan", Node("prov:Plan").add("prov:wasDerivedFrom", standard))
    test = Node("prov:Activity").add("prov:qualifiedAssociation", plan).add("prov:generated", outcome)
    resource.add("prov:wasUsedBy", test)


def _concept(label: str, iri: str = "") -> Node:
    return Node("skos:Concept", iri).add("skos:prefLabel", Literal(label, "en"))


def _language(code: str) -> Node | None:
    if not re.fullmatch("[a-z]{3}", code):
        return None
    return Node("dct:LinguisticSystem", f"{AUTHORITY}language/{_TERMINOLOGY_CODES.get(code, code).upper()}")


def _date(text: str) -> Literal | None:
    """None for `now` and for an open end."""
    text = text.removeprefix("+")
    return next((Literal(text, datatype=kind) for form, kind in _DATE_TYPES if re.fullmatch(form, text)), None)


def _wkt(shape: Geometry) -> Literal:
    west, _, east, _ = shape.bounds
    if 180 < east - west < 360:
        # Readers take a longer edge the short way, across the dateline.
        shape = shapely.segmentize(shape, 180)
    return Literal(shapely.to_wkt(shape, rounding_precision=-1), datatype="gsp:wktLiteral")

"""What DCAT says of one data set, series or service."""

import math
import re

from pygeoportal.plugin import Conformance, DateKind, Draft, Identifier, Resolution
from pygeoportal.plugin.codes import SCOPES, known_code, read_doi
from pygeoportal.plugin.text import quoted, three_letter_code
from pygeoportal_plugins.formats.dcat.coverage import read_periods, read_places
from pygeoportal_plugins.formats.dcat.distributions import read_links, read_rights
from pygeoportal_plugins.formats.dcat.labels import address, code, label, labels, text_in
from pygeoportal_plugins.formats.dcat.parties import read_parties
from pygeoportal_plugins.formats.dcat.relations import read_relations
from pygeoportal_plugins.formats.dcat.subjects import read_subjects
from pygeoportal_plugins.formats.dcat.writing import METRES
from pygeoportal_plugins.formats.linked_data.graph import Node, Value, as_node
from pygeoportal_plugins.formats.linked_data.languages import choose_language, read_prose, read_titles
from pygeoportal_plugins.formats.linked_data.names import is_absolute, last_segment
from pygeoportal_plugins.formats.schemaorg.description import read_variables
from pygeoportal_plugins.formats.schemaorg.parties import read_funding

_DATES: dict[str, tuple[DateKind, str]] = {
    "dct:issued": ("issued", ""),
    "dct:created": ("created", ""),
    "dct:dateCopyrighted": ("copyright", ""),
    "dct:modified": ("other", "revision"),
    "dct:updated": ("other", "revision"),
    "dct:date": ("other", ""),
}
_STATUSES = {"develop": "underDevelopment", "op_datpro": "", "discont": "obsolete"}
_EPSG = re.compile(r"EPSG(?:/[\d.]+/|:[\d.]*:|[:/])(\d+)", re.I)
_DEGREES = {"conformant": True, "notconformant": False}


def identifier_of(resource: Node) -> str:
    """Its own, else its address, else that of its catalogue record."""
    own = (one.text or label(one) for one in resource.values("dct:identifier", "dc:identifier"))
    entries = (entry.first("dct:identifier") for entry in resource.nodes("foaf:isPrimaryTopicOf"))
    return next(filter(None, [*own, resource.text if is_absolute(resource.text) else "", *entries]), "")


def read_resource(resource: Node, draft: Draft) -> None:
    entries = resource.nodes("foaf:isPrimaryTopicOf")
    _read_texts(resource, entries, draft)
    _read_identifiers(resource, draft)
    _read_life(resource, entries, draft)
    draft.record.type = _type(resource)
    for read in (read_subjects, read_parties, read_links, read_rights, read_relations, read_places, read_periods):
        read(resource, draft)
    # For these DCAT has no terms, and catalogues borrow schema.org's.
    read_funding(resource, draft)
    read_variables(resource, draft)
    _read_standards(resource, draft)
    _read_resolutions(resource, draft)


def _languages(node: Node) -> list[str]:
    return [three_letter_code(name) for one in node.values("dct:language", "dc:language") if (name := code(one))]


def _read_texts(resource: Node, entries: list[Node], draft: Draft) -> None:
    record, titles = draft.record, resource.literals("dct:title") or resource.literals("dc:title", "rdfs:label")
    record.data_languages = _languages(resource)
    stated = [language for entry in entries for language in _languages(entry)]
    record.language = choose_language(titles, stated + record.data_languages)
    read_titles(titles, draft)
    record.alternative_titles += resource.texts("dct:alternative")
    read_prose("abstract", resource.literals("dct:description", "dct:abstract", "dc:description"), draft)
    for field, name in (("purpose", "geodcatap:purpose"), ("lineage", "dct:provenance")):
        read_prose(field, [text for one in resource.values(name) for text in labels(one)], draft)
    record.edition = resource.first("dcat:version", "owl:versionInfo")
    # Beside the type of a service, it is the version of that protocol.
    if not resource.values("geodcatap:serviceType"):
        record.edition = record.edition or resource.first("schema:version")


def _read_identifiers(resource: Node, draft: Draft) -> None:
    draft.record.id = identifier_of(resource)
    for text in [*resource.texts("dct:identifier", "dc:identifier"), resource.text, *resource.texts("owl:sameAs")]:
        if read_doi(text) or (text != draft.record.id and (text != resource.text or is_absolute(text))):
            draft.add_identifier(text)
    for value in resource.values("adms:identifier"):
        node = as_node(value)
        scheme = node.first("adms:schemeAgency", "adms:schemaAgency")
        draft.add_identifier(node.first("skos:notation") or value.text, scheme, address(node))


def _read_life(resource: Node, entries: list[Node], draft: Draft) -> None:
    for name, (kind, event) in _DATES.items():
        for text in resource.texts(name):
            draft.add_date(kind, text, event)
    edited = [text for entry in entries for text in entry.texts("dct:modified")]
    if edited := edited or resource.texts("dct:modified"):
        draft.set_modified(max(edited))
    for status in map(code, resource.values("adms:status")):
        draft.set_status(_STATUSES.get(status.lower(), status))
    for frequency in map(code, resource.values("dct:accrualPeriodicity")):
        draft.set_update_frequency("continual" if frequency in ("CONT", "UPDATE_CONT") else frequency)


def _type(resource: Node) -> str:
    if "dcat:DataService" in resource.types:
        return "service"
    if "dcat:DatasetSeries" in resource.types:
        return "series"
    stated = resource.values("geodcatap:resourceType", "dct:type")
    in_dcmi = (code(one) for one in stated if "/dcmitype/" in one.text)
    return known_code(SCOPES, *map(code, stated)) or next(in_dcmi, "") or _type_in_words(stated) or "dataset"


def _type_in_words(stated: list[Value]) -> str:
    """That of a concept with no address. One in a code list is mostly a kind of data set, such as test data."""
    return next((label(one) for one in stated if isinstance(one, Node) and not address(one)), "")


def _read_standards(resource: Node, draft: Draft) -> None:
    record, systems = draft.record, dict.fromkeys(resource.values("geodcatap:referenceSystem"), True)
    tested = _tests(resource, draft)
    named = {one.specification for one in tested}
    for value, is_system in (dict.fromkeys(resource.values("dct:conformsTo"), False) | systems).items():
        written = value.text or as_node(value).first("dct:identifier") or label(value)
        if epsg := _EPSG.search(written):
            record.reference_systems.append(Identifier(f"EPSG:{epsg[1]}", url=address(value)))
        elif is_system or "/def/crs/" in written:
            record.reference_systems.append(Identifier(label(value) or last_segment(written), url=address(value)))
        elif written and _specification(value, draft) not in named:
            tested.append(_conformance(value, True, "", draft))
    record.conformance += tested


def _tests(resource: Node, draft: Draft) -> list[Conformance]:
    """GeoDCAT-AP tells of a test as an activity, whose plan derives from the specification."""
    found = []
    for test in resource.nodes("prov:wasUsedBy"):
        result = next(iter(test.nodes("prov:generated")), Node())
        passed = _DEGREES.get(last_segment(result.first("dct:type")).lower())
        explanation = text_in(result, draft.record.language, "dct:description")
        plans = [plan for one in test.nodes("prov:qualifiedAssociation") for plan in one.nodes("prov:hadPlan")]
        standards = [standard for plan in plans for standard in plan.values("prov:wasDerivedFrom") or [plan]]
        found += [_conformance(standard, passed, explanation, draft) for standard in standards]
    return [one for one in found if one.specification]


def _specification(standard: Value, draft: Draft) -> str:
    return label(standard, draft.record.language) or standard.text or as_node(standard).first("dct:identifier")


def _conformance(standard: Value, passed: bool | None, explanation: str, draft: Draft) -> Conformance:
    issued = as_node(standard).first("dct:issued")
    date = draft.date("issued", issued) if issued else None
    return Conformance(_specification(standard, draft), address(standard), date, passed, explanation)


def _read_resolutions(resource: Node, draft: Draft) -> None:
    distances = resource.texts("dcat:spatialResolutionInMeters")
    scales = resource.texts("geodcatap:spatialResolutionAsScale")
    for measurement in resource.nodes("dqv:hasQualityMeasurement"):
        if measurement.first("dqv:isMeasurementOf").endswith("AsScale"):
            scales += measurement.texts("dqv:value")
    as_text = list(filter(None, map(_resolution_in, resource.texts("geodcatap:spatialResolutionAsText"))))
    # The same one may be given in metres too.
    metres = [one.distance * METRES.get(one.unit.lower(), 0) for one in as_text[:100] if one.distance]
    for text in distances:
        if (distance := _positive(text, draft)) and not any(math.isclose(distance, one) for one in metres):
            draft.record.resolutions.append(Resolution(distance=distance, unit="m"))
    for text in scales:
        if scale := _positive(text.removeprefix("1:"), draft):
            draft.record.resolutions.append(Resolution(round(1 / scale if scale < 1 else scale)))
    draft.record.resolutions = list(dict.fromkeys([*draft.record.resolutions, *as_text]))


def _resolution_in(text: str) -> Resolution | None:
    """Such as `1:24000` or `0.5 deg`. Any other text is prose."""
    if scale := re.fullmatch(r"1:([1-9]\d{0,11})", text, re.ASCII):
        return Resolution(int(scale[1]))
    distance = re.fullmatch(r"(\d{1,12}(?:\.\d{1,20})?(?:e[-+]\d\d)?)(?: ([A-Za-z]+(?: [A-Za-z]+)?))?", text, re.ASCII)
    return Resolution(distance=float(distance[1]), unit=distance[2] or "") if distance and float(distance[1]) else None


def _positive(text: str, draft: Draft) -> float:
    if re.fullmatch(r"\d{0,12}\.?\d{1,20}(?:[eE]-?\d)?", text, re.ASCII):
        return float(text)
    draft.warn(f"the resolution {quoted(text)} is no number")
    return 0

"""What the resource is, and who answers for it."""

from pygeoportal.plugin import Funding, Identifier, Record
from pygeoportal.plugin.codes import SCOPES, TOPICS, doi_url, read_doi
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.codes import ASSOCIATIONS, AUTHOR_ROLES, FUNDER_ROLES
from pygeoportal_plugins.formats.iso.generating.builder import Builder
from pygeoportal_plugins.formats.iso.schema import as_uri

_CITED = (*AUTHOR_ROLES, "publisher")
_ASSOCIATION_TYPES = {kind: code for code, kind in reversed(ASSOCIATIONS.items())}
_RELATION_TYPES = "http://schema.datacite.org/meta/kernel-4/include/datacite-relationType-v4.xsd"


def scope_of(record: Record) -> tuple[str, str]:
    """The scope code, and a name for the kind of resource where that code does not say it."""
    return (record.type, "") if record.type in SCOPES else ("dataset", record.type)


def add_contact(out: Builder, root: Element) -> None:
    parties = out.record.parties
    if contacts := [party for party in parties if party.role == "pointOfContact"] or parties:
        out.party(root, "mdb:contact", contacts[0])
    else:
        out.missing(root, "mdb:contact")


def add_reference_systems(out: Builder, root: Element, identifier_class: str) -> None:
    for system in out.record.reference_systems:
        path = f"mdb:referenceSystemInfo/mrs:MD_ReferenceSystem/referenceSystemIdentifier/{identifier_class}"
        out.identifier_parts(out.add(root, path), system)


def add_description(out: Builder, info: Element) -> None:
    """From the citation to the points of contact."""
    record = out.record
    _add_citation(out, out.add(info, "mri:citation/cit:CI_Citation"))
    if out.is_brief:
        out.missing(info, "mri:abstract")
        return
    out.translated(info, "mri:abstract", "abstract", required=True)
    out.translated(info, "mri:purpose", "purpose")
    funders = [party for party in record.parties if party.role in FUNDER_ROLES]
    implied = {Funding(party.organisation or party.person, funder_id=party.ror) for party in funders}
    for funding in record.funding:
        if funding not in implied:
            out.text(info, "mri:credit", _credit(funding), funding.url)
    out.code(info, "mri:status/mcc:MD_ProgressCode", record.status)
    for party in record.parties:
        if party.role not in _CITED:
            out.party(info, "mri:pointOfContact", party)


def _add_citation(out: Builder, citation: Element) -> None:
    record = out.record
    out.translated(citation, "cit:title", "title", required=True)
    for title in record.alternative_titles:
        out.text(citation, "cit:alternateTitle", title)
    out.dates(citation, record.dates)
    out.text(citation, "cit:edition", record.edition)
    for identifier in _identifiers(record, out.publication.doi):
        out.identifier(citation, "cit:identifier", identifier)
    for party in () if out.is_brief else record.parties:
        if party.role in _CITED:
            out.party(citation, "cit:citedResponsibleParty", party)


def _identifiers(record: Record, doi: str) -> list[Identifier]:
    """The DOI comes first, with its address."""
    if not doi:
        return record.identifiers
    own = next((one for one in record.identifiers if doi in (read_doi(one.value), read_doi(one.url))), Identifier(doi))
    others = [one for one in record.identifiers if one != own]
    return [Identifier(own.value, own.scheme, own.url or doi_url(doi)), *others]


def _credit(funding: Funding) -> str:
    facts = {
        "Funded by": funding.funder,
        "Award number:": funding.award,
        "Award title:": funding.title,
        "Award URL:": funding.url,
        "Funder identifier:": funding.funder_id,
    }
    return "; ".join(f"{label} {fact}" for label, fact in facts.items() if fact)


def add_topics(out: Builder, info: Element) -> None:
    for topic in out.record.topics:
        if topic in TOPICS:
            out.add(info, "mri:topicCategory/MD_TopicCategoryCode", topic)


def add_resolutions(out: Builder, info: Element) -> None:
    path = "mri:spatialResolution/MD_Resolution"
    for resolution in () if out.is_brief else out.record.resolutions:
        if resolution.denominator:
            fraction = f"{path}/equivalentScale/MD_RepresentativeFraction/denominator/gco:Integer"
            out.add(info, fraction, str(resolution.denominator))
        if resolution.distance:
            # The name of a unit may have neither spaces nor colons.
            unit = as_uri(resolution.unit.replace(" ", "%20")) or "unknown"
            unit = unit if "://" in unit or unit.startswith("urn:") else unit.replace(":", "%3A")
            out.add(info, f"{path}/distance/gco:Distance", repr(resolution.distance), uom=unit)


def add_relations(out: Builder, info: Element, path: str, name: str) -> None:
    """`path` leads to each association, and `name` is that of its citation."""
    record = out.record
    related = [(one.kind, one.target, one.title) for one in record.related]
    told = {text for _, target, title in related for text in (target, title)}
    related += [("", text, "") for text in record.relations if text not in told]
    for kind, target, title in related:
        if (kind, target, title) == ("IsPartOf", record.parent_id, ""):
            continue
        element = out.add(info, path)
        citation = out.citation(element, name, title)
        if target:
            out.identifier(citation, "cit:identifier", Identifier(target))
        code = "mri:associationType/DS_AssociationTypeCode"
        if kind and kind not in _ASSOCIATION_TYPES:
            out.add(element, code, kind, codeList=_RELATION_TYPES, codeListValue=as_uri(kind))
        else:
            out.code(element, code, _ASSOCIATION_TYPES.get(kind, ""), required=True)

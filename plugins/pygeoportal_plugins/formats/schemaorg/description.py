"""What schema.org says of one data set."""

import re

from pygeoportal.plugin import Attribute, DateKind, Draft, Keyword, Relation
from pygeoportal.plugin.codes import SCOPES, STATUSES, known_code, read_doi
from pygeoportal.plugin.text import is_placeholder, three_letter_code
from pygeoportal_plugins.formats.linked_data.graph import Literal, Node, Value, as_node
from pygeoportal_plugins.formats.linked_data.languages import choose_language, read_prose, read_titles
from pygeoportal_plugins.formats.linked_data.names import is_absolute, last_segment
from pygeoportal_plugins.formats.schemaorg.coverage import read_periods, read_places
from pygeoportal_plugins.formats.schemaorg.links import read_links, read_rights
from pygeoportal_plugins.formats.schemaorg.parties import GRANTS, read_funding, read_parties
from pygeoportal_plugins.formats.schemaorg.things import identifiers_of, is_address, name_of, url_of, value_of

RELATIONS = {
    "schema:isPartOf": "IsPartOf",
    "schema:hasPart": "HasPart",
    "schema:isBasedOn": "IsDerivedFrom",
    "prov:wasDerivedFrom": "IsDerivedFrom",
    "prov:wasRevisionOf": "IsNewVersionOf",
    "schema:citation": "References",
    "schema:exampleOfWork": "IsVersionOf",
    "schema:workExample": "HasVersion",
    "schema:translationOfWork": "IsTranslationOf",
    "schema:workTranslation": "HasTranslation",
    "schema:mentions": "",
}
_DATES: dict[str, tuple[DateKind, str]] = {
    "schema:datePublished": ("issued", ""),
    "schema:dateCreated": ("created", ""),
    "schema:copyrightYear": ("copyright", ""),
    "schema:dateModified": ("other", "revision"),
    "dct:date": ("other", ""),
}
_CHECKSUM = re.compile(r"md5|sha-?\d+|checksum", re.I)
_UNFILLED = re.compile(r"(?:doi:|https?://(?:dx\.)?doi\.org/)?(?:null|none|undefined|tbd|)", re.I)


def identifier_of(dataset: Node) -> str:
    """An identifier given as text, else as an object, else its @id, else its page."""
    plain = [one.text for one in dataset.literals("schema:identifier")]
    own = [dataset.text] if is_absolute(dataset.text) else []
    objects = (one for one in dataset.values("schema:identifier") if not _is_checksum(one))
    found = [*plain, *filter(None, map(value_of, objects)), *own, *filter(is_address, dataset.texts("schema:url"))]
    return next(filter(_is_filled, found), "")


def _is_checksum(identifier: Value) -> bool:
    """It changes with the data, and data sets with equal files share it."""
    return _CHECKSUM.fullmatch(as_node(identifier).first("schema:propertyID")) is not None


def _is_filled(identifier: str) -> bool:
    return not _UNFILLED.fullmatch(identifier) and not is_placeholder(identifier)


def read_dataset(dataset: Node, draft: Draft) -> None:
    _read_texts(dataset, draft)
    _read_identifiers(dataset, draft)
    _read_life(dataset, draft)
    _read_subjects(dataset, draft)
    read_variables(dataset, draft)
    _read_relations(dataset, draft)
    for read in (read_parties, read_funding, read_links, read_rights, read_places, read_periods):
        read(dataset, draft)


def _read_texts(dataset: Node, draft: Draft) -> None:
    record, titles = draft.record, dataset.literals("schema:name") or dataset.literals("schema:headline")
    languages = (
        as_node(one).first("schema:alternateName") or name_of(one) for one in dataset.values("schema:inLanguage")
    )
    record.data_languages = [three_letter_code(name) for name in languages if name]
    others = dataset.literals("schema:alternateName", "schema:alternativeHeadline")
    # A language in which a title is given besides the plain one is not the record's.
    translated = {three_letter_code(one.language) for one in others if one.language}
    record.language = choose_language(titles, [code for code in record.data_languages if code not in translated])
    read_titles(titles + others if titles else others, draft)
    descriptions, abstracts = dataset.literals("schema:description"), dataset.literals("schema:abstract")
    said = descriptions[0].text if descriptions else ""
    added = [one for one in abstracts if one.text not in said]
    read_prose("abstract", descriptions + added, draft)
    read_prose("purpose", dataset.literals("dct:description"), draft)
    read_prose("lineage", dataset.literals("dct:provenance"), draft)
    record.edition = dataset.first("schema:version")
    genre = dataset.first("schema:genre")
    is_dataset = any(name.lower() == "schema:dataset" for name in dataset.types)
    record.type = known_code({*SCOPES, "map"}, genre) or "dataset" if is_dataset else genre


def _read_identifiers(dataset: Node, draft: Draft) -> None:
    draft.record.id = identifier_of(dataset)
    for one in dataset.values("schema:identifier"):
        value, scheme = value_of(one), last_segment(as_node(one).first("schema:propertyID"))
        if _is_filled(value) and (value != draft.record.id or read_doi(value)):
            draft.add_identifier(value, scheme, url_of(one) if isinstance(one, Node) else "")
    own = [*identifiers_of(dataset), dataset.text, *dataset.texts("schema:sameAs", "schema:url")]
    draft.record.doi = next(filter(None, map(read_doi, own)), "")
    for text in filter(_is_filled, dataset.texts("schema:sameAs")):
        if not read_doi(text):
            draft.add_identifier(text)


def _read_life(dataset: Node, draft: Draft) -> None:
    for name, (kind, event) in _DATES.items():
        for text in dataset.texts(name):
            draft.add_date(kind, text, event)
    if edited := dataset.first("schema:sdDatePublished", "schema:dateModified"):
        draft.set_modified(edited)
    # Most values, such as `Published`, are stages of the work and say nothing of its data.
    draft.set_status(known_code(STATUSES, *map(name_of, dataset.values("schema:creativeWorkStatus"))))


def _read_subjects(dataset: Node, draft: Draft) -> None:
    keywords = dataset.values("schema:keywords")
    if len(keywords) == 1 and isinstance(keywords[0], Literal) and "schema:genre" not in dataset.properties:
        # One text is a list with commas.
        text = keywords[0].text
        keywords = [Literal(word.strip()) for word in text.split(";" if ";" in text else ",")]
    for term in [*keywords, *dataset.values("schema:about", "schema:measurementTechnique")]:
        if not as_node(term).types & GRANTS:
            _add_term(term, draft)


def _add_term(term: Value, draft: Draft) -> None:
    node = as_node(term)
    uri = next(filter(None, [*filter(is_absolute, identifiers_of(node)), url_of(term)]), "")
    scheme = next(iter(node.values("schema:inDefinedTermSet")), Node())
    others = tuple((one.language, one.text) for one in node.literals("schema:alternateName") if one.language)
    kind = "taxon" if "schema:Taxon" in node.types else "place" if "schema:Place" in node.types else ""
    if (text := name_of(term) or node.first("schema:termCode")) or uri:
        draft.add_keyword(Keyword(text, uri, name_of(scheme), url_of(scheme), kind, others))


def read_variables(dataset: Node, draft: Draft) -> None:
    for variable in dataset.values("schema:variableMeasured", "schema:variablesMeasured"):
        node = as_node(variable)
        if name := name_of(variable) or node.first("schema:value"):
            unit = node.first("schema:unitText", "schema:unitCode")
            draft.record.attribute_names.append(name)
            draft.record.attributes.append(Attribute(name, node.first("schema:description"), unit))


def _read_relations(dataset: Node, draft: Draft) -> None:
    record = draft.record
    described_in = [one for one in dataset.nodes("schema:subjectOf") if "schema:CreativeWork" in one.types]
    related = [(kind, one) for name, kind in RELATIONS.items() for one in dataset.values(name)]
    for kind, work in [*related, *(("IsDescribedBy", one) for one in described_in)]:
        target = url_of(work) or next(iter(identifiers_of(as_node(work))), "")
        title = name_of(work) or as_node(work).first("schema:text")
        if read_doi(title):
            target, title = title, ""
        if work is not dataset and (target or title):
            record.related.append(Relation(kind, target, title))
            record.sources += [target or title] if kind == "IsDerivedFrom" else []
    for parent in dataset.values("schema:isPartOf")[:1]:
        record.parent_id = identifier_of(parent) if isinstance(parent, Node) else url_of(parent)

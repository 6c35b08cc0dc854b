"""JSON-LD contexts. A remote one is never fetched: the usual ones are known by their addresses."""

import re
from collections import ChainMap
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pygeoportal.plugin import limits
from pygeoportal.plugin.data import as_list, text_at, texts_at
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.linked_data.graph import too_deep
from pygeoportal_plugins.formats.linked_data.names import PREFIXES, full, resolved

SCHEMA_ORG = re.compile(r"https?://(?:www\.)?schema\.org(?![\w.])|w3id\.org/ro/crate|bioschemas\.org|codemeta", re.I)
DCAT = re.compile(r"dcat|project-open-data", re.I)
_USUAL_PREFIXES = PREFIXES | {"dcterms": PREFIXES["dct"], "sdo": PREFIXES["schema"]}
_ALIASES = {"id": "@id", "type": "@type"}
_DCAT_NAMES = {
    "dcat": "Catalog CatalogRecord Dataset DatasetSeries DataService Distribution accessService accessURL bbox "
    "byteSize centroid contactPoint dataset distribution downloadURL endDate endpointDescription endpointURL hadRole "
    "inSeries keyword landingPage mediaType qualifiedRelation record servesDataset service spatialResolutionInMeters "
    "startDate theme version",
    "dct": "Location PeriodOfTime accessRights accrualPeriodicity conformsTo created creator description format "
    "hasPart identifier isPartOf isReferencedBy issued language license modified provenance publisher relation rights "
    "rightsHolder source spatial subject temporal title",
    "foaf": "Agent Organization Person homepage mbox name page primaryTopic",
    "vcard": "fn hasEmail hasURL",
    "skos": "Concept inScheme notation prefLabel",
    "locn": "geometry",
    "rdfs": "label",
}
# The profiles' contexts name a property as its vocabulary does, or as the profile's tables do.
_DCAT_TERMS = {name.lower(): f"{prefix}:{name}" for prefix, names in _DCAT_NAMES.items() for name in names.split()} | {
    "catalogue": "dcat:Catalog",
    "cataloguerecord": "dcat:CatalogRecord",
    "documentation": "foaf:page",
    "frequency": "dct:accrualPeriodicity",
    "geographicalcoverage": "dct:spatial",
    "licence": "dct:license",
    "modificationdate": "dct:modified",
    "otheridentifier": "adms:identifier",
    "preferredlabel": "skos:prefLabel",
    "releasedate": "dct:issued",
    "temporalcoverage": "dct:temporal",
    "datasetdistribution": "dcat:distribution",
    "type": "dct:type",
}
_UNDEFINED = "urn:undefined:"


class Term(NamedTuple):
    iri: str
    type: str = ""
    containers: tuple[str, ...] = ()
    language: str | None = None
    is_reverse: bool = False
    context: Any = None


@dataclass(frozen=True)
class Context:
    warnings: dict[str, None]
    # For terms that nothing defines. If there is none, they are taken for DCAT's.
    assumed_vocabulary: str = ""
    definitions: ChainMap[str, Any] = field(default_factory=ChainMap)
    vocabulary: str = ""
    base: str = ""
    language: str = ""
    _terms: dict[str, Term] = field(default_factory=dict, init=False)
    _inner: dict[int, "Context"] = field(default_factory=dict, init=False)

    def within(self, local: Any) -> "Context":
        """With an inner context laid over it."""
        layer: dict[str, Any] = {}
        for one in as_list(local):
            for address in texts_at(one) or texts_at(one, "@import"):
                layer |= self._remote(address)
            layer |= one if isinstance(one, dict) else {}
        inner = replace(self, definitions=self.definitions.new_child(layer))
        vocabulary = inner.expand(text_at(layer, "@vocab")) if "@vocab" in layer else self.vocabulary
        return replace(
            inner,
            vocabulary=PREFIXES["schema"] if SCHEMA_ORG.match(vocabulary) else vocabulary,
            base=resolved(self.base, text_at(layer, "@base")) if "@base" in layer else self.base,
            language=text_at(layer, "@language") if "@language" in layer else self.language,
        )

    def scoped(self, term: Term) -> "Context":
        """Inside a property or a type that brings a context of its own."""
        if term.context is None:
            return self
        if id(term.context) not in self._inner:
            self._inner[id(term.context)] = self.within(term.context)
        return self._inner[id(term.context)]

    def term(self, name: str, depth: int = 0) -> Term:
        if depth > limits.RDF_DEPTH:
            raise too_deep()
        if name not in self._terms:
            self._terms[name] = self._define(name, depth)
        return self._terms[name]

    def expand(self, name: str, depth: int = 0) -> str:
        """An address, which may have a prefix."""
        prefix, colon, rest = name.partition(":")
        if not colon or prefix == "_" or rest.startswith("//"):
            return name if colon else resolved(self.base, name)
        if prefix in self.definitions:
            space = self.term(prefix, depth + 1).iri
            return (PREFIXES["schema"] if SCHEMA_ORG.fullmatch(space) else space) + rest
        return _USUAL_PREFIXES[prefix] + rest if prefix in _USUAL_PREFIXES else name

    def _remote(self, address: str) -> dict[str, Any]:
        if SCHEMA_ORG.search(address):
            return {"@vocab": PREFIXES["schema"]}
        if not DCAT.search(address):
            message = f"the JSON-LD context {quoted(address)} is unknown and was not fetched; usual terms were assumed"
            self.warnings[message] = None
        return {}

    def _define(self, name: str, depth: int) -> Term:
        if name.startswith("@"):
            return Term(name)
        given = self.definitions.get(name)
        details = given if isinstance(given, dict) else {}
        target = given if isinstance(given, str) else text_at(details, "@id") or text_at(details, "@reverse")
        if target and target != name:
            iri = self.expand(target, depth) if ":" in target else self.term(target, depth + 1).iri
        elif ":" in name:
            iri = self.expand(name, depth)
        elif name in _ALIASES:
            iri = _ALIASES[name]
        elif vocabulary := self.vocabulary or self.assumed_vocabulary:
            iri = vocabulary + name
        else:
            return _dcat_term(name)
        kind, language = text_at(details, "@type"), text_at(details, "@language") if "@language" in details else None
        containers = tuple(texts_at(details, "@container"))
        return Term(iri, kind, containers, language, "@reverse" in details, details.get("@context"))


def _dcat_term(name: str) -> Term:
    """`title`, or `Dataset.title`. A class and a property may differ only in case."""
    last = name.rpartition(".")[2]
    known = f"dcat:{last}" if last.lower() in ("dataset", "distribution") else _DCAT_TERMS.get(last.lower())
    return Term(full(known), "@address") if known else Term(_UNDEFINED + name)

"""Reading a SKOS file."""

import logging
import re
from dataclasses import dataclass, field
from pathlib import Path
from xml.sax import SAXException

from lxml import etree
from rdflib import RDF, SKOS, Graph, Literal, URIRef
from rdflib.exceptions import Error as RdfError

from pygeoportal.errors import ConfigurationError, DocumentError
from pygeoportal.model.text import xml
from pygeoportal.model.text.encoding import decode
from pygeoportal.model.text.languages import language_code
from pygeoportal.model.text.strings import clean

log = logging.getLogger(__name__)

_TURTLE = (".ttl", ".turtle", ".n3", ".nt")


@dataclass
class SkosFile:
    # By concept, its preferred labels by language; "" is no language.
    labels: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    # By concept, its alternative and hidden labels.
    other_labels: dict[str, list[str]] = field(default_factory=dict)
    schemes: dict[str, set[str]] = field(default_factory=dict)
    # Pairs of a concept and a broader one, by hierarchy and by mapping.
    broader: set[tuple[str, str]] = field(default_factory=set)
    matches: set[tuple[str, str]] = field(default_factory=set)


def read_skos(path: Path) -> SkosFile:
    graph, found = _graph(path), SkosFile()

    def pairs(up: URIRef, down: URIRef) -> set[tuple[str, str]]:
        stated = [*graph.subject_objects(up), *((low, high) for high, low in graph.subject_objects(down))]
        return {(str(low), str(high)) for low, high in stated}

    declared = {str(node) for node in graph.subjects(RDF.type, SKOS.ConceptScheme)}
    others = declared | {str(node) for node in graph.subjects(RDF.type, SKOS.Collection)}
    for node in {*graph.subjects(RDF.type, SKOS.Concept), *graph.subjects(SKOS.prefLabel)}:
        if str(node) not in others:
            labels = found.labels[str(node)] = {}
            for label in sorted(graph.objects(node, SKOS.prefLabel), key=str):
                if isinstance(label, Literal) and clean(label):
                    labels.setdefault(language_code(label.language or ""), []).append(clean(label))
            written = [*graph.objects(node, SKOS.altLabel), *graph.objects(node, SKOS.hiddenLabel)]
            found.other_labels[str(node)] = sorted(clean(label) for label in written if isinstance(label, Literal))
    if not found.labels:
        raise ConfigurationError(f"thesauri: {path} holds no SKOS concept")
    found.broader, found.matches = pairs(SKOS.broader, SKOS.narrower), pairs(SKOS.broadMatch, SKOS.narrowMatch)
    for concept, scheme in pairs(SKOS.inScheme, SKOS.hasTopConcept) | pairs(SKOS.topConceptOf, SKOS.hasTopConcept):
        if concept in found.labels:
            found.schemes.setdefault(scheme, set()).add(concept)
    if len(declared or found.schemes) == 1:
        # Real files leave inScheme out, or point it at an older name of their scheme.
        found.schemes = {key: set(found.labels) for key in declared or found.schemes}
    return found


def _graph(path: Path) -> Graph:
    try:
        content = path.read_bytes()
        (text, remark), base = decode(content), path.absolute().as_uri()
        if remark:
            log.warning("thesauri: %s: %s", path, remark)
        if path.suffix.lower() in _TURTLE or not text.lstrip().startswith("<"):
            return Graph().parse(data=re.sub(r"\r\n?", "\n", text), format="turtle", publicID=base)
        return Graph().parse(data=etree.tostring(xml.parse(content)), format="xml", publicID=base)
    except OSError as error:
        raise ConfigurationError(f"thesauri: {path}: {error.strerror}") from error
    # The Turtle parser tells of a file that ends too soon with the last two.
    except (DocumentError, RdfError, SAXException, SyntaxError, ValueError, IndexError, AssertionError) as error:
        raise ConfigurationError(f"thesauri: {path} is no RDF/XML or Turtle: {clean(str(error))[:300]}") from error

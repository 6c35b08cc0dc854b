"""An EML resource's keywords and semantic annotations."""

import re

from pygeoportal.plugin import Keyword, Relation, xml
from pygeoportal.plugin.text import is_safe
from pygeoportal.plugin.xml import find, find_all, first_text
from pygeoportal_plugins.formats.eml.package import DataPackage
from pygeoportal_plugins.formats.eml.texts import languages_in, line
from pygeoportal_plugins.formats.free_text import addresses_in

_KINDS = {"theme": "theme", "place": "place", "stratum": "stratum", "temporal": "temporal", "taxonomic": "taxon"}
# By the last part of a property's URI. IAO_0000136 is "is about".
_SUBJECTS = ("IAO_0000136", "subject", "containsMeasurementsOfType")
_RELATIONS = {"sameAs": "IsIdenticalTo", "wasDerivedFrom": "IsDerivedFrom", "isBasedOn": "IsDerivedFrom"}


def read_keywords(package: DataPackage) -> None:
    for group in find_all(package.resource, "keywordSet"):
        thesaurus = package.text(group, "keywordThesaurus")
        address = next(iter(addresses_in(thesaurus)), "")
        for word in find_all(group, "keyword"):
            text, kind = line(word, package.language), _KINDS.get(word.get("keywordType", "").lower(), "")
            others = tuple((code, other) for code in languages_in([word]) if (other := line(word, code)) != text)
            package.draft.add_keyword(Keyword(text, "", thesaurus, address, kind, others))
    _read_annotations(package)


def _read_annotations(package: DataPackage) -> None:
    own, lower = find_all(package.resource, "annotation"), []
    for entity in package.entities:
        lower += find_all(entity, "annotation") + find_all(entity, "attributeList/attribute/annotation")
    for annotation in find_all(package.root, "annotations/annotation"):
        is_own = package.by_id.get(xml.attribute(annotation, "references")) is package.element
        (own if is_own else lower).append(annotation)
    for annotation in own:
        if kind := _RELATIONS.get(_property(annotation)):
            package.draft.record.related.append(Relation(kind, first_text(annotation, "valueURI")))
        else:
            _add_term(package, annotation)
    # Other annotations of a column or a party give a unit or an employer, which is no subject of the data.
    for annotation in lower:
        if _property(annotation) in _SUBJECTS:
            _add_term(package, annotation)


def _property(annotation: xml.Element) -> str:
    return re.split("[/#]", first_text(annotation, "propertyURI"))[-1]


def _add_term(package: DataPackage, annotation: xml.Element) -> None:
    value = find(annotation, "valueURI")
    label = xml.attribute(value, "label")
    package.draft.add_keyword(Keyword("" if is_safe(label) else label, xml.text_of(value)))

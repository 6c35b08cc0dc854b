"""Dublin Core's terms as the reader and the writers share them, and a document's terms by name."""

import re

from pygeoportal.plugin import DateKind, xml

TOPIC_SCHEME = "http://www.isotc211.org/2005/resources/Codelist/gmxCodelists.xml#MD_TopicCategoryCode"
URL = re.compile(r"(?:https?|ftp)://\S+", re.IGNORECASE)
# With DataCite's names for them. `references` is not here, as catalogues use it for links.
RELATIONS = {
    "isPartOf": "IsPartOf",
    "hasPart": "HasPart",
    "isVersionOf": "IsVersionOf",
    "hasVersion": "HasVersion",
    "isFormatOf": "IsVariantFormOf",
    "hasFormat": "IsOriginalFormOf",
    "isReferencedBy": "IsReferencedBy",
    "replaces": "Obsoletes",
    "isReplacedBy": "IsObsoletedBy",
    "requires": "Requires",
    "isRequiredBy": "IsRequiredBy",
}
# Each with its kind and event.
DATES: dict[str, tuple[DateKind, str]] = {
    "issued": ("issued", ""),
    "created": ("created", ""),
    "dateCopyrighted": ("copyright", ""),
    "available": ("other", "released"),
    "dateSubmitted": ("other", "submitted"),
    "dateAccepted": ("other", "adopted"),
    "valid": ("other", "validityBegins"),
}
PARTY_ROLES = {
    "creator": "originator",
    "publisher": "publisher",
    "contributor": "contributor",
    "rightsHolder": "rightsHolder",
    "mediator": "mediator",
}
ORCID = re.compile(r"[(\[]?(?:orcid:? ?)?((?:https?://)?orcid\.org/[\dX-]+|(?:\d{4}-){3}\d{3}[\dX])[)\]]?", re.I)
# In RDF, what these hold describes another resource.
_ABOUT_OTHERS = {*RELATIONS, *"relation references source conformsTo license creator contributor publisher".split()}


class Terms:
    """The elements below a root, by local name, in whichever wrappers they are."""

    def __init__(self, root: xml.Element) -> None:
        self._by_name: dict[str, list[xml.Element]] = {}
        pending = [root]
        while pending:
            name = xml.local_name(element := pending.pop())
            self._by_name.setdefault(name, []).append(element)
            if len(element) and name not in _ABOUT_OTHERS:
                pending += element.iterchildren("*", reversed=True)

    def elements(self, *names: str) -> list[xml.Element]:
        return [element for name in names for element in self._by_name.get(name, ())]

    def texts(self, *names: str) -> list[str]:
        return list(filter(None, map(value_of, self.elements(*names))))


def value_of(term: xml.Element) -> str:
    return xml.text_of(term) or xml.attribute(term, "resource")


def address_of(term: xml.Element) -> str:
    """What a term points to, beside or instead of its text."""
    for name, value in term.items():
        if name.rpartition("}")[2] in ("resource", "href", "valueURI", "rightsURI") and value.strip():
            return str(value.strip())
    return xml.attribute(term[0], "about") if len(term) else ""


def scheme_of(term: xml.Element) -> str:
    """The vocabulary or notation of a term's value: its `scheme`, or its `xsi:type` without the prefix."""
    return xml.attribute(term, "scheme") or xml.attribute(term, "type").rpartition(":")[2]

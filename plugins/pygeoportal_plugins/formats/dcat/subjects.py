"""Keywords, themes and topic categories."""

from pygeoportal.plugin import Draft, Keyword
from pygeoportal.plugin.codes import TOPICS, known_code
from pygeoportal_plugins.formats.dcat.labels import address, code, label, labels
from pygeoportal_plugins.formats.linked_data.graph import Node, Value, as_node
from pygeoportal_plugins.formats.linked_data.languages import by_language

_DATA_THEME = "publications.europa.eu/resource/authority/data-theme"
# DCAT-AP demands these themes, and most catalogues give only their addresses.
_DATA_THEMES = {
    "AGRI": "Agriculture, fisheries, forestry and food",
    "ECON": "Economy and finance",
    "EDUC": "Education, culture and sport",
    "ENER": "Energy",
    "ENVI": "Environment",
    "GOVE": "Government and public sector",
    "HEAL": "Health",
    "INTR": "International issues",
    "JUST": "Justice, legal system and public safety",
    "REGI": "Regions and cities",
    "SOCI": "Population and society",
    "TECH": "Science and technology",
    "TRAN": "Transport",
}


def read_subjects(resource: Node, draft: Draft) -> None:
    for value in resource.values("dcat:keyword", "dc:subject"):
        add_concept(value, draft)
    for value in resource.values("dcat:theme", "dct:subject", "geodcatap:topicCategory", "dcatap:hvdCategory"):
        if "topiccategory" in value.text.lower() and (topic := known_code(TOPICS, value.text)):
            draft.record.topics.append(topic)
        else:
            add_concept(value, draft)


def add_concept(value: Value, draft: Draft, kind: str = "") -> None:
    language, uri = draft.record.language, address(value)
    names = [(tag, texts[0]) for tag, texts in by_language(labels(value), language).items()]
    text = names[0][1] if names else _DATA_THEMES.get(code(value), "") if _DATA_THEME in uri else ""
    scheme = next(iter(as_node(value).values("skos:inScheme")), Node())
    issued = as_node(scheme).first("dct:issued")
    date = draft.date("issued", issued).iso if issued else ""
    if text or uri:
        draft.add_keyword(Keyword(text, uri, label(scheme, language), address(scheme), kind, (*names[1:],), date))

"""Keywords, with their thesauri."""

from pygeoportal.plugin import Draft, Keyword, xml
from pygeoportal_plugins.formats.iso.reading.citations import cited_date
from pygeoportal_plugins.formats.iso.reading.locales import Locales
from pygeoportal_plugins.formats.iso.reading.properties import address, code, href, value

_KINDS = frozenset(
    "discipline place stratum temporal theme dataCentre featureType instrument platform process project service "
    "product subTopicCategory taxon".split()
)


def read_keywords(info: xml.Branch, locales: Locales, draft: Draft) -> None:
    for group in map(xml.Branch, xml.find_all(info, "descriptiveKeywords|keywords/*")):
        kind, citation = code(group, "type", _KINDS), xml.Branch(xml.find(group, "thesaurusName/*"))
        thesaurus, date = value(citation, "title"), cited_date(citation, draft)
        home = (
            address(citation, "title")
            or address(group, "thesaurusName")
            or address(citation, "identifier/*/code")
            or value(citation, "onlineResource/*/linkage")
        )
        for holder in xml.find_all(group, "keyword"):
            text, others = locales.texts(holder)
            uri, translations = href(holder), tuple(others.items())
            if uri and not text:
                text = xml.attribute(xml.find(holder, "Anchor"), "title")
            draft.add_keyword(Keyword(text, uri, thesaurus, home, kind, translations, date.iso if date else ""))
            # The schema has room for one.
            for further in xml.texts(holder, "CharacterString")[1:] if len(holder) > 1 else ():
                draft.add_keyword(Keyword(further, "", thesaurus, home, kind))

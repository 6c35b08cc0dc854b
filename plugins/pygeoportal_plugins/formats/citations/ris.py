"""RIS."""

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.codes import doi_url, in_words
from pygeoportal.plugin.text import clean, distinct
from pygeoportal_plugins.formats import output_values as values

# Anything else is DATA.
_TYPES = {
    "map": "MAP",
    "software": "COMP",
    "application": "COMP",
    "service": "ELEC",
    "interactiveResource": "ELEC",
    "article": "JOUR",
    "book": "BOOK",
    "report": "RPRT",
    "thesis": "THES",
    "image": "FIGURE",
    "movingImage": "VIDEO",
    "sound": "SOUND",
    **dict.fromkeys(["document", "text", "event", "physicalObject", "sample", "initiative"], "GEN"),
}


class Ris(Writer):
    name = "ris"
    media_type = "application/x-research-info-systems"
    title = "RIS"
    file_name = "citation.ris"

    def write(self, publication: Publication) -> str:
        citation = publication.citation
        record, date = citation.record, citation.record.date()
        kind = _TYPES.get(record.type, "DATA")
        tags = {
            "TY": [kind],
            "AU": [party.name for party in citation.authors],
            "TI": [citation.title],
            "TT": [translation.title for translation in record.translations],
            "PY": ["" if citation.year is None else str(citation.year)],
            "DA": [date.iso.replace("-", "/") if date and date.year > 0 else ""],
            "PB": [citation.publisher],
            "ET": [str(values.version_of(citation))],
            "AB": [record.abstract],
            "AD": [party.organisation for party in citation.authors if party.person],
            "ID": [publication.id],
            "KW": values.keyword_texts(record),
            "LA": values.resource_languages(record)[:1],
            "M3": [in_words(record.type)],
            "N1": [f"Licence: {values.licence_text(record)}" if record.licence else "", *record.rights],
            "DO": [citation.doi],
            "UR": [citation.url or doi_url(citation.doi)],
            # Not L1, whose files a reference manager fetches on import, however large they are.
            "LK": [link.url for link in values.safe_links(publication)],
        }
        if kind == "DATA":
            # For other types these tags mean other things.
            tags["A4"] = [funding.funder for funding in record.funding]
            tags["C1"] = ["; ".join(values.periods(record, ".."))]
        lines = (f"{tag}  - {text}\r\n" for tag, texts in tags.items() for text in distinct(map(clean, texts)))
        return "".join(lines) + "ER  - \r\n"

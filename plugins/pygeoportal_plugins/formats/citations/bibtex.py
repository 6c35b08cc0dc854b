"""BibTeX."""

import re
from hashlib import sha256
from urllib.parse import quote

from pygeoportal.plugin import Party, Publication, Writer
from pygeoportal.plugin.codes import doi_url, in_words
from pygeoportal.plugin.text import clean, fold
from pygeoportal_plugins.formats import output_values as values

_TEX = {char: f"\\{char}" for char in "&%$#_"} | {
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}


class BibTex(Writer):
    name = "bibtex"
    media_type = "application/x-bibtex"
    title = "BibTeX"
    file_name = "citation.bib"

    def write(self, publication: Publication) -> str:
        citation = publication.citation
        record, date = citation.record, citation.record.date()
        fields = {
            "author": " and ".join(map(_name, citation.authors)),
            "title": _tex(citation.title),
            "year": "" if citation.year is None else str(citation.year),
            "date": date.iso if date else "",
            "publisher": _tex(citation.publisher),
            "version": _tex(str(values.version_of(citation))),
            "doi": _verbatim(citation.doi),
            "url": _verbatim(citation.url or doi_url(citation.doi)),
            "type": _tex(in_words(record.type)),
            "language": " and ".join(values.resource_languages(record)),
            "keywords": ", ".join(map(_keyword, values.keyword_texts(record))),
            "abstract": _tex(record.abstract),
            "copyright": _tex(values.licence_text(record)),
            "note": _tex(publication.id),
        }
        key = (
            re.sub(r"[^a-z0-9]+", "_", fold(publication.id)).strip("_")[:60]
            or sha256(publication.id.encode()).hexdigest()[:12]
        )
        return f"@misc{{{key},\n" + ",\n".join(f"  {n} = {{{value}}}" for n, value in fields.items() if value) + "\n}\n"


def _name(party: Party) -> str:
    """Braces keep an organisation's name from being split into first and last names."""
    is_plain = party.person and party.name.count(",") < 2 and " and " not in party.name.lower()
    return _tex(party.name) if is_plain else f"{{{_tex(party.name)}}}"


def _keyword(text: str) -> str:
    return f"{{{_tex(text)}}}" if "," in text else _tex(text)


def _tex(text: str) -> str:
    return "".join(_TEX.get(char, char) for char in clean(text))


def _verbatim(text: str) -> str:
    """For a field in which TeX's escapes would be taken as they stand."""
    return re.sub(r"[{}\\]", lambda match: quote(match[0]), text)

"""BibTeX."""

import re
from hashlib import sha256
from urllib.parse import quote

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.text import clean, fold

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
        # Braces keep an organisation's name from being split into first and last names.
        people = {party.person for party in citation.record.parties}
        plain = [name in people and name.count(",") < 2 and " and " not in name for name in citation.record.authors]
        authors = [
            _tex(name) if as_is else f"{{{_tex(name)}}}"
            for name, as_is in zip(citation.record.authors, plain, strict=True)
        ]
        fields = {
            "author": " and ".join(authors),
            "title": _tex(citation.title),
            "year": str(citation.year),
            "publisher": _tex(citation.publisher),
            "version": "" if citation.version is None else str(citation.version),
            "doi": quote(citation.doi, safe="/:;()<>"),
            "url": citation.url,
            "note": _tex(clean(publication.id)),
        }
        key = (
            re.sub(r"[^a-z0-9]+", "_", fold(publication.id)).strip("_")[:60]
            or sha256(publication.id.encode()).hexdigest()[:12]
        )
        return f"@misc{{{key},\n" + ",\n".join(f"  {n} = {{{value}}}" for n, value in fields.items() if value) + "\n}\n"


def _tex(text: str) -> str:
    return "".join(_TEX.get(char, char) for char in text)

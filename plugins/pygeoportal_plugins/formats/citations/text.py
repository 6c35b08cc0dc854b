"""A citation as a line of text."""

from pygeoportal.plugin import Publication, Writer


class CitationText(Writer):
    name = "citation"
    media_type = "text/plain"
    title = None

    def write(self, publication: Publication) -> str:
        return publication.citation.text() + "\n"

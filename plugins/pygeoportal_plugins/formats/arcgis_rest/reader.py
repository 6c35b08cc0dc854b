"""UNWRITTEN"""

from pygeoportal.plugin import Document, Draft, Format


class ArcGisRest(Format):
    def accepts(self, document: Document) -> bool:
        return False

    def read(self, document: Document, draft: Draft) -> None:
        raise NotImplementedError

"""UNWRITTEN"""

from pygeoportal.plugin import Document, Draft, Format


class Capabilities(Format):
    def accepts(self, document: Document) -> bool:
        return False

    def read(self, document: Document, draft: Draft) -> None:
        raise NotImplementedError

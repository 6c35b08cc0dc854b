"""Dryad's data packages and data files, which are Dublin Core terms under a root of their own."""

from pygeoportal.plugin import Document, Draft, Format, xml
from pygeoportal_plugins.formats.dublincore.reader import read_terms

_RESOURCES = "DryadDataPackage|DryadDataFile"


class Dryad(Format):
    def accepts(self, document: Document) -> bool:
        return document.root_name in ("DryadMetadata", *_RESOURCES.split("|"))

    def read(self, document: Document, draft: Draft) -> None:
        draft.record.format_id = "http://datadryad.org/profile/v3.1"
        read_terms(next(iter(xml.find_all(document.root, _RESOURCES)), document.root), draft)
        draft.add_party("publisher", organisation="Dryad")

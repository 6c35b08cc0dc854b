"""Dryad's data packages and data files, which are Dublin Core terms under a root of their own."""

from msgspec import structs

from pygeoportal.plugin import Document, Draft, Format, Record, xml
from pygeoportal_plugins.formats.dublincore.reader import read_terms

_RESOURCES = "DryadDataPackage|DryadDataFile"


class Dryad(Format):
    def accepts(self, document: Document) -> bool:
        return document.root_name in ("DryadMetadata", *_RESOURCES.split("|"))

    def read(self, document: Document, draft: Draft) -> None:
        draft.record.format_id = "http://datadryad.org/profile/v3.1"
        read_terms(next(iter(xml.find_all(document.root, _RESOURCES)), document.root), draft)
        draft.add_party("publisher", organisation="Dryad")
        _move_size(draft.record)


def _move_size(record: Record) -> None:
    """A file's `format` is its size in bytes, which goes with its address."""
    sizes = [text for text in record.data_formats if text.isdecimal() and len(text) < 19]
    if sizes and record.links:
        record.data_formats.remove(sizes[0])
        record.links[-1] = structs.replace(record.links[-1], size=int(sizes[0]))

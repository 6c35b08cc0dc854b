"""Reading by the XPaths in the configuration: whole schemas, and additions to other formats."""

from collections.abc import Iterator
from typing import Any

from lxml import etree

from pygeoportal.errors import ConfigurationError, DocumentError, quoted
from pygeoportal.formats.draft import Draft
from pygeoportal.formats.format import Document, Format
from pygeoportal.model.notices import Concern
from pygeoportal.model.text import xml
from pygeoportal.model.text.strings import clean
from pygeoportal.settings.schemas import SchemaSettings

_SIDES = ("west", "south", "east", "north")


class ConfiguredSchema(Format):
    def __init__(self, settings: SchemaSettings) -> None:
        self.settings = settings
        self._paths: dict[str, etree.XPath] = {}
        periods = (path for period in settings.periods for path in (period.each, period.descriptor))
        lists = (settings.identifier, settings.title, settings.abstract, settings.keywords)
        for path in filter(None, [*periods, *(p for paths in lists for p in paths), *self._bounds, settings.box]):
            try:
                self._paths[path] = etree.XPath(path, namespaces=settings.namespaces, smart_strings=False)
                self._paths[path](etree.Element("trial"))
            except (etree.XPathError, ValueError) as error:
                raise ConfigurationError(f"schemas: the XPath {quoted(path)} cannot be used: {error}") from error

    @property
    def _bounds(self) -> list[str]:
        return [getattr(self.settings, side) for side in _SIDES]

    def accepts(self, document: Document) -> bool:
        """A root without a prefix matches in any namespace."""
        root = self.settings.root
        if root.startswith("{"):
            return document.element is not None and document.root.tag == root
        prefix, _, name = root.rpartition(":")
        in_place = not prefix or document.root_namespace == self.settings.namespaces[prefix]
        return bool(name) and document.root_name == name and in_place

    def read(self, document: Document, draft: Draft) -> None:
        """Single values fill in what the draft lacks; keywords, boxes and periods are added to its own."""
        root, record, paths = document.root, draft.record, self.settings
        record.format_id = record.format_id or document.root_namespace or record.format
        record.id = record.id or next(self._filled(root, paths.identifier), "")
        record.title = record.title or next(self._filled(root, paths.title), "")
        record.abstract = record.abstract or " ".join(self._filled(root, paths.abstract))
        record.keywords += self._filled(root, paths.keywords)
        # Values taken from attributes are not among the document's text.
        record.text = " ".join([record.text, record.abstract, *record.keywords])
        for scope in self._elements(root, paths.box) if paths.west else ():
            sides = [self._texts(scope, path) for path in self._bounds]
            if len(set(map(len, sides))) > 1:
                draft.note(Concern.UNUSABLE_FOOTPRINT, f"the bounds {quoted(sides)} were left out: they do not pair up")
                continue
            for bounds in zip(*sides, strict=True):
                draft.add_box(*bounds)
        for period in paths.periods:
            for scope in self._elements(root, period.each):
                for descriptor in filter(None, self._texts(scope, period.descriptor)):
                    draft.add_descriptor(descriptor)

    def _evaluate(self, scope: xml.Element, path: str) -> list[Any]:
        try:
            found = self._paths[path](scope)
        except etree.XPathError as error:
            raise DocumentError(f"the configured XPath {quoted(path)} failed: {error}") from error
        return found if isinstance(found, list) else [found]

    def _elements(self, root: xml.Element, path: str) -> list[xml.Element]:
        return [found for found in self._evaluate(root, path) if etree.iselement(found)]

    def _texts(self, scope: xml.Element, path: str) -> list[str]:
        found = self._evaluate(scope, path)
        return [xml.text_of(item) if etree.iselement(item) else clean(str(item)) for item in found]

    def _filled(self, root: xml.Element, paths: tuple[str, ...]) -> Iterator[str]:
        return (text for path in paths for text in self._texts(root, path) if text)

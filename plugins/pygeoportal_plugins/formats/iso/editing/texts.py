"""The title, the abstract and the statement of lineage."""

from abc import abstractmethod
from collections.abc import Collection, Iterator

from pygeoportal.plugin.codes import SCOPES
from pygeoportal.plugin.editing import Values, as_typed, prune
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.iso.editing.document import IsoSection
from pygeoportal_plugins.formats.iso.reading.properties import code


class _Text(IsoSection):
    @abstractmethod
    def holders(self) -> list[Element]: ...

    @abstractmethod
    def place(self) -> Element:
        """The property for a new text."""

    def rows(self) -> Iterator[tuple[Element, Values]]:
        return ((holder, {"text": as_typed(self.document.locales.text(holder))}) for holder in self.holders())

    def add(self, values: Values) -> None:
        self.document.write(self.place(), values["text"])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        self.document.write(element, values["text"])

    def remove(self, element: Element) -> None:
        self.document.unknown(element)


class Title(_Text):
    def holders(self) -> list[Element]:
        return find_all(find(self.document.root, "identificationInfo/*"), "citation/*/title")

    def place(self) -> Element:
        return self.document.ensure(self.document.citation, "cit:title")


class Abstract(_Text):
    def holders(self) -> list[Element]:
        return find_all(find(self.document.root, "identificationInfo/*"), "abstract")

    def place(self) -> Element:
        return self.document.ensure(self.document.info, "mri:abstract")


class Lineage(_Text):
    def holders(self) -> list[Element]:
        path = "resourceLineage" if self.document.is_part_3 else "dataQualityInfo/*/lineage"
        return find_all(self.document.root, f"{path}/*/statement")

    def place(self) -> Element:
        document = self.document
        if document.is_part_3:
            lineage = document.object(document.root, "mdb:resourceLineage/mrl:LI_Lineage")
        elif (found := find(document.root, "dataQualityInfo/*/lineage/*")) is not None:
            lineage = found
        else:
            lineage = document.object(self._quality(), "mrl:lineage/LI_Lineage")
        return document.ensure(lineage, "mrl:statement")

    def remove(self, element: Element) -> None:
        prune(element, trivial=() if self.document.is_part_3 else ("scope",))

    def _quality(self) -> Element:
        document = self.document
        quality = document.object(document.root, "mdb:dataQualityInfo/DQ_DataQuality")
        if find(quality, "scope") is None:
            level = code(document.root, "hierarchyLevel", SCOPES)
            holder = document.add(quality, "mrl:scope/DQ_Scope/level")
            document.code(holder, "MD_ScopeCode", level if level in SCOPES else "dataset")
        return quality

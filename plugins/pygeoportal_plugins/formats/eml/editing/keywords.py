"""Keywords, which share a set with the others of their thesaurus. A place is a keyword of that type."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin.editing import Values, parent_of, remove
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.eml.editing.document import EmlSection


class Keywords(EmlSection):
    fields: tuple[str, ...] = ("text", "thesaurus")
    kind = ""

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for group in find_all(self.document.resource, "keywordSet"):
            thesaurus = self._thesaurus(group)
            for word in find_all(group, "keyword"):
                if (word.get("keywordType", "").lower() == "place") == (self.kind == "place"):
                    yield word, {"text": self.document.line(word), "thesaurus": thesaurus}

    def add(self, values: Values) -> None:
        self.document.add(self._group(values.get("thesaurus", "")), "keyword", values["text"], keywordType=self.kind)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if "text" in changed:
            self.document.write(element, values["text"])
        if "thesaurus" in changed:
            old = parent_of(element)
            self.document.move(element, self._group(values["thesaurus"]))
            _drop_if_empty(old)

    def remove(self, element: Element) -> None:
        group = parent_of(element)
        remove(element)
        _drop_if_empty(group)

    def _thesaurus(self, group: Element) -> str:
        return self.document.line(find(group, "keywordThesaurus"))

    def _group(self, thesaurus: str) -> Element:
        for group in find_all(self.document.resource, "keywordSet"):
            if self._thesaurus(group) == thesaurus:
                return group
        group = self.document.add(self.document.resource, "keywordSet")
        self.document.put(group, "keywordThesaurus", thesaurus)
        return group


class Places(Keywords):
    fields = ("text",)
    kind = "place"


def _drop_if_empty(group: Element) -> None:
    if find(group, "keyword") is None:
        remove(group)

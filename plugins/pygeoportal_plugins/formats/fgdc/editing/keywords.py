"""Keywords and places, which share a group with the others of their thesaurus."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, parent_of, remove, set_text
from pygeoportal.plugin.text import is_placeholder
from pygeoportal.plugin.xml import Element, find, find_all, first_text
from pygeoportal_plugins.formats.fgdc.editing.document import LAYOUT, FgdcSection

# How the names of a group's children begin.
_STEMS = {"theme": "theme", "place": "place", "stratum": "strat", "temporal": "temp"}


class Keywords(FgdcSection):
    fields: tuple[str, ...] = ("text", "thesaurus")
    # A new one is of the first.
    kinds: tuple[str, ...] = ("theme", "stratum", "temporal")

    def __init__(self, root: Element) -> None:
        super().__init__(root)
        self._had_theme = find(root, "idinfo/keywords/theme") is not None

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for group in find_all(self.root, f"idinfo/keywords/{'|'.join(self.kinds)}"):
            for word in find_all(group, f"{_STEMS[xml.local_name(group)]}key"):
                yield word, {"text": xml.text_of(word), "thesaurus": _thesaurus(group)}

    def add(self, values: Values) -> None:
        self._add(self.kinds[0], values)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if "thesaurus" in changed:
            self._add(xml.local_name(parent_of(element)), values)
            self.remove(element)
        else:
            set_text(element, values["text"])

    def remove(self, element: Element) -> None:
        group = parent_of(element)
        remove(element if len(find_all(group, xml.local_name(element))) > 1 else group)

    def finish(self) -> None:
        if self._had_theme and find(self.root, "idinfo/keywords/theme") is None:
            raise Refusal("FGDC needs at least one keyword for the theme")

    def _add(self, kind: str, values: Values) -> None:
        keywords, thesaurus = LAYOUT.ensure(self.root, "idinfo/keywords"), values.get("thesaurus", "")
        group = next((one for one in find_all(keywords, kind) if _thesaurus(one) == thesaurus), None)
        if group is None:
            group = LAYOUT.add(keywords, kind)
            LAYOUT.add(group, f"{_STEMS[kind]}kt", thesaurus or "None")
        LAYOUT.add(group, f"{_STEMS[kind]}key", values["text"])


class Places(Keywords):
    fields = ("text",)
    kinds = ("place",)

    def finish(self) -> None:
        """No place is demanded."""


def _thesaurus(group: Element) -> str:
    name = first_text(group, f"{_STEMS[xml.local_name(group)]}kt")
    return "" if is_placeholder(name) else name

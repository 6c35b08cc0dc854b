"""The addresses of the resource and of its files, and the columns of its tables."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, parent_of, set_text
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.eml.editing.document import EmlDocument, EmlSection, is_reference


class Links(EmlSection):
    roles = ("download", "page")

    def __init__(self, document: EmlDocument) -> None:
        super().__init__(document)
        self.fields = ("url", "role") if document.version.startswith("2.0") else ()

    def rows(self) -> Iterator[tuple[Element, Values]]:
        # As the reader has it, only the address of a file is a download unless it says otherwise.
        for path, usual in (("distribution", "information"), ("*/physical/distribution", "download")):
            for url in find_all(self.document.resource, f"{path}/online/url"):
                if xml.text_of(url):
                    name = self.document.line(find(parent_of(url), "onlineDescription"))
                    role = "download" if url.get("function", usual) == "download" else "page"
                    yield url, {"url": xml.text_of(url), "name": name, "role": role}

    def add(self, values: Values) -> None:
        self.change(self.document.add(self.document.resource, "distribution/online/url"), values, values)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if "url" in changed:
            set_text(element, values["url"])
        if "name" in changed:
            self.document.optional(parent_of(element), "onlineDescription", values["name"])
        if "role" in changed:
            element.set("function", "download" if values["role"] == "download" else "information")

    def remove(self, element: Element) -> None:
        distribution = parent_of(element, 2)
        if find(distribution, "access") is not None:
            raise Refusal("a link that has access rules of its own can be changed, but not removed")
        is_alone = len(find_all(distribution, "online/url")) == 1
        self.document.discard(distribution if is_alone else element)


class Attributes(EmlSection):
    """A new column, or another unit, would need a scale and a domain, which the form does not ask for."""

    fields = ("name", "definition")
    is_closed = True

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for column in find_all(self.document.resource, "*/attributeList/attribute"):
            if not is_reference(column):
                name, definition = (find(column, f"attribute{part}") for part in ("Name", "Definition"))
                yield column, {"name": self.document.line(name), "definition": self.document.line(definition)}

    def add(self, values: Values) -> None:
        raise Refusal("a column cannot be added to EML here, as it needs a table, a scale and a domain", "name")

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        for name in changed:
            if not values[name]:
                raise Refusal(f"EML needs each column's {name}", name)
            self.document.optional(element, f"attribute{name.title()}", values[name])

    def remove(self, element: Element) -> None:
        if len(find_all(parent_of(element), "attribute")) == 1:
            raise Refusal("EML needs at least one column in each table")
        self.document.discard(element)

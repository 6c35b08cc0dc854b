"""The title, the abstract, the licence and the steps of the methods."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, parent_of, remove
from pygeoportal.plugin.xml import Element, find, find_all, first_text
from pygeoportal_plugins.formats.eml.editing.document import EmlSection
from pygeoportal_plugins.formats.eml.editing.prose import Prose
from pygeoportal_plugins.formats.eml.texts import declared_language, languages_in
from pygeoportal_plugins.formats.licence_text import licence_in, with_licence


class Title(EmlSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        document = self.document

        def is_foreign(title: Element) -> bool:
            return document.language not in (*languages_in([title]), declared_language(title) or document.language)

        for title in sorted(find_all(document.resource, "title"), key=is_foreign):
            yield title, {"text": document.line(title)}

    def add(self, values: Values) -> None:
        self.document.optional(self.document.resource, "title", values["text"])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        self.document.write(element, values["text"])

    def remove(self, element: Element) -> None:
        remove(element)


class Abstract(EmlSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for abstract in find_all(self.document.resource, "abstract"):
            yield abstract, {"text": Prose(self.document, [abstract]).text}

    def add(self, values: Values) -> None:
        self.change(self.document.ensure(self.document.resource, "abstract"), values, ())

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        Prose(self.document, [element]).write(values["text"])

    def remove(self, element: Element) -> None:
        self.document.discard(element)


class Lineage(EmlSection):
    """The descriptions of the data set's own steps, as one text."""

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for methods in find_all(self.document.resource, "methods"):
            yield methods, {"text": Prose(self.document, find_all(methods, "methodStep/description")).text}

    def add(self, values: Values) -> None:
        description = self.document.ensure(self.document.resource, "methods/methodStep/description")
        Prose(self.document, [description]).write(values["text"])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        descriptions = [one for one in find_all(element, "methodStep/description") if xml.text_of(one)]
        Prose(self.document, descriptions).write(values["text"])
        for description in descriptions:
            step = parent_of(description)
            # The schema wants a step before each sampling and quality control.
            following = step.getnext()
            is_needed = following is not None and xml.local_name(following) != "methodStep"
            previous = step.getprevious()
            is_needed = is_needed and (previous is None or xml.local_name(previous) != "methodStep")
            if not (xml.text_of(description) or len(step) > 1 or is_needed):
                self.document.discard(step)

    def remove(self, element: Element) -> None:
        self.change(element, {"text": ""}, ())


class Licence(EmlSection):
    """Before EML 2.2 it is a paragraph of the intellectual rights."""

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for licensed in find_all(self.document.resource, "licensed"):
            yield licensed, {"name": first_text(licensed, "licenseName"), "url": first_text(licensed, "url")}
        for rights in find_all(self.document.resource, "intellectualRights"):
            yield rights, licence_in(Prose(self.document, [rights]).text)

    def add(self, values: Values) -> None:
        name = "licensed" if self.document.version >= "2.2" else "intellectualRights"
        self.change(self.document.ensure(self.document.resource, name), values, ("name", "url"))

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if xml.local_name(element) != "licensed":
            prose = Prose(self.document, [element])
            prose.write(with_licence(prose.text, values))
            return
        if not values["name"]:
            raise Refusal("EML needs the licence's name", "name")
        for name in changed:
            self.document.put(element, "licenseName" if name == "name" else name, values[name])
        # It would go on naming the old licence.
        if "name" in changed and find(element, "identifier") is not None:
            self.document.put(element, "identifier", "")

    def remove(self, element: Element) -> None:
        prose = Prose(self.document, [element])
        if xml.local_name(element) != "licensed" and (rest := with_licence(prose.text, None)):
            prose.write(rest)
        else:
            self.document.discard(element)

"""Adding elements where a schema wants them, and taking them out."""

from collections.abc import Collection, Mapping
from copy import deepcopy

from lxml import etree

from pygeoportal.model.text import xml
from pygeoportal.model.text.xml import Element


class Layout:
    """`orders` has the names of an element's children in their order, by its name or by how that ends after a `_`.

    In a path, a step with no prefix is in the namespace of its parent.
    """

    def __init__(self, orders: Mapping[str, str], namespaces: Mapping[str, str] | None = None) -> None:
        self._orders = {name: order.split() for name, order in orders.items()}
        self.namespaces = namespaces or {}

    def add(self, parent: Element, path: str, text: str = "", /, **attributes: str) -> Element:
        """A chain of new elements, of which the last is filled. Each follows those of its name."""
        for step in path.split("/"):
            prefix, _, name = step.rpartition(":")
            namespace = self.namespaces[prefix] if prefix else xml.namespace(parent)
            is_new = prefix and namespace not in parent.nsmap.values()
            tag = f"{{{namespace}}}{name}" if namespace else name
            parent = self._place(parent, etree.SubElement(parent, tag, nsmap={prefix: namespace} if is_new else None))
        parent.text = text or None
        parent.attrib.update({name: value for name, value in attributes.items() if value})
        return parent

    def ensure(self, parent: Element, path: str) -> Element:
        """The first element at a path, made with as few new parents as can be."""
        steps = path.split("/")
        for depth in range(len(steps), 0, -1):
            names = "/".join(step.rpartition(":")[2] for step in steps[:depth])
            if (found := xml.find(parent, names)) is not None:
                return self.add(found, "/".join(steps[depth:])) if steps[depth:] else found
        return self.add(parent, path)

    def put(self, parent: Element, path: str, text: str) -> None:
        """Give the first element at a path a text, or remove it for none."""
        if text:
            set_text(self.ensure(parent, path), text)
        elif (found := xml.find(parent, path)) is not None:
            remove(found)

    def move(self, element: Element, parent: Element) -> Element:
        """Gives the copy that takes its place. Whatever it leaves empty is for the caller to remove."""
        copy = deepcopy(element)
        copy.tail = None
        parent.append(copy)
        remove(element)
        return self._place(parent, copy)

    def _place(self, parent: Element, last: Element) -> Element:
        kind, name = xml.local_name(parent), xml.local_name(last)
        orders = (order for known, order in self._orders.items() if f"_{kind}".endswith(f"_{known}"))
        order = next(orders, [])
        if name in order:
            earlier = order[: order.index(name) + 1]
            siblings = last.itersiblings(preceding=True)
            previous = next((sibling for sibling in siblings if xml.local_name(sibling) in earlier), None)
            if previous is None:
                parent.insert(0, last)
            elif previous is not last.getprevious():
                previous.addnext(last)
        return last


def parent_of(element: Element, generations: int = 1) -> Element:
    return list(element.iterancestors())[generations - 1]


def remove(element: Element) -> None:
    """Text that follows the element stays."""
    parent, previous = parent_of(element), element.getprevious()
    if (tail := element.tail or "").strip():
        if previous is None:
            parent.text = (parent.text or "") + tail
        else:
            previous.tail = (previous.tail or "") + tail
    parent.remove(element)


def prune(element: Element, trivial: Collection[str] = ()) -> None:
    """Remove an element, and each ancestor that is left with nothing but children of the `trivial` names."""
    for parent in list(element.iterancestors()):
        remove(element)
        if any(xml.local_name(child) not in trivial for child in parent) or (parent.text or "").strip():
            return
        element = parent


def set_text(element: Element, text: str, keep: Collection[str] = ()) -> None:
    """In place of all that it holds, but for the children named in `keep`."""
    for child in list(element):
        child.tail = None
        if xml.local_name(child) not in keep:
            element.remove(child)
    element.text = text or None

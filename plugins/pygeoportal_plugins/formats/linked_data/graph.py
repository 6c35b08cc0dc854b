"""A graph that keeps the order of its statements and the spelling of its literals."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from pygeoportal.plugin import DocumentError, limits
from pygeoportal_plugins.formats.linked_data.names import short

TYPE = "rdf:type"


class Literal(NamedTuple):
    text: str
    language: str = ""
    datatype: str = ""


class Node:
    """A resource, with its values by the short names of its properties. `text` is its address, unless it is blank."""

    __slots__ = ("properties", "text")

    def __init__(self, text: str = "") -> None:
        self.text = text
        self.properties: dict[str, list[Value]] = {}

    @property
    def types(self) -> set[str]:
        return {short(one.text) for one in self.values(TYPE)}

    def values(self, *names: str) -> list["Value"]:
        return [value for name in names for value in self.properties.get(name, ())]

    def nodes(self, *names: str) -> list["Node"]:
        return [value for value in self.values(*names) if isinstance(value, Node)]

    def literals(self, *names: str) -> list[Literal]:
        return [value for value in self.values(*names) if isinstance(value, Literal) and value.text]

    def texts(self, *names: str) -> list[str]:
        """Literals and addresses alike, since publishers take one for the other."""
        return [value.text for value in self.values(*names) if value.text]

    def first(self, *names: str) -> str:
        return next(iter(self.texts(*names)), "")


Value: TypeAlias = Node | Literal


def as_node(value: Value) -> Node:
    """A literal has no properties."""
    return value if isinstance(value, Node) else Node()


class Graph:
    def __init__(self) -> None:
        self.warnings: dict[str, None] = {}
        self._named: dict[str, Node] = {}
        self._subjects: dict[Node, None] = {}
        self._anonymous: dict[object, Node] = {}
        self._count = 0

    def __iter__(self) -> Iterator[Node]:
        """The nodes of which something is said."""
        return iter(self._subjects)

    def node(self, name: str) -> Node:
        """By its address, or by a label such as `_:a`."""
        if name not in self._named:
            self._named[name] = Node("" if name.startswith("_:") else name)
        return self._named[name]

    def add(self, subject: Node, name: str, value: Value) -> None:
        self._count += 1
        if self._count > limits.RDF_STATEMENTS:
            raise DocumentError(f"it has more than the limit of {limits.RDF_STATEMENTS:,} RDF triples")
        self._subjects[subject] = None
        subject.properties.setdefault(name, []).append(value)

    def shared(self, anonymous: Node) -> Node:
        """The first node that says the same, so that a publisher repeated in each data set keeps one address."""
        said = tuple((name, *values) for name, values in anonymous.properties.items())
        first = self._anonymous.setdefault(said, anonymous)
        if first is not anonymous:
            self._subjects.pop(anonymous, None)
        return first

    def finish(self) -> "Graph":
        """Each statement once."""
        self._anonymous.clear()
        for node in self:
            for values in node.properties.values():
                if len(values) > 1:
                    values[:] = dict.fromkeys(values)
        return self

    def objects(self, *names: str) -> set[Node]:
        return {value for node in self for value in node.nodes(*names)}


def too_deep() -> DocumentError:
    return DocumentError(f"it is nested deeper than the limit of {limits.RDF_DEPTH} levels")

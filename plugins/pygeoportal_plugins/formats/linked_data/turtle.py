"""Turtle, and so N-Triples."""

import re

from pygeoportal.plugin import DocumentError, limits
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.linked_data.graph import TYPE, Graph, Literal, Node, Value, too_deep
from pygeoportal_plugins.formats.linked_data.names import PREFIXES, resolved, short

_LETTER = r"""(?:[^\s<>"'()\[\]{},;.#^@\\]|\\.)"""
_TOKEN = re.compile(
    r"(?:[\s\x1a\0]|#[^\r\n]*)*+(?:"
    r"(?P<iri><[^<>\r\n]*+>)"
    r'''|(?P<long>"""(?:[^"\\]++|\\.|"(?!""(?!")))*+"""|\'\'\'(?:[^'\\]++|\\.|'(?!''(?!')))*+\'\'\')'''
    r"""|(?P<string>"(?:[^"\\\r\n]++|\\.)*+"|'(?:[^'\\\r\n]++|\\.)*+')"""
    r"|(?P<number>[-+]?(?:\d*\.\d+|\d+)(?:[eE][-+]?\d+)?)"
    r"|(?P<at>@[A-Za-z][A-Za-z0-9_-]*)"
    rf"|(?P<name>{_LETTER}(?:\.*+{_LETTER})*+)"
    r"|(?P<mark>\^\^|.)|(?P<end>\Z))",
    re.S,
)
_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|U(000[0-9a-fA-F]{5}|0010[0-9a-fA-F]{4})|(.))", re.S)
_CONTROLS = {"t": "\t", "n": "\n", "r": "\r", "b": "\b", "f": "\f"}


def read_turtle(text: str) -> Graph:
    return _Parser(text).read()


def _unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    text = _ESCAPE.sub(lambda m: _CONTROLS.get(m[3], m[3]) if m[3] else chr(int(m[1] or m[2], 16)), text)
    # Some write a character beyond the basic plane as its two surrogates.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self._tokens = text, _TOKEN.finditer(text)
        self._graph = Graph()
        self._prefixes: dict[str, str] = {}
        self._base = self._kind = self._token = ""
        self._position = 0
        self._take()

    def read(self) -> Graph:
        while self._kind != "end":
            if self._token.lower() in ("@prefix", "prefix", "@base", "base"):
                self._directive()
                continue
            subject = self._subject()
            self._properties(subject, 0)
            self._expect(".")
        return self._graph.finish()

    def _take(self) -> str:
        taken = self._token
        if match := next(self._tokens, None):
            self._kind = str(match.lastgroup)
            self._token, self._position = match[self._kind], match.start(self._kind)
        return taken

    def _skip(self, mark: str) -> bool:
        return self._token == mark and bool(self._take())

    def _expect(self, mark: str) -> None:
        if not self._skip(mark):
            raise self._fault(quoted(mark))

    def _fault(self, expected: str) -> DocumentError:
        line = self._text.count("\n", 0, self._position) + 1
        found = quoted(self._token, 40) if self._token else "the end of the file"
        return DocumentError(f"not well-formed Turtle at line {line}: {expected} was expected, not {found}")

    def _directive(self) -> None:
        if self._take().lower().endswith("base"):
            self._base = self._iri()
        else:
            prefix = self._take().removesuffix(":")
            self._prefixes[prefix] = self._iri()
        self._skip(".")

    def _iri(self) -> str:
        if self._kind == "iri":
            return resolved(self._base, _unescaped(self._take()[1:-1]).strip())
        prefix, colon, rest = self._token.partition(":")
        if self._kind != "name" or not colon:
            raise self._fault("an address")
        if prefix not in self._prefixes:
            if prefix not in PREFIXES:
                raise self._fault("a name with a declared prefix")
            self._prefixes[prefix] = PREFIXES[prefix]
            self._graph.warnings[f"the prefix {quoted(prefix)} is not declared; its usual meaning was assumed"] = None
        self._take()
        return self._prefixes[prefix] + rest.replace("\\", "")

    def _subject(self) -> Node:
        if self._skip("["):
            return self._bracketed(0)
        if self._token == "(":
            self._objects(0)
            return Node()
        return self._named()

    def _named(self) -> Node:
        return self._graph.node(self._take() if self._token.startswith("_:") else self._iri())

    def _bracketed(self, depth: int) -> Node:
        node = Node()
        self._properties(node, depth + 1)
        self._expect("]")
        return node

    def _properties(self, subject: Node, depth: int) -> None:
        while self._token not in (".", "]"):
            name = TYPE if self._skip("a") else short(self._iri())
            self._add(subject, name, self._objects(depth))
            while self._skip(","):
                self._add(subject, name, self._objects(depth))
            if self._token != ";":
                return
            while self._skip(";"):
                continue

    def _add(self, subject: Node, name: str, values: list[Value]) -> None:
        for value in values:
            self._graph.add(subject, name, value)

    def _objects(self, depth: int) -> list[Value]:
        """One, or the members of a list."""
        if depth > limits.RDF_DEPTH:
            raise too_deep()
        if self._skip("["):
            return [self._graph.shared(self._bracketed(depth))]
        if self._skip("("):
            members: list[Value] = []
            while not self._skip(")"):
                members += self._objects(depth + 1)
            return members
        if self._kind == "number" or self._token in ("true", "false"):
            kind = "boolean" if self._kind != "number" else "decimal" if "." in self._token else "integer"
            kind = "double" if self._kind == "number" and "e" in self._token.lower() else kind
            return [Literal(self._take(), "", PREFIXES["xsd"] + kind)]
        return [self._string() if self._kind in ("long", "string") else self._named()]

    def _string(self) -> Literal:
        quotes = 3 if self._kind == "long" else 1
        text = _unescaped(self._take()[quotes:-quotes]).strip()
        if self._kind == "at":
            return Literal(text, self._take()[1:])
        return Literal(text, "", self._iri() if self._skip("^^") else "")

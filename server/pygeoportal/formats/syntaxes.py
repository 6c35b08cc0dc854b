"""Telling what kind of file some bytes are, and reading JSON and YAML as people really save them."""

import codecs
import json
import re
from itertools import islice
from pathlib import Path
from typing import Any, Literal

import yaml

from pygeoportal import limits
from pygeoportal.errors import DocumentError, quoted
from pygeoportal.model.notices import Concern, Warn
from pygeoportal.model.text.encoding import decode, mend_double_encoding
from pygeoportal.model.text.strings import xml_safe

Syntax = Literal["xml", "json", "yaml", "turtle", "html", "text", "binary"]
NAMES: dict[Syntax, str] = {"xml": "XML", "json": "JSON", "yaml": "YAML", "turtle": "Turtle", "html": "HTML"}
NAMES |= {"text": "text", "binary": "a binary file"}

_GLANCE = 8192
_BINARY = (
    b"PK\x03\x04",
    b"SQLite format",
    b"CDF\x01",
    b"CDF\x02",
    b"CDF\x05",
    b"\x89",
    b"II*\0",
    b"MM\0*",
    b"PAR1",
    b"%PDF",
)
# Leading comments are matched one way only; trying others would double the time with each of them.
_HTML = re.compile(r"(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)*+<(?:!doctype\s+html|html|head|script)[\s>]", re.I | re.S)
_TURTLE = re.compile(
    r"^\s*(?:@prefix|@base|PREFIX|BASE)\s+\S*\s*<|\A(?:#.*\n|\s)*(?:<\w+:[^<>\s]*>|_:\S+)\s+(?:<\w+:|a\s)", re.M
)
_JSON = re.compile(r"(?://.*\n\s*|/\*(?s:.*?)\*/\s*)*+(?:\{|\[\s*[\[\]{\"\d-])")
_YAML_KEY = re.compile(r"\A(?:[ \t]*(?:(?:#|---|%YAML)[^\r\n]*)?[\r\n])*+[ \t]*[\"']?[\w@$.-]+[\"']?:(?:\s|\Z)")
# A string or a comment that is never closed is matched too, so that its end is sought only once.
_STRING = r'"(?:[^"\\]|\\.)*+"?'
_COMMENT = re.compile(rf"({_STRING}|/\*(?!.*?\*/).*)|//[^\n]*|/\*.*?\*/", re.S)
_LAST_COMMA = re.compile(rf"({_STRING})|,(?=\s*[\]}}])", re.S)
_SPACE = re.compile(r"\s*")
_ESCAPED_CONTROL = re.compile(r"(\\\\)|\\(?:b|u00(?:0[0-8bcefBCEF]|1[0-9a-fA-F]))")
_NOT_IN_YAML = re.compile(r"[\x7f-\x84\x86-\x9f]")
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


def syntax_of(content: bytes, name: str = "") -> Syntax:
    """By its start, and by the file's name only where that leaves a doubt."""
    head = content[:_GLANCE]
    is_wide = head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)) or (
        len(head) > 8
        and (not any(head[1:8:2]) or not any(head[0:8:2]))
        and head[:8].strip(b"\0").isascii()
        and any(head[:2])
    )
    plain = head.replace(b"\0", b"") if is_wide else head
    start = plain.lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").decode("latin-1")
    if start.startswith("<") and not _TURTLE.match(start):
        return "html" if _HTML.match(start) else "xml"
    if head.startswith(_BINARY) or b"\0" in plain.rstrip(b"\0"):
        return "binary"
    if _JSON.match(start) and not name.lower().endswith((".csv", ".tsv")):
        return "json"
    if _TURTLE.search(start) or name.lower().endswith((".ttl", ".nt")):
        return "turtle"
    is_table = name.lower().endswith((".csv", ".tsv", ".qmd", ".txt", ".md"))
    return "yaml" if name.lower().endswith((".yml", ".yaml")) or (_YAML_KEY.match(start) and not is_table) else "text"


def parse(content: bytes, name: str = "", warn: Warn | None = None) -> tuple[Syntax, Any]:
    """The syntax and, of JSON and YAML, the values. Raises DocumentError, naming the cause."""
    syntax = syntax_of(content, name)
    if syntax not in ("json", "yaml"):
        return syntax, None
    text, remark = decode(content)
    text, twice = mend_double_encoding(text.rstrip("\x1a\0"))
    remarks = [remark, twice and f"text such as {twice!r} was encoded twice, and has been restored"]
    data, mended = read_json(text) if syntax == "json" else (read_yaml(text, warn), "")
    for concern, message in (*((Concern.ENCODING, one) for one in remarks), (Concern.OTHER, mended)):
        if message and warn:
            warn(concern, message)
    return syntax, data


def read_json(text: str) -> tuple[Any, str]:
    """The values, and what had to be mended. Several values in a row, as in JSON Lines, make a list."""
    try:
        return _json_values(text), ""
    except ValueError as error:
        fault = error
    try:
        bare = _LAST_COMMA.sub(lambda match: match[1] or "", _COMMENT.sub(lambda match: match[1] or "", text))
        return _json_values(bare), f"comments or last commas, which JSON does not allow, were passed over: {fault}"
    except ValueError:
        raise DocumentError(f"not well-formed JSON: {fault}") from fault


def _json_values(text: str) -> Any:
    # Control characters are no text, and neither XML nor PostgreSQL can hold them all.
    text = _ESCAPED_CONTROL.sub(lambda match: match[1] or "\ufffd", xml_safe(text.replace("\x1e", " ")))
    decoder, values, at = json.JSONDecoder(strict=False, parse_constant=lambda _: None), [], 0
    try:
        while (at := _SPACE.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            value, at = decoder.raw_decode(text, at)
            values.append(value)
    except RecursionError:
        raise _too_deep() from None
    data = values[0] if len(values) == 1 else values
    _check_depth(data)
    # Half of a surrogate pair is no character, and cannot be stored.
    return json.loads(to_json(data)) if _SURROGATE.search(text) else data


def to_json(data: Any) -> bytes:
    """Always the same bytes for the same values."""
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"), default=str).encode("utf-8", "replace")


def read_yaml(text: str, warn: Warn | None = None) -> Any:
    """Every scalar stays the text that it was written as, so `NO` is no boolean and `1.10` no 1.1; but null is None."""
    if len(text) > limits.YAML_CHARACTERS:
        raise DocumentError(f"the YAML is longer than the limit of {limits.YAML_CHARACTERS:,} characters")
    values = _YamlValues()
    try:
        documents = values.build(_NOT_IN_YAML.sub("\ufffd", xml_safe(text)))
    except yaml.YAMLError as error:
        if "nesting depth" in str(error):
            raise _too_deep() from error
        raise DocumentError(
            f"not well-formed YAML: {' '.join(str(error).split())}".replace(' in "<unicode string>",', " at")
        ) from error
    if warn and values.doubled_keys:
        keys = ", ".join(map(quoted, islice(values.doubled_keys, 10)))
        warn(Concern.OTHER, f"of a key that stands twice in one YAML mapping, only the last value was read: {keys}")
    return documents[0] if len(documents) == 1 else documents


class _YamlValues:
    """Builds values from the parser's events, and counts what aliases would make of them."""

    def __init__(self) -> None:
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._count = self._repeated = 0
        self.doubled_keys: dict[str, None] = {}

    def build(self, text: str) -> list[Any]:
        # Each open collection: its anchor, the count at its start, whether it is a mapping, and its items so far.
        stack: list[tuple[str | None, int, bool, list[Any]]] = [(None, 0, False, [])]
        for event in yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
            if isinstance(event, yaml.CollectionStartEvent):
                stack.append((event.anchor, self._count, isinstance(event, yaml.MappingStartEvent), []))
                if len(stack) > limits.JSON_DEPTH:
                    raise _too_deep()
            elif isinstance(event, yaml.CollectionEndEvent):
                anchor, before, is_mapping, items = stack.pop()
                if is_mapping:
                    self._note_doubled(items[::2])
                stack[-1][3].append(self._kept(anchor, _mapping(items) if is_mapping else items, before))
            elif isinstance(event, yaml.ScalarEvent):
                is_null = not event.style and event.value in ("", "~", "null", "Null", "NULL")
                stack[-1][3].append(self._kept(event.anchor, None if is_null else xml_safe(event.value), self._count))
            elif isinstance(event, yaml.AliasEvent):
                stack[-1][3].append(self._alias(str(event.anchor)))
        documents = [document for document in stack[0][3] if document is not None]
        _check_depth(documents)
        return documents

    def _note_doubled(self, keys: list[Any]) -> None:
        seen = set()
        for key in keys:
            if isinstance(key, str) and key != "<<":
                if key in seen:
                    self.doubled_keys[key] = None
                seen.add(key)

    def _kept(self, anchor: str | None, value: Any, before: int) -> Any:
        self._count += 1 + (len(value) // 100 if isinstance(value, str) else 0)
        if anchor:
            self._anchors[anchor] = value, self._count - before
        return value

    def _alias(self, anchor: str) -> Any:
        if anchor not in self._anchors:
            raise DocumentError(f"not well-formed YAML: the alias *{anchor} has no finished anchor before it")
        value, size = self._anchors[anchor]
        self._count, self._repeated = self._count + size, self._repeated + size
        if self._repeated > limits.YAML_ALIASED_VALUES:
            raise DocumentError(f"its YAML aliases repeat more than the limit of {limits.YAML_ALIASED_VALUES:,} values")
        return value


def _mapping(items: list[Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in zip(items[::2], items[1::2], strict=True):
        merged = [one for one in (value if isinstance(value, list) else [value]) if isinstance(one, dict)]
        if key == "<<" and merged:
            found |= {name: inner for one in reversed(merged) for name, inner in one.items() if name not in found}
        else:
            found[key if isinstance(key, str) else ""] = value
    return found


def _check_depth(data: Any) -> None:
    level = [data]
    for _ in range(limits.JSON_DEPTH):
        inner = (one.values() if isinstance(one, dict) else one for one in level if isinstance(one, dict | list))
        if not (level := [value for values in inner for value in values if isinstance(value, dict | list)]):
            return
    raise _too_deep()


def _too_deep() -> DocumentError:
    return DocumentError(f"it is nested deeper than the limit of {limits.JSON_DEPTH} levels")


def check_size(size: int) -> None:
    if size > limits.DOCUMENT_BYTES:
        raise DocumentError(f"larger than the limit of {limits.DOCUMENT_BYTES // 2**20} MiB for a document")


def read_file(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise DocumentError(f"there is no file {path}")
        check_size(path.stat().st_size)
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise DocumentError(f"{path} cannot be read: {getattr(error, 'strerror', error)}") from error

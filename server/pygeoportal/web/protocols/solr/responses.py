"""Solr's answers as JSON, XML and CSV."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import msgspec
from flask import Response

from pygeoportal.model.text import markup
from pygeoportal.model.text.strings import spreadsheet_safe
from pygeoportal.model.text.xml import Element
from pygeoportal.web import spooling
from pygeoportal.web.responses import xml_response


class Pairs(list[tuple[str | None, int]]):
    """Solr's named list: ordered, and its names may repeat or be missing."""


class Instant(str):
    """A date in ISO 8601, which XML marks as such."""


class DocList(dict[str, Any]):
    """`numFound` and its like, and `docs`, which may be an iterator."""


def as_json(answer: dict[str, Any], named_lists: str = "flat") -> Response:
    def plain(value: Any) -> Any:
        if isinstance(value, Pairs):
            if named_lists == "map":
                return {name or "": count for name, count in value}
            return [*value] if named_lists == "arrarr" else [item for pair in value for item in pair]
        if isinstance(value, DocList):
            return value | {"docs": spooling.JSON_ITEMS if value is answer.get("response") else list(value["docs"])}
        if isinstance(value, list):
            return list(map(plain, value))
        return {name: plain(item) for name, item in value.items()} if isinstance(value, dict) else value

    frame = plain(answer)
    if "response" not in frame:
        return Response(msgspec.json.encode(frame, enc_hook=str), mimetype="application/json")
    return spooling.json_answer(frame, answer["response"]["docs"], "application/json")


def as_xml(answer: dict[str, Any]) -> Response:
    root, result = markup.new_root("response"), None
    for name, value in answer.items():
        if name == "response":
            result = _add_result(root, name, value)
        else:
            _fill(root, [(name, value)])
    return xml_response(root) if result is None else spooling.xml_answer(result, map(_doc, answer["response"]["docs"]))


def _add_result(parent: Element, name: str | None, found: DocList) -> Element:
    return markup.add(parent, "result", name=name, **{key: _text(v) for key, v in found.items() if key != "docs"})


def _doc(document: dict[str, Any]) -> Element:
    _fill(element := markup.new_root("doc"), list(document.items()))
    return element


def as_csv(
    documents: Iterable[dict[str, Any]], names: Sequence[str], header: bool, separator: str, joint: str
) -> Response:
    first = [list(map(spreadsheet_safe, names))] if header else []
    rows = ([_cell(document.get(name, ""), joint) for name in names] for document in documents)
    lines = spooling.csv_lines(chain(first, rows), delimiter=separator, lineterminator="\n")
    return spooling.spooled(lines, "text/csv")


def _cell(value: Any, joint: str) -> str:
    if isinstance(value, list):
        value = joint.join(_text(item).replace("\\", "\\\\").replace(joint, f"\\{joint}") for item in value)
    return spreadsheet_safe(value) if isinstance(value, str) else _text(value)


def _text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _fill(parent: Element, items: Sequence[tuple[str | None, Any]], integers: str = "long") -> None:
    for name, value in items:
        if isinstance(value, DocList):
            _add_result(parent, name, value).extend(map(_doc, value["docs"]))
        elif isinstance(value, dict | Pairs):
            _fill(
                markup.add(parent, "lst", name=name), list(value.items()) if isinstance(value, dict) else value, "int"
            )
        elif isinstance(value, list):
            _fill(markup.add(parent, "arr", name=name), [(None, item) for item in value], integers)
        elif value is None:
            markup.add(parent, "null", name=name)
        else:
            whole = "long" if isinstance(value, int) and abs(value) >= 2**31 else integers
            tag = {bool: "bool", int: whole, float: "double", Instant: "date"}.get(type(value), "str")
            tag = "float" if name == "score" and tag == "double" else tag
            markup.add(parent, tag, _text(value), name=name)

"""Solr's answers as JSON, XML and CSV."""

import csv
import io
from collections.abc import Sequence
from typing import Any

import msgspec
from flask import Response

from pygeoportal.model.text import markup
from pygeoportal.model.text.strings import spreadsheet_safe
from pygeoportal.model.text.xml import Element
from pygeoportal.web.responses import xml_response


class Pairs(list[tuple[str | None, int]]):
    """Solr's named list: ordered, and its names may repeat or be missing."""


class Instant(str):
    """A date in ISO 8601, which XML marks as such."""


def as_json(answer: dict[str, Any], status: int = 200, named_lists: str = "flat") -> Response:
    def plain(value: Any) -> Any:
        if isinstance(value, Pairs):
            if named_lists == "map":
                return {name or "": count for name, count in value}
            return [*value] if named_lists == "arrarr" else [item for pair in value for item in pair]
        return {name: plain(item) for name, item in value.items()} if isinstance(value, dict) else value

    return Response(msgspec.json.encode(plain(answer), enc_hook=str), status, mimetype="application/json")


def as_xml(answer: dict[str, Any], status: int = 200) -> Response:
    root = markup.new_root("response")
    for name, value in answer.items():
        if name == "response":
            result = markup.add(
                root, "result", name=name, **{key: _text(v) for key, v in value.items() if key != "docs"}
            )
            for document in value["docs"]:
                _fill(markup.add(result, "doc"), list(document.items()))
        else:
            _fill(root, [(name, value)])
    return xml_response(root, status=status)


def as_csv(documents: list[dict[str, Any]], names: Sequence[str], header: bool, separator: str, joint: str) -> Response:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    if header:
        writer.writerow(map(spreadsheet_safe, names))
    for document in documents:
        writer.writerow(_cell(document.get(name, ""), joint) for name in names)
    return Response(text.getvalue(), mimetype="text/csv")


def _cell(value: Any, joint: str) -> str:
    if isinstance(value, list):
        value = joint.join(_text(item).replace("\\", "\\\\").replace(joint, f"\\{joint}") for item in value)
    return spreadsheet_safe(value) if isinstance(value, str) else _text(value)


def _text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _fill(parent: Element, items: Sequence[tuple[str | None, Any]], integers: str = "long") -> None:
    for name, value in items:
        if isinstance(value, dict | Pairs):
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
            markup.add(parent, tag, _text(value), name=name)

"""CQL2 JSON, rewritten as CQL2 text so that one parser gives both their meaning."""

import json
import re
from typing import Any

import shapely
from shapely.errors import ShapelyError

from pygeoportal.errors import RequestError, quoted
from pygeoportal.query.tree import check_depth, check_length

_INFIX = ("=", "<>", "<", "<=", ">", ">=", "like")


def as_cql_text(written: str) -> str:
    check_length(written)
    try:
        return _text(json.loads(written), 0)
    except (ValueError, RecursionError, ShapelyError) as error:
        raise RequestError(f"it is no CQL2 JSON: {error}") from error


def _text(node: Any, depth: int) -> str:
    check_depth(depth)
    match node:
        case str():
            return "'" + node.replace("'", "''") + "'"
        case bool() | int() | float():
            return str(node)
        case {"op": str(name), "args": list(arguments)}:
            return _operation(name.lower(), arguments, depth + 1)
        case {"property": str(name)} if '"' not in name:
            return f'"{name}"'
        case {"type": str(), "coordinates": list()} | {"type": "GeometryCollection", "geometries": list()}:
            return str(shapely.to_wkt(shapely.force_2d(shapely.from_geojson(json.dumps(node))), rounding_precision=-1))
        case {"date": str(moment)} | {"timestamp": str(moment)}:
            return _text(moment, depth)
        case {"bbox": list(values)}:
            return _operation("bbox", values, depth + 1)
        case {"interval": list(values)}:
            return _operation("interval", values, depth + 1)
    raise RequestError(f"{quoted(json.dumps(node))} is no CQL2 expression")


def _operation(name: str, arguments: list[Any], depth: int) -> str:
    if name == "in" and len(arguments) == 2 and isinstance(arguments[1], list):
        return f"{_text(arguments[0], depth)} IN ({', '.join(_text(choice, depth) for choice in arguments[1])})"
    # Drafts of the standard, which STAC's clients follow, had both bounds in one list.
    if name == "between" and len(arguments) == 2 and isinstance(arguments[1], list):
        arguments = [arguments[0], *arguments[1]]
    parts = [_text(argument, depth) for argument in arguments]
    match name, parts:
        case "and" | "or", [_, *_]:
            return f"({f' {name} '.join(parts)})"
        case "not", [test]:
            return f"NOT {test}"
        case "isnull", [subject]:
            return f"{subject} IS NULL"
        case "between", [subject, low, high]:
            return f"{subject} BETWEEN {low} AND {high}"
        case _, [left, right] if name in _INFIX:
            return f"{left} {name} {right}"
    if not (re.fullmatch(r"\w+", name) and parts):
        raise RequestError(f"the operator {quoted(name)} is not supported, or has the wrong number of arguments")
    return f"{name}({', '.join(parts)})"

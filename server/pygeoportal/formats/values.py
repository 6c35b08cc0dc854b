"""Picking values out of JSON and YAML, in which any one may be missing, a list, or of another type."""

import re
from collections.abc import Iterator
from typing import Any

_ADDRESS = re.compile(r"[a-z][a-z0-9+.-]*://\S*|data:\S*")


def as_list(value: Any) -> list[Any]:
    """Its items, or itself alone; without nulls."""
    return [one for one in (value if isinstance(value, list) else [value]) if one is not None]


def values_at(value: Any, *keys: str) -> list[Any]:
    """All that lies along a path of keys, through any lists on the way."""
    found = as_list(value)
    for key in keys:
        found = [inner for one in found if isinstance(one, dict) for inner in as_list(one.get(key))]
    return found


def objects_at(value: Any, *keys: str) -> list[dict[str, Any]]:
    return [one for one in values_at(value, *keys) if isinstance(one, dict)]


def texts_at(value: Any, *keys: str) -> list[str]:
    """Texts and numbers, as text; without empty ones."""
    found = (one for one in values_at(value, *keys) if isinstance(one, str | int | float) and not isinstance(one, bool))
    return [text for one in found if (text := str(one).strip())]


def text_at(value: Any, *keys: str) -> str:
    """The first, or an empty one."""
    return next(iter(texts_at(value, *keys)), "")


def all_text(value: Any) -> str:
    """Every text among some values, for searching. Addresses are left out, as XML's attributes are."""
    return " ".join(text for text in _texts(value) if not _ADDRESS.fullmatch(text))


def _texts(value: Any) -> Iterator[str]:
    pending = [value]
    while pending:
        if isinstance(one := pending.pop(), str):
            yield one
        elif isinstance(one, dict):
            pending += [inner for key, inner in reversed(one.items()) if key not in ("@context", "coordinates")]
        elif isinstance(one, list):
            pending += reversed(one)

"""Solr's local parameters: the `{!type name=value …}` before a query or a field's name."""

import re
from collections.abc import Callable, Collection

from pygeoportal.errors import RequestError, quoted

_QUOTED = r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'"""
_ONE = re.compile(rf"\s*([^\s={{}}]+)(?:=({_QUOTED}|[^\s}}]*))?", re.DOTALL)
_END = re.compile(r"\s*}")
# Hints to Solr's caches.
_WITHOUT_EFFECT = ("cache", "cost")

# Gives the value of another parameter of the request, for `$name`.
Dereference = Callable[[str], str]


def no_parameters(name: str) -> str:
    raise RequestError(f"there is no parameter {quoted(name)} for ${name} to refer to")


def split_local(text: str, dereference: Dereference = no_parameters) -> tuple[dict[str, str], str]:
    """The local parameters, if there are any, and what follows them."""
    if not (text := text.lstrip()).startswith("{!"):
        return {}, text
    found, at = {}, 2
    while not (end := _END.match(text, at)):
        if not (one := _ONE.match(text, at)):
            raise RequestError(f"the local parameters of {quoted(text, 30)} do not end in }}")
        name, value = ("type", one[1]) if one[2] is None else one.groups()
        if name in found:
            raise RequestError(f"the local parameter {quoted(name)} is given twice")
        found[name], at = _value(value, dereference), one.end()
    return found, text[end.end() :]


def check_local(given: Collection[str], known: Collection[str]) -> None:
    for name in given:
        if name not in known and name not in _WITHOUT_EFFECT:
            raise RequestError(f"the local parameter {quoted(name)} is not supported here")


def _value(written: str, dereference: Dereference) -> str:
    if written.startswith("$"):
        return dereference(written[1:])
    if re.fullmatch(_QUOTED, written, re.DOTALL):
        return re.sub(r"\\(.)", r"\1", written[1:-1], flags=re.DOTALL)
    return written

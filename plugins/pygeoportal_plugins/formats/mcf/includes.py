"""`base_mcf`: a file whose values stand wherever this one has none, at the top or inside a section."""

from typing import Any

from pygeoportal.plugin import Document, DocumentError, limits
from pygeoportal.plugin.text import quoted

KEY = "base_mcf"


def has_includes(value: Any) -> bool:
    return isinstance(value, dict) and (bool(value.get(KEY)) or any(map(has_includes, value.values())))


class Includes:
    def __init__(self) -> None:
        self._count = 0

    def resolved(self, values: dict[str, Any], document: Document) -> dict[str, Any]:
        own = {
            key: self.resolved(value, document) if isinstance(value, dict) else value
            for key, value in values.items()
            if key != KEY
        }
        if not (name := values.get(KEY)):
            return own
        self._count += 1
        if self._count > limits.INCLUDES:
            raise DocumentError(f"it includes more than the limit of {limits.INCLUDES} files, or includes itself")
        if "://" in str(name):
            raise DocumentError(f"its {KEY} {quoted(name)} is an address, and nothing is fetched")
        base = document.neighbour(str(name).replace("\\", "/"))
        if not isinstance(base.data, dict):
            raise DocumentError(f"its {KEY} {quoted(name)} holds no YAML mapping")
        return _merged(own, self.resolved(base.data, base))


def _merged(own: dict[str, Any], base: dict[str, Any]) -> dict[str, Any]:
    merged = dict(own)
    for key, value in base.items():
        if merged.get(key) is None:
            merged[key] = value
        elif isinstance(merged[key], dict) and isinstance(value, dict):
            merged[key] = _merged(merged[key], value)
    return merged

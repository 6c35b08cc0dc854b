"""Finding plugins by entry point or by dotted name."""

from collections.abc import Iterable
from importlib.metadata import EntryPoints, distribution, entry_points
from pkgutil import resolve_name
from typing import Any

from pygeoportal.errors import ConfigurationError, quoted


def installed(kind: str) -> list[str]:
    """The names of the installed plugins of a kind, such as `formats`."""
    return sorted(entry_points(group=f"pygeoportal.{kind}").names)


def load(kind: str, name: str) -> Any:
    """The class that an entry point's name, `package.module.Class` or `package.module:Class` stands for."""
    return load_each(kind, [name])[0]


def load_each(kind: str, names: Iterable[str]) -> list[Any]:
    """Like `load`; the installed packages, which take long to list, are listed once."""
    registered = entry_points(group=f"pygeoportal.{kind}")
    return [_load(registered, kind, name) for name in names]


def _load(registered: EntryPoints, kind: str, name: str) -> Any:
    if name not in registered.names and "." not in name and ":" not in name:
        raise ConfigurationError(f"{quoted(name)} is none of the {kind}: {', '.join(sorted(registered.names))}")
    try:
        return registered[name].load() if name in registered.names else resolve_name(name)
    except (ImportError, AttributeError, SyntaxError, ValueError) as error:
        raise ConfigurationError(f"the plugin {quoted(name)} cannot be loaded: {error}") from error


def targets(kind: str) -> list[str]:
    """The dotted names of the installed plugins of a kind, of which two may have one short name."""
    return sorted(found.value for found in entry_points(group=f"pygeoportal.{kind}"))


def shipped(kind: str) -> list[str]:
    """Those of the targets that are built in."""
    return [found.value for found in distribution("pygeoportal").entry_points.select(group=f"pygeoportal.{kind}")]

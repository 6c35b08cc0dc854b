"""Finding plugins by entry point or by dotted name."""

from importlib.metadata import distribution, entry_points
from pkgutil import resolve_name
from typing import Any

from pygeoportal.errors import ConfigurationError, quoted


def installed(kind: str) -> list[str]:
    """The names of the installed plugins of a kind, such as `formats`."""
    return sorted(entry_points(group=f"pygeoportal.{kind}").names)


def load(kind: str, name: str) -> Any:
    """The class that an entry point's name, `package.module.Class` or `package.module:Class` stands for."""
    registered = entry_points(group=f"pygeoportal.{kind}", name=name)
    if not registered and "." not in name and ":" not in name:
        raise ConfigurationError(f"{quoted(name)} is none of the {kind}: {', '.join(installed(kind))}")
    try:
        return registered[name].load() if registered else resolve_name(name)
    except (ImportError, AttributeError, SyntaxError, ValueError) as error:
        raise ConfigurationError(f"the plugin {quoted(name)} cannot be loaded: {error}") from error


def targets(kind: str) -> list[str]:
    """The dotted names of the installed plugins of a kind, of which two may have one short name."""
    return sorted(found.value for found in entry_points(group=f"pygeoportal.{kind}"))


def shipped(kind: str) -> list[str]:
    """Those of the targets that are built in."""
    return [found.value for found in distribution("pygeoportal").entry_points.select(group=f"pygeoportal.{kind}")]

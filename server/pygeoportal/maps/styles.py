"""Styles: Mapnik XML files, in a folder for each kind of layer."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from pygeoportal.errors import ConfigurationError, DocumentError
from pygeoportal.maps.engine import mapnik
from pygeoportal.model import xml

DEFAULT = "default"


@dataclass(frozen=True)
class Style:
    name: str
    title: str
    xml: str
    folder: Path
    # The names of its `Style` elements.
    parts: frozenset[str]


def read_styles(folders: Iterable[Path]) -> dict[str, dict[str, Style]]:
    """Styles by kind and name, from `KIND/NAME.xml`. A later folder overrides an earlier one."""
    styles: dict[str, dict[str, Style]] = {}
    for folder in folders:
        for path in sorted(folder.glob("*/*.xml"), key=lambda path: (path.stem != DEFAULT, path)):
            styles.setdefault(path.parent.name, {})[path.stem] = _read(path)
    return styles


def _read(path: Path) -> Style:
    try:
        root = xml.parse(path.read_bytes())
        etree.strip_elements(root, "Layer")
        text = etree.tostring(root, encoding="unicode")
        mapnik.load_map_from_string(mapnik.Map(1, 1), text, True, str(path.parent))
    except (OSError, DocumentError, RuntimeError) as error:
        raise ConfigurationError(f"the style {path} cannot be used: {error}") from error
    parameters = {element.get("name"): xml.text_of(element) for element in xml.find_all(root, "Parameters/Parameter")}
    parts = frozenset(element.get("name", "") for element in xml.find_all(root, "Style"))
    return Style(path.stem, parameters.get("title") or path.stem, text, path.parent, parts)

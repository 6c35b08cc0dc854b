"""Styles: Mapnik XML files, in a folder for each kind of layer."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from pygeoportal.errors import ConfigurationError, DocumentError
from pygeoportal.maps.render.mapnik_import import mapnik
from pygeoportal.model.text import xml

DEFAULT = "default"
_KINDS = ("basemap", "bounds", "density", "points", "vector")


@dataclass(frozen=True)
class Style:
    name: str
    title: str
    xml: str
    folder: Path
    # The names of its `Style` elements.
    parts: frozenset[str]
    # The counts that its legend shows.
    counts: tuple[int, ...] = ()
    # Areas longer than this go to `wash`, and smaller ones than the other are enlarged.
    vast_pixels: float = math.inf
    least_pixels: float = 0


def read_styles(folders: Iterable[Path]) -> dict[str, dict[str, Style]]:
    """Styles by kind and name, from `KIND/NAME.xml`. A later folder overrides an earlier one."""
    styles: dict[str, dict[str, Style]] = {}
    for folder in folders:
        if not any(any((folder / kind).glob("*.xml")) for kind in _KINDS):
            raise ConfigurationError(
                f"spatial.styles: {folder} has no KIND/NAME.xml; the kinds are {', '.join(_KINDS)}"
            )
        for path in sorted(folder.glob("*/*.xml"), key=lambda path: (path.stem != DEFAULT, path)):
            styles.setdefault(path.parent.name, {})[path.stem] = read_style(path, path.stem)
    return styles


def read_style(path: Path, name: str) -> Style:
    try:
        root = xml.parse(path.read_bytes())
        etree.strip_elements(root, "Layer")
        text = etree.tostring(root, encoding="unicode")
        mapnik.load_map_from_string(mapnik.Map(1, 1), text, True, str(path.parent))
        given = {element.get("name"): xml.text_of(element) for element in xml.find_all(root, "Parameters/Parameter")}
        counts = tuple(map(int, given.get("legend", "").split()))
        sizes = float(given.get("vast_pixels", "inf")), float(given.get("least_pixels", 0))
    except (OSError, DocumentError, RuntimeError, ValueError) as error:
        raise ConfigurationError(f"the style {path} cannot be used: {error}") from error
    parts = frozenset(element.get("name", "") for element in xml.find_all(root, "Style"))
    return Style(name, given.get("title") or name, text, path.parent, parts, counts, *sizes)

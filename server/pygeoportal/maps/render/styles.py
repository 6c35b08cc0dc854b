"""Styles: Mapnik XML files, in a folder for each kind of layer."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from pygeoportal.errors import ConfigurationError, DocumentError
from pygeoportal.maps.render.mapnik_import import mapnik
from pygeoportal.maps.render.symbology import Symbology
from pygeoportal.model.text import xml

DEFAULT = "default"
_KINDS = ("basemap", "bounds", "density", "points", "vector")
AREA_PARTS = frozenset({"wash", "cover", "outline"})
_FLAT_ATTRIBUTES = {"name", "filter-mode", "fill", "fill-opacity", "gamma", "stroke", "stroke-opacity", "stroke-width"}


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
    # The lengths at which the other areas are parted into classes, each of which is counted by itself.
    size_steps: tuple[float, ...] = ()
    # Whether its points are gathered so that no two symbols overlap.
    clusters: bool = False
    # Whether it gives areas nothing but a plain fill and a hairline, so that each pixel has a colour of its own.
    flat: bool = False
    # What gives each feature its colour, in a style that an administrator made.
    symbology: Symbology | None = None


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
        steps = tuple(sorted(step for step in map(float, given.get("size_steps", "").split()) if step < sizes[0]))
        if given.get("clusters", "false") not in ("true", "false"):
            raise ValueError("the parameter clusters must be true or false")
    except (OSError, DocumentError, RuntimeError, ValueError) as error:
        raise ConfigurationError(f"the style {path} cannot be used: {error}") from error
    parts = frozenset(element.get("name", "") for element in xml.find_all(root, "Style"))
    clusters, flat = given.get("clusters") == "true", "[ink]" not in text and _is_flat(root)
    return Style(name, given.get("title") or name, text, path.parent, parts, counts, *sizes, steps, clusters, flat)


def _is_flat(root: xml.Element) -> bool:
    styles = [style for style in xml.find_all(root, "Style") if style.get("name") in AREA_PARTS]
    for style in styles:
        symbolizer = "LineSymbolizer" if style.get("name") == "outline" else "PolygonSymbolizer"
        for element in style.iter("{*}*"):
            if element.tag not in ("Style", "Rule", "Filter", "ElseFilter", symbolizer):
                return False
            if set(element.attrib) - _FLAT_ATTRIBUTES or element.get("stroke-width", "1") != "1":
                return False
    return not root.attrib

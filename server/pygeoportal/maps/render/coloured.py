"""The style that draws a symbology.

Mapnik is handed each feature's colour, so no name or value from the data ever enters its XML or its expressions.
"""

from pathlib import Path

from pygeoportal.maps.render.styles import DEFAULT, Style
from pygeoportal.maps.render.symbology import Symbology, label_of

COLOUR = "_colour"

# Everything has a dark edge, or the pale end of a ramp would be lost on the base map.
_EDGE = 'stroke="#1c2733" stroke-opacity="0.6"'
_ROUND = 'stroke-linejoin="round" stroke-linecap="round"'


def _rule(symbolizers: str, spacing_under: int = 0) -> str:
    test = f"<Filter>[_spacing] != null and [_spacing] &lt; {spacing_under}</Filter>" if spacing_under else ""
    return f"<Rule>{test}{symbolizers}</Rule>"


def _area(edge: float) -> str:
    fill = f'<PolygonSymbolizer fill="[{COLOUR}]" fill-opacity="0.8"/>'
    return f'{fill}<LineSymbolizer {_EDGE} stroke-width="{edge}" {_ROUND}/>'


def _line(width: float) -> str:
    casing = f'<LineSymbolizer {_EDGE} stroke-width="{width + 1}" {_ROUND}/>'
    return f'{casing}<LineSymbolizer stroke="[{COLOUR}]" stroke-width="{width}" {_ROUND}/>'


def _point(size: int, edge: float) -> str:
    looks = f'width="{size}" height="{size}" fill="[{COLOUR}]" {_EDGE} stroke-width="{edge}"'
    return f'<MarkersSymbolizer {looks} allow-overlap="true" ignore-placement="true"/>'


_RULES = {
    "area": _rule(_area(0.3), 20) + _rule(_area(0.8)),
    "line": _rule(_line(1.4), 6) + _rule(_line(2.4)),
    "point": _rule(_point(5, 0.4), 2) + _rule(_point(7, 0.7), 8) + _rule(_point(10, 1)),
}
_STYLES = "".join(f'<Style name="{part}" filter-mode="first">{rules}</Style>' for part, rules in _RULES.items())


def coloured_style(symbology: Symbology) -> Style:
    title = "One colour" if symbology.kind == "single" else f"By {label_of(symbology.attribute)}"
    parts = frozenset(_RULES)
    return Style(DEFAULT, title, f"<Map>{_STYLES}</Map>", Path(), parts, least_pixels=3, symbology=symbology)

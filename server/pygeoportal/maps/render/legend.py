"""Pictures of words: legends, drawn with the very style that they explain, and messages."""

import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import shapely

from pygeoportal.maps.render.canvas import Canvas, Mark
from pygeoportal.maps.render.clusters import cluster_attributes
from pygeoportal.maps.render.coloured import COLOUR
from pygeoportal.maps.render.styles import Style
from pygeoportal.maps.render.symbology import label_of
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import find_crs

_ROW, _LETTER = 18, 6.4
_LETTERING = Style(
    "lettering",
    "",
    """<Map><Style name="text"><Rule><TextSymbolizer face-name="DejaVu Sans Book" size="11" fill="#1c2733"
    halo-fill="#ffffff" halo-radius="1" horizontal-alignment="right" allow-overlap="true">[text]</TextSymbolizer>
    </Rule></Style></Map>""",
    Path(),
    frozenset({"text"}),
)
_POINTS, _LINES = ("point", "capital", "town"), ("outline", "line", "border", "coast", "river", "state")
_PLAIN = {"sea": "Sea", "land": "Land", "lake": "Lake", "river": "River", "border": "Border", "state": "State line"}
_PLAIN |= {"capital": "Capital", "town": "Town", "area": "Area", "line": "Line"}


def legend_size(style: Style, title: str) -> tuple[int, int]:
    labels = [label for label, _ in _rows(style, title)] or [title]
    return round(40 + max(map(_width, labels))), _row_height(style) * len(labels) + 4


def draw_legend(style: Style, title: str, scale: float, background: str | None) -> Canvas:
    rows, (width, height) = list(_rows(style, title)) or [(title, {})], legend_size(style, title)
    canvas, parts = _sheet(width, height, scale, background), dict[str, list[Mark]]()
    for number, (label, samples) in enumerate(rows):
        y = height - 2 - _row_height(style) * (number + 0.5)
        for part, attributes in samples.items():
            swatch = shapely.box(4.5, y - 6.5, 26.5, y + 6.5)
            line = swatch.exterior if part == "outline" else shapely.LineString([(4, y), (27, y)])
            shape = shapely.Point(15.5, y) if part in _POINTS else line if part in _LINES else swatch
            parts.setdefault(part, []).append((shape.wkb, attributes))
        parts.setdefault("text", []).append(
            (shapely.Point(33 if samples or len(rows) == 1 else 4, y).wkb, {"text": label})
        )
    canvas.draw(parts, style)
    canvas.draw(parts, _LETTERING)
    return canvas


def draw_message(text: str, width: int, height: int, background: str | None) -> Canvas:
    canvas, lines = _sheet(width, height, 1, background), textwrap.wrap(text, max(8, int((width - 8) / _LETTER)))
    marks = [(shapely.Point(4, height - 10 - 14 * row).wkb, {"text": line}) for row, line in enumerate(lines)]
    canvas.draw({"text": marks}, _LETTERING)
    return canvas


def _width(label: str) -> float:
    """Enough for it. Users' labels may be all capitals, or in any script."""
    wide = sum(letter in "mwMW@%" or not letter.isascii() for letter in label[1:])
    return _LETTER * len(label) + 2 * sum(map(str.isupper, label[1:])) + 4.5 * wide


def _row_height(style: Style) -> int:
    return 28 if style.clusters else _ROW


def _sheet(width: int, height: int, scale: float, background: str | None) -> Canvas:
    size = round(width * scale), round(height * scale)
    return Canvas(Viewport(find_crs("EPSG:3857"), Box(0, 0, width, height), *size, scale), background)


def _rows(style: Style, title: str) -> Iterator[tuple[str, dict[str, dict[str, Any]]]]:
    """Each label, with the attributes of a sample for each part that is drawn beside it."""
    if symbology := style.symbology:
        if symbology.kind != "single":
            yield label_of(symbology.attribute), {}
        for label, colour in zip(symbology.labels(title), symbology.colours, strict=True):
            yield label, {symbology.part: {COLOUR: colour}}
        return
    yield from ((label, {part: dict[str, Any]()}) for part, label in _PLAIN.items() if part in style.parts)
    if "point" in style.parts:
        for label, count in _counts(style, "Point"):
            yield label, {"point": cluster_attributes(count)}
    parts: list[str] = [part for part in ("cover", "outline") if part in style.parts]
    sizes = (*style.size_steps, style.vast_pixels)
    sample = {"count": 1, "ink": 0.0, "share": 1.0, "size": min(sizes[0], 1e6)}
    if parts:
        yield from ((label, dict.fromkeys(parts, sample | {"count": n})) for label, n in _counts(style, "Footprint"))
    if parts and style.size_steps:
        yield "A larger footprint", dict.fromkeys(parts, sample | {"size": min(sizes[1], 1e6)})
    if "wash" in style.parts:
        yield ("Global records" if style.vast_pixels > 1e6 else "Very large footprints"), {"wash": sample}


def _counts(style: Style, otherwise: str) -> list[tuple[str, int]]:
    spans = [(f"{count:,}{'+' * (count == style.counts[-1] and not style.clusters)}", count) for count in style.counts]
    return [(f"{span} record{'s' * (span != '1')}", count) for span, count in spans] or [(otherwise, 1)]

"""How much room a name takes in a style's type, and whether the font has its letters."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from PIL import ImageFont

from pygeoportal.errors import ConfigurationError
from pygeoportal.maps.render.mapnik_import import mapnik
from pygeoportal.maps.render.styles import Style
from pygeoportal.model.text import xml

_MEASURED_SIZE = 100
_LINE_HEIGHT = 1.2
_IN_NO_FONT = "\U0010ffff"


@dataclass(frozen=True)
class Lettering:
    face: str
    size: float
    spacing: float
    capitals: bool

    def can_write(self, text: str) -> bool:
        return all(_advance(self.face, letter) is not None for letter in self._as_written(text))

    def measure(self, text: str) -> tuple[float, float]:
        """Width and height in pixels. Kerning and joined letters only make it narrower."""
        lines = self._as_written(text, "\n").split("\n")
        advances = ([_advance(self.face, letter) or 0 for letter in line] for line in lines)
        width = max(sum(line) * self.size + len(line) * self.spacing for line in advances)
        return width, len(lines) * self.size * _LINE_HEIGHT

    def _as_written(self, text: str, line_end: str = " ") -> str:
        return (text.upper() if self.capitals else text).replace("\n", line_end)


def read_letterings(style: Style) -> dict[str, Lettering]:
    """For each part that writes names, the type of its first TextSymbolizer."""
    found = {}
    for element in xml.find_all(xml.parse(style.xml.encode()), "Style"):
        part, text = element.get("name", ""), element.find("Rule/TextSymbolizer")
        if text is None or not part.endswith("_name"):
            continue
        try:
            size, spacing = float(text.get("size", 10)), float(text.get("character-spacing", 0))
            if (face := text.get("face-name", "")) not in _font_files():
                raise ValueError(f"face-name must be one of {', '.join(sorted(_font_files()))}")
        except ValueError as error:
            raise ConfigurationError(f"the base map's style {style.name} cannot be used: {part}: {error}") from error
        found[part] = Lettering(face, size, spacing, text.get("text-transform") == "uppercase")
    return found


@cache
def _font_files() -> dict[str, Path]:
    paths = Path(mapnik.paths.fontscollectionpath).glob("*.ttf")
    return {" ".join(map(str, ImageFont.truetype(path).getname())): path for path in paths}


@cache
def _font(face: str) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(_font_files()[face], _MEASURED_SIZE, layout_engine=ImageFont.Layout.BASIC)


@cache
def _advance(face: str, letter: str) -> float | None:
    """As a share of the size; None if the font would draw its empty box."""
    font = _font(face)
    if unicodedata.category(letter) == "Cc" or _picture(font, letter) == _picture(font, _IN_NO_FONT):
        return None
    return font.getlength(letter) / _MEASURED_SIZE


def _picture(font: ImageFont.FreeTypeFont, letter: str) -> bytes:
    return bytes(font.getmask(letter))

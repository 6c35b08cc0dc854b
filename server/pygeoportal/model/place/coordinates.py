"""Coordinates as people write them: decimal or in degrees, minutes and seconds."""

import re
from dataclasses import dataclass

from pygeoportal.model.place.boxes import Box

_LONGEST = 500
_DECIMAL = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d{1,3})?", re.IGNORECASE | re.ASCII)
_NUMBER = r"\d{1,9}(?:[.,]\d{1,30})?"
_MAGNITUDE = (
    rf"(?P<sign>[+-])?(?P<degrees>{_NUMBER})(?: ?°)?"
    rf"(?:[ :]?(?P<minutes>{_NUMBER}) ?'(?!'))?(?:[ :]?(?P<seconds>{_NUMBER}) ?(?:\"|''))?"
)
_SPACED = re.compile(rf"(?<![\d.,])(\d{{1,3}})[ :](\d\d?)[ :]({_NUMBER})(?![\d°'\"])")
_LEADING = re.compile(rf"(?<![A-Z])(?P<side>[NSEW]) ?{_MAGNITUDE}")
_TRAILING = re.compile(rf"(?<![\d.]){_MAGNITUDE} ?(?P<side>[NSEW])(?![A-Z])")
_BARE = re.compile(_MAGNITUDE)
_MARKS = str.maketrans("º˚⁰ʹ′’‘´ʺ″”“−–—", "°°°'''''\"\"\"\"---")
_SIDES = re.compile(r"\b(?:(N)ORTH|(S)OUTH|(E)AST|(W)EST)\b")


@dataclass(frozen=True, slots=True)
class Angle:
    degrees: float
    side: str

    @property
    def is_latitude(self) -> bool:
        return self.side in ("N", "S")


def _tidy(text: str) -> str:
    text = _SIDES.sub(lambda match: match[0][0], " ".join(text.translate(_MARKS).upper().split()))
    return _SPACED.sub(r"""\1°\2'\3" """, text.replace("--", " / "))


def _angle(match: re.Match[str], side: str) -> Angle | None:
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if side and re.fullmatch(r"\d{7}(?:[.,]\d+)?", match["degrees"]):  # MARC's hdddmmss
        degrees, minutes, seconds = degrees // 10_000, degrees // 100 % 100, degrees % 100
    if minutes > 60 or seconds > 60:
        return None
    # A hemisphere and a minus sign together say the same thing twice.
    negative = match["sign"] == "-" or side in ("S", "W")
    return Angle((degrees + minutes / 60 + seconds / 3600) * (-1 if negative else 1), side)


def read_angles(text: str) -> list[Angle]:
    """Every angle in a text that has a hemisphere; none if there are other numbers beside them."""
    if len(text) > _LONGEST:
        return []
    text = _tidy(text)
    for pattern in (_LEADING, _TRAILING):
        angles = [_angle(match, match["side"]) for match in pattern.finditer(text)]
        if angles and all(angles) and not re.search(r"\d", pattern.sub("", text)):
            return [angle for angle in angles if angle]
    return []


def read_degrees(text: str) -> float | None:
    """One coordinate, such as `+41.3`, `41,3`, `41.3 S` or `W 72°39'37"`."""
    plain = text.strip().replace("−", "-")
    if len(plain) > _LONGEST:
        return None
    if _DECIMAL.fullmatch(plain):
        return float(plain.replace(",", "."))
    if match := _BARE.fullmatch(_tidy(text).strip()):
        angle = _angle(match, "")
        return angle.degrees if angle else None
    angles = read_angles(text)
    return angles[0].degrees if len(angles) == 1 else None


def read_place(text: str) -> Box | None:
    """A point or a box: `35.6, -83.4` (latitude first), `35.6N 83.4W` or `(W 9°--E 41°/N 55°--N 23°)`."""
    if angles := read_angles(text):
        latitudes = [angle.degrees for angle in angles if angle.is_latitude]
        longitudes = [angle.degrees for angle in angles if not angle.is_latitude]
        if len(latitudes) == len(longitudes) and len(latitudes) in (1, 2):
            return Box(longitudes[0], min(latitudes), longitudes[-1], max(latitudes))
        return None
    numbers = read_numbers(text.strip().strip("()[]")) if len(text) <= _LONGEST else None
    if numbers and len(numbers) == 2:
        return Box(numbers[1], numbers[0], numbers[1], numbers[0])
    return None


def read_numbers(text: str) -> list[float] | None:
    """A list of plain numbers. Commas separate them, unless they can only be decimal commas."""
    text = text.replace("−", "-").strip()
    words = [word.rstrip(",") for word in re.split(r"[\s;]+", text) if word.strip(",")]
    if "." in text or len(words) < 2 or any(word.count(",") > 1 for word in words):
        words = [word for word in re.split(r"[\s;,]+", text) if word]
    if not all(len(word) <= _LONGEST and _DECIMAL.fullmatch(word) for word in words):
        return None
    return [float(word.replace(",", ".")) for word in words]

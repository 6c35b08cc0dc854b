"""Coordinates that are named in words: `North 41.5, South 41.4, East -12.2, West -12.3`, or `lat 5.1 lon 7.2`."""

import re

from pygeoportal.plugin import Draft

_LONGEST = 500
_NAMES = {
    "west": r"w|west(?:ern)?(?:most)?|ouest|oeste|ovest|x[ _]?min|min\.?[ _]?(?:x|lon\w*)",
    "south": r"s|south(?:ern)?(?:most)?|s[uü]d|sur|y[ _]?min|min\.?[ _]?(?:y|lat\w*)",
    "east": r"e|east(?:ern)?(?:most)?|este?|ost|x[ _]?max|max\.?[ _]?(?:x|lon\w*)",
    "north": r"n|north(?:ern)?(?:most)?|nord|norte|y[ _]?max|max\.?[ _]?(?:y|lat\w*)",
    "latitude": r"lat(?:itude)?",
    "longitude": r"lon(?:g|gitude)?|lng",
}
_SIDES = ("west", "south", "east", "north")
_NAME = (
    rf"(?<![^\W\d])(?:{'|'.join(f'(?P<{side}>{names})' for side, names in _NAMES.items())})"
    r"(?:[ _-]?(?:bound(?:ing|ary)?|limit|coordinate|lat(?:itude)?|lon(?:g|gitude)?|b[lc]))*(?![^\W\d])"
)
_NUMBER = r"[-+−]?\d+(?:[.,]\d+)?"
# A hemisphere may follow, unless it is the name of the next bound.
_ANGLE = rf"""{_NUMBER}(?: ?[°º](?: ?[\d.]+ ?['′"″])*)?(?: ?(?-i:[NSEW])\b(?!\.? ?[:=]? ?[-+−]?\d))?"""
_NAME_FIRST = re.compile(rf"{_NAME}\.? ?[:=]? ?(?P<angle>{_ANGLE})", re.IGNORECASE)
_NAME_LAST = re.compile(rf"(?P<angle>{_NUMBER}) ?[°º]? ?\(?{_NAME}\)?", re.IGNORECASE)
# In `W 9°--E 41°/N 55°--S 23°`, as libraries write it, the letters are hemispheres.
_HEMISPHERES = re.compile(r"\b[NSEW] ?\d+(?:[.,]\d+)?(?: ?[°º]| ?(?:--|/) ?[NSEW])")
_NEGATIVE = re.compile(r"(?<![\w-])[-−]\d")


def read_named_bounds(text: str, draft: Draft) -> bool:
    """Whether the text names the bounds of a box, or a point's latitude and longitude."""
    is_signed = _NEGATIVE.search(text)
    if len(text) > _LONGEST or (_HEMISPHERES.search(text) and not is_signed):
        return False
    matches = list(_NAME_FIRST.finditer(text))
    if is_signed and len(trailing := list(_NAME_LAST.finditer(text))) > len(matches):
        matches = trailing
    named = {side: match["angle"] for match in matches for side in _NAMES if match[side]}
    if len(named) < len(matches):
        return False
    if len(named.keys() & _SIDES) >= 3:
        draft.add_box(*(named.get(side, "") for side in _SIDES))
    elif named.keys() == {"latitude", "longitude"}:
        draft.add_box(*(named["longitude"], named["latitude"]) * 2)
    else:
        return False
    # GeoNetwork puts the place's name after the bounds.
    if name := re.fullmatch(r"[.,;]? ?\((\D+)\)\.?|\. (\D+?)\.?", text[matches[-1].end() :]):
        draft.record.places.append(name[1] or name[2])
    return True

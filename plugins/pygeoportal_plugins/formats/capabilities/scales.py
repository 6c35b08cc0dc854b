"""The scales between which a layer is drawn."""

import math

from pygeoportal.plugin import xml
from pygeoportal.plugin.xml import Element, find, first_text

# A `ScaleHint` is the diagonal of a pixel in metres, and the standard's pixel is 0.28 mm wide.
_SCALE_PER_HINT = 1 / math.sqrt(2) / 0.00028
# Servers write numbers beyond this for no limit.
_LARGEST = 1e10


def scale_limits(layer: Element) -> tuple[int | None, int | None]:
    """The least and the greatest denominator."""
    if (hint := find(layer, "ScaleHint")) is not None:
        return _scale(xml.attribute(hint, "min"), _SCALE_PER_HINT), _scale(xml.attribute(hint, "max"), _SCALE_PER_HINT)
    return _scale(first_text(layer, "MinScaleDenominator")), _scale(first_text(layer, "MaxScaleDenominator"))


def _scale(text: str, factor: float = 1) -> int | None:
    try:
        scale = float(text) * factor
    except ValueError:
        return None
    return round(scale) if 1 < scale < _LARGEST else None

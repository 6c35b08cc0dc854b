"""The parameters of a WMS request."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.render.styles import DEFAULT, Style
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import find_crs
from pygeoportal.web import context
from pygeoportal.web.context import whole_number

OLD, NEW = "1.1.1", "1.3.0"
_FARTHEST = 1e12
_USUAL_DPI = 96
_FARTHEST_CLICK = 100
_NAMED_STYLES = "name a style of the capabilities in STYLES"
_FILTERS = "choose records with CQL_FILTER or FILTER"
# Those of SLD and of other servers that would change the answer, each with what to do instead.
_UNSUPPORTED = {
    **dict.fromkeys(("SLD", "SLD_BODY", "STYLE_URL", "STYLE_BODY", "ENV", "OPACITIES", "RULE"), _NAMED_STYLES),
    **dict.fromkeys(("FEATUREID", "SELECTION", "VIEWPARAMS", "CLIP", "STARTINDEX", "MAXFEATURES"), _FILTERS),
    **dict.fromkeys(("REMOTE_OWS_TYPE", "REMOTE_OWS_URL"), "name a layer of the capabilities in LAYERS"),
    "SORTBY": "features come smallest first",
    "PROPERTYNAME": "features come with all their properties",
    "ANGLE": "maps are not rotated",
}
# Clients send these as a matter of course, and they change nothing.
_IDLE = {"ANGLE": r"0+(\.0*)?", "STARTINDEX": "0", "OPACITIES": "255(,255)*"}


@dataclass(frozen=True)
class Parameters:
    given: dict[str, str]

    def get(self, name: str, default: str = "") -> str:
        return self.given.get(name.lower(), "").strip() or default

    def require(self, name: str) -> str:
        if value := self.get(name):
            return value
        raise RequestError(f"the parameter {name} is missing", name, "MissingParameterValue")

    def refuse_unsupported(self) -> None:
        """Not for the capabilities, which clients ask for with whatever their address holds."""
        for name, instead in _UNSUPPORTED.items():
            if self.get(name) and not re.fullmatch(_IDLE.get(name, ""), self.get(name)):
                raise RequestError(f"{name} is not supported: {instead}", name)

    @property
    def version(self) -> str:
        """The version negotiated: the highest that is not above the one asked for, or else the lowest."""
        asked = re.fullmatch(r"([0-9]{1,3})\.([0-9]{1,3})(\.[0-9]+)?", self.get("VERSION") or self.get("WMTVER"))
        return OLD if asked and (int(asked[1]), int(asked[2])) < (1, 3) else NEW

    def viewport(self) -> Viewport:
        # The two versions order axes differently, so there is no safe guess.
        if (asked := self.get("VERSION", self.get("WMTVER")) or self.require("VERSION")) not in ("1.1.0", OLD, NEW):
            raise RequestError(f"VERSION must be {OLD} or {NEW}, not {quoted(asked)}", "VERSION")
        name, other = ("CRS", "SRS") if self.version == NEW else ("SRS", "CRS")
        try:
            crs = find_crs(self.get(name) or self.get(other) or self.require(name))
        except ValueError as error:
            raise RequestError(f"{name}: {error}", name, f"Invalid{name}") from error
        box = self._box()
        if self.version == NEW and crs.north_first:
            box = Box(box.south, box.west, box.north, box.east)
        return Viewport(crs, box, *self.size(), self.scale())

    def size(self) -> tuple[int, int]:
        width, height = (
            whole_number(self.require(side), side, 0, 1, limits.MAP_PIXELS) for side in ("WIDTH", "HEIGHT")
        )
        return width, height

    def scale(self) -> float:
        """QGIS gives the resolution in the manner of three servers at once."""
        option = re.search(r"dpi:([^;]*)", self.get("FORMAT_OPTIONS"), re.IGNORECASE)
        text = self.get("DPI") or self.get("MAP_RESOLUTION") or (option[1] if option else str(_USUAL_DPI))
        if not (re.fullmatch(r"[0-9]{1,5}(\.[0-9]*)?", text) and float(text) > 0):
            raise RequestError(f"DPI must be a number from above 0 to 99999, not {quoted(text)}", "DPI")
        return min(max(float(text) / _USUAL_DPI, 0.5), 8)

    def pixel(self, view: Viewport) -> tuple[int, int]:
        def along(new: str, old: str, size: int) -> int:
            name = old if self.get(old) and not self.get(new) else new if self.version == NEW or self.get(new) else old
            text = self.require(name)
            if not (re.fullmatch(r"[0-9]{1,5}(\.[0-9]*)?", text) and float(text) < size):
                raise RequestError(f"{name} must be from 0 to {size - 1}, not {quoted(text)}", name, "InvalidPoint")
            return int(float(text))

        return along("I", "X", view.width), along("J", "Y", view.height)

    def reach(self, layer: Layer) -> int:
        """How many pixels a click may miss by."""
        return whole_number(self.get("BUFFER"), "BUFFER", layer.reach, 0, _FARTHEST_CLICK)

    def layers(self, parameter: str = "LAYERS") -> list[Layer]:
        names = [name.strip() for name in self.require(parameter).split(",")]
        if len(names) > limits.MAP_LAYERS:
            raise RequestError(f"{parameter} names more than the limit of {limits.MAP_LAYERS} layers", parameter)
        return context.map_layers().find(names, parameter)

    def styles(self, layers: list[Layer], parameter: str = "STYLES") -> list[Style]:
        names = [name.strip() for name in self.get(parameter).split(",")]
        if any(names[len(layers) :]):
            raise RequestError(f"{parameter} names more styles than there are layers", parameter, "StyleNotDefined")
        styles = []
        for layer, name in zip(layers, names + [""] * len(layers), strict=False):
            if (name or DEFAULT) not in layer.styles:
                message = f"{parameter}: {layer.name} has no style {quoted(name)}, only {', '.join(layer.styles)}"
                raise RequestError(message, parameter, "StyleNotDefined")
            styles.append(layer.styles[name or DEFAULT])
        return styles

    def choice(self, parameter: str, formats: Collection[str], default: str = "") -> str:
        """One of some media types. A `+` that was not encoded arrives as a space."""
        asked = re.sub(r"\s*;\s*", ";", (self.get(parameter, default) or self.require(parameter)).lower()).replace(
            " ", "+"
        )
        for media_type in formats:
            if asked == media_type.replace(" ", ""):
                return media_type
        message = f"{parameter} must be one of {', '.join(formats)}, not {quoted(self.get(parameter))}"
        raise RequestError(message, parameter, "InvalidFormat")

    def background(self, media_type: str) -> str | None:
        """The colour behind the map, or None for none."""
        transparent, colour = self.get("TRANSPARENT", "false").lower(), self.get("BGCOLOR", "0xFFFFFF")
        if transparent not in ("true", "false"):
            raise RequestError(f"TRANSPARENT must be TRUE or FALSE, not {quoted(transparent)}", "TRANSPARENT")
        if not re.fullmatch(r"(0[xX]|#)[0-9a-fA-F]{6}", colour):
            raise RequestError(f"BGCOLOR must be like 0xRRGGBB, not {quoted(colour)}", "BGCOLOR")
        return None if transparent == "true" and media_type != "image/jpeg" else f"#{colour[-6:]}"

    def _box(self) -> Box:
        text = self.require("BBOX")
        try:
            box = Box(*map(float, text.replace(" ", "+").replace(",+", ",").split(",")))
        except (ValueError, TypeError) as error:
            raise RequestError(f"BBOX must be four numbers, not {quoted(text)}", "BBOX") from error
        if not all(math.isfinite(number) and abs(number) < _FARTHEST for number in box):
            raise RequestError(f"BBOX must be finite and near the Earth, not {quoted(text)}", "BBOX")
        if min(box.east - box.west, box.north - box.south) < 1e-12:
            raise RequestError(f"BBOX must have each minimum below its maximum, not {quoted(text)}", "BBOX")
        return box

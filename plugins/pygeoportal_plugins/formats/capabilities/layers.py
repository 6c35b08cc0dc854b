"""The tree of layers, each with what it inherits."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from lxml import etree

from pygeoportal.plugin import limits, xml
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.xml import Element, find_all, first_text, local_name
from pygeoportal_plugins.formats.capabilities import times
from pygeoportal_plugins.formats.capabilities.kinds import LAYERS, Kind

BOXES = ("EX_GeographicBoundingBox", "LatLonBoundingBox", "LatLongBoundingBox", "WGS84BoundingBox", "BoundingBox")
SYSTEMS = ("CRS", "SRS", "DefaultCRS", "DefaultSRS", "OtherCRS", "OtherSRS")
_REPLACED = ("Attribution", "MinScaleDenominator", "MaxScaleDenominator", "ScaleHint")
_FLAGS = ("queryable", "cascaded", "opaque", "noSubsets", "fixedWidth", "fixedHeight")
_USUAL_SYSTEM = re.compile(r"\b(?:CRS:?84|4326|3857)$", re.I)

# By what a layer below would replace: its boxes as one, or a style or a dimension of some name.
Heritage = dict[tuple[str, str], list[Element]]


@dataclass
class Layer:
    element: Element
    kind: Kind
    parent: "Layer | None" = None

    @cached_property
    def name(self) -> str:
        """Empty for a heading."""
        return first_text(self.element, self.kind.name_tag)

    @cached_property
    def title(self) -> str:
        return first_text(self.element, "Title")

    @property
    def lineage(self) -> list["Layer"]:
        """From the top down to this one."""
        return [*(self.parent.lineage if self.parent else ()), self]

    @cached_property
    def flags(self) -> dict[str, str]:
        own = {name: value for name in _FLAGS if (value := self.element.get(name))}
        return (self.parent.flags if self.parent else {}) | own

    @cached_property
    def own_systems(self) -> list[str]:
        # Before 1.1.1, one element holds them all.
        return [code for text in xml.texts(self.element, "|".join(SYSTEMS)) for code in text.split()]

    @cached_property
    def systems(self) -> list[str]:
        """Some servers offer every layer in thousands, which say nothing of its data."""
        own, inherited = self.own_systems, self.parent.systems if self.parent else []
        if len(own) > limits.LAYER_VALUES:
            native = {box.get("CRS") or box.get("SRS") for box in self.boxes}
            own = [code for code in own if code in native or _USUAL_SYSTEM.search(code)]
        return distinct([*own, *inherited])[: limits.LAYER_VALUES]

    @property
    def boxes(self) -> list[Element]:
        return self._heritage.get(("box", ""), [])

    def inherited(self) -> list[Element]:
        """The elements of the layers above that hold for it."""
        above = self.parent._heritage if self.parent else {}
        return [element for key, elements in above.items() if key not in self._own for element in elements]

    @cached_property
    def _own(self) -> Heritage:
        found: Heritage = {}
        for child in self.element:
            if key := _heritage_key(child):
                found.setdefault(key, []).append(child)
        return found

    @cached_property
    def _heritage(self) -> Heritage:
        """What the layers below get. It is bounded, since each of them repeats it."""
        own = {key: list(map(_shortened, elements[: limits.LAYER_VALUES])) for key, elements in self._own.items()}
        found = (self.parent._heritage if self.parent else {}) | own
        surplus = set([key for key in found if key[1]][limits.LAYER_VALUES :]) - {
            ("Dimension", "time"),
            ("Extent", "time"),
        }
        return {key: elements for key, elements in found.items() if key not in surplus}


def layers_of(root: Element, kind: Kind) -> Iterator[Layer]:
    """In the document's order, headings too."""
    waiting = [Layer(element, kind) for element in reversed(find_all(root, LAYERS))]
    while waiting:
        yield (layer := waiting.pop())
        waiting += [Layer(element, kind, layer) for element in reversed(find_all(layer.element, "Layer"))]


def _heritage_key(element: Element) -> tuple[str, str] | None:
    """As in table 7 of WMS 1.3.0. But a layer's own box, in any system, says more than one from above."""
    tag = local_name(element)
    if tag in BOXES:
        return "box", ""
    if tag in ("Dimension", "Extent", "AuthorityURL"):
        return tag, times.name_of(element)
    if tag == "Style":
        return tag, first_text(element, "Name")
    return (tag, "") if tag in _REPLACED else None


def _shortened(element: Element) -> Element:
    if local_name(element) not in ("Dimension", "Extent"):
        return element
    if len(values := times.values_of(element)) <= limits.LAYER_VALUES:
        return element
    short = etree.Element(element.tag, dict(element.items()))
    short.text = ",".join(times.span_of(values)) if times.name_of(element) == "time" else f"{values[0]}/{values[-1]}"
    return short

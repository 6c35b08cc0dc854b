"""What administrators have chosen for the layers: their order, and each one's title, style and place in the portal."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

import msgspec

from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.layers.vectors import VectorLayer
from pygeoportal.maps.render.coloured import coloured_style
from pygeoportal.maps.render.styles import DEFAULT
from pygeoportal.maps.render.symbology import Symbology
from pygeoportal.model.entry import Entry, key_of
from pygeoportal.model.text.strings import distinct
from pygeoportal.store.preferences import Preferences

# On the portal's search map: absent, in its list of layers, or also drawn from the start.
Presence = Literal["off", "offered", "shown"]

_PREFERENCE = "layers"


@dataclass(frozen=True)
class Choice:
    """What is empty stays as the layer has it."""

    title: str = ""
    abstract: str = ""
    presence: Presence = "off"
    symbology: Symbology | None = None
    # The layer's record, if it has one, and the digest of the data that the symbology was made for.
    record: str = ""
    digest: str = ""

    def applied(self, layer: Layer) -> Layer:
        styles = layer.styles
        if self.symbology and isinstance(layer, VectorLayer):
            styles = styles | {DEFAULT: coloured_style(self.symbology)}
        return replace(layer, title=self.title or layer.title, abstract=self.abstract or layer.abstract, styles=styles)


@dataclass(frozen=True)
class Arrangement:
    """Its JSON is stored with the catalogue. A layer is known by its name, or by `record_key`."""

    order: tuple[str, ...] = ()
    choices: dict[str, Choice] = field(default_factory=dict)

    def including(self, keys: Iterable[str]) -> "Arrangement":
        """Those that have no place yet come last."""
        return replace(self, order=tuple(distinct([*self.order, *keys])))

    def excluding(self, key: str) -> "Arrangement":
        return replace(self, order=tuple(one for one in self.order if one != key))

    def swapping(self, first: str, second: str) -> "Arrangement":
        other = {first: second, second: first}
        return replace(self, order=tuple(other.get(key, key) for key in self.order))

    def choosing(self, key: str, choice: Choice) -> "Arrangement":
        return replace(self, choices=self.choices | {key: choice})

    def forgetting(self, key: str) -> "Arrangement":
        return replace(self.excluding(key), choices={one: self.choices[one] for one in self.choices if one != key})


def record_key(entry: Entry) -> str:
    """It outlasts a new title and a new file, but does not pass to another record that takes the identifier."""
    return f"record:{key_of(entry.id)[:24]}:{entry.facts.created}"


def read_arrangement(preferences: Preferences) -> tuple[int, Arrangement]:
    """With its revision."""
    revision, text = preferences.get(_PREFERENCE)
    return revision, msgspec.json.decode(text or "{}", type=Arrangement)


def save_arrangement(preferences: Preferences, arrangement: Arrangement, revision: int) -> None:
    """Raises ClashError if `revision` is no longer the latest."""
    preferences.set(_PREFERENCE, msgspec.json.encode(arrangement).decode(), revision)

"""The layers at one moment, in the administrators' order and as they have set them."""

from dataclasses import dataclass
from functools import cached_property

from pygeoportal.maps.layers.arrangement import Arrangement, Choice
from pygeoportal.maps.layers.basemap.layer import Basemap
from pygeoportal.maps.layers.layer import Layer, PublicFootprints
from pygeoportal.model.text.strings import distinct


@dataclass(frozen=True)
class Source:
    """A layer as its record, the configuration or the server gives it."""

    key: str
    layer: Layer
    # Of a record's data.
    digest: str = ""

    @property
    def record(self) -> str:
        return self.layer.provenance.record

    @property
    def is_built_in(self) -> bool:
        return isinstance(self.layer, Basemap | PublicFootprints)

    @property
    def is_optional(self) -> bool:
        """The search map always has the base map and the results."""
        return not (isinstance(self.layer, Basemap) or self.layer.follows_search)


class Lineup:
    def __init__(self, sources: list[Source], revision: int, arrangement: Arrangement) -> None:
        self.revision = revision
        self.arrangement = arrangement.including(source.key for source in sources if not source.record)
        by_key = {source.key: source for source in sources}
        # Whatever was chosen for a record that is not public now has no source, and so appears nowhere.
        self.sources = {key: by_key[key] for key in distinct([*self.arrangement.order, *by_key]) if key in by_key}

    @cached_property
    def layers(self) -> dict[str, Layer]:
        """By name."""
        return {source.layer.name: self.layer(source) for source in self.sources.values()}

    @property
    def placed(self) -> list[Source]:
        """Without the layers of records that nobody has put on the map."""
        return [self.sources[key] for key in self.arrangement.order if key in self.sources]

    def layer(self, source: Source) -> Layer:
        return self.choice(source).applied(source.layer) if source.key in self.arrangement.choices else source.layer

    def choice(self, source: Source) -> Choice:
        usual = Choice(presence="off" if source.record or source.is_built_in else "offered", record=source.record)
        return self.arrangement.choices.get(source.key, usual)

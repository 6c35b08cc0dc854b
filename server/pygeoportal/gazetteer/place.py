"""A named place, as a caller gets it."""

from dataclasses import dataclass

from pygeoportal.model.place.boxes import Box


@dataclass(frozen=True, slots=True)
class Place:
    name: str
    # "Texas, United States" for a town, and empty for a country or a sea.
    within: str
    # continent, ocean, sea, region, country, division or town; the operator's places may have any.
    kind: str
    box: Box
    # The words that found it may well mean something else: Turkey, Reading.
    ambiguous: bool = False

    @property
    def label(self) -> str:
        return f"{self.name}, {self.within}" if self.within else self.name

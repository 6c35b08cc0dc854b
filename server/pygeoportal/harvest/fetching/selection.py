"""Which of a site's records are wanted."""

import msgspec

from pygeoportal.query.places import read_box


class Selection(msgspec.Struct, frozen=True, omit_defaults=True):
    """Its JSON is part of the stored format.

    The harvester tests every record against `words` and `box`; a source may also ask its site for less.
    """

    words: str = ""
    # West, south, east, north.
    box: tuple[float, float, float, float] | None = None
    # A part of the site, by the name that it has there.
    set: str = ""
    # Whether the Items of STAC Collections are wanted too.
    items: bool = False

    @property
    def box_text(self) -> str:
        return ",".join(f"{side:.10g}" for side in self.box or ())


def read_selection_box(text: str) -> tuple[float, float, float, float] | None:
    """Raises RequestError."""
    if not text.strip():
        return None
    west, south, east, north = read_box(text, "box")
    return west, south, east, north

"""What a load has looked at, and so which records it can say have left their files."""

import os
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path

from pygeoportal.loading.files import Input, is_absent
from pygeoportal.model.text.strings import xml_safe
from pygeoportal.store.moves import holders

_GAVE_RECORDS, _FAILED = 1, 2
_FAILURES = ("refused", "clash", "skipped")


class Coverage:
    def __init__(self, paths: Sequence[Path], inputs: Sequence[Input]) -> None:
        self._paths, self._inputs = paths, inputs
        self._states = bytearray(len(inputs))

    @cached_property
    def roots(self) -> set[str]:
        """The paths as origins spell them."""
        return {xml_safe(os.path.realpath(path)) for path in self._paths}

    def note(self, place: int, outcome: str) -> None:
        self._states[place] |= _FAILED if outcome in _FAILURES else _GAVE_RECORDS

    def includes(self, origin: str) -> bool:
        return origin.startswith("/") and not self.roots.isdisjoint([*holders(origin), *_folders(origin)])

    def is_vacated(self, origin: str) -> bool:
        """Whether a record that the load has not met is no longer there: its file was read, or does not exist."""
        state = self._state(origin)
        return bool(state & _GAVE_RECORDS) or (not state and origin.startswith("/") and is_absent(origin))

    def was_read(self, origin: str) -> bool:
        return bool(self._state(origin) & _GAVE_RECORDS)

    def has_failed(self, origin: str) -> bool:
        """Whether some of its file was not loaded, which may be just this record."""
        return bool(self._state(origin) & _FAILED)

    def _state(self, origin: str) -> int:
        state = 0
        for holder in holders(origin):
            for place in self._places.get(holder, ()):
                state |= self._states[place]
        return state

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for place, source in enumerate(self._inputs):
            # A path that is not there is refused, but that casts no doubt on its being gone.
            if source.is_found or source.flaw or os.path.lexists(source.path):
                for one in (source, source.companion, *source.sidecars):
                    if one:
                        places.setdefault(xml_safe(one.origin), []).append(place)
        return places


def _folders(path: str) -> Iterator[str]:
    while path != (path := os.path.dirname(path)):
        yield path

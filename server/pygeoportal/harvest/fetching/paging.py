"""Stopping a listing whose pages go round in a circle, or never end."""

from collections.abc import Iterable

from pygeoportal import limits
from pygeoportal.errors import HarvestError

_ADVICE = "Check the site's paging. What was listed is stored, and nothing is deleted."


class Paging:
    def __init__(self, url: str) -> None:
        self._url, self._pages, self._barren = url, 0, 0
        self._places: set[int] = set()
        self._keys: set[int] = set()
        # As the first page gave it. A site that never ends may raise its count as it goes.
        self._promised: int | None = None

    @property
    def count(self) -> int:
        """Of the different keys so far."""
        return len(self._keys)

    def turn(self, place: str, keys: Iterable[str], total: int | None = None) -> None:
        """Call this for each page, with what it was asked for by, its keys, and the whole list's size if it says."""
        before, is_repeat = len(self._keys), hash(place) in self._places
        self._keys.update(map(hash, keys))
        self._places.add(hash(place))
        self._promised = self._promised if self._pages else total
        self._pages += 1
        self._barren = 0 if len(self._keys) > before else self._barren + 1
        # Some sites keep their place themselves, and give every page under one token.
        if is_repeat and self._barren:
            raise HarvestError("its pages go round in a circle", _ADVICE, self._url)
        if self._barren > limits.BARREN_PAGES:
            cause = f"its pages brought nothing new more than the limit of {limits.BARREN_PAGES} times in a row"
            raise HarvestError(cause, _ADVICE, self._url)
        if self._promised and self.count > 2 * self._promised + limits.SURPLUS_DOCUMENTS:
            cause = (
                f"it counted {self._promised:,} documents, but lists more than the limit of twice that "
                f"and {limits.SURPLUS_DOCUMENTS:,}"
            )
            raise HarvestError(cause, _ADVICE, self._url)
        if self._pages > limits.SITE_PAGES and not (self._promised and self._pages <= self._promised):
            raise HarvestError(f"it has more than the limit of {limits.SITE_PAGES:,} pages", _ADVICE, self._url)

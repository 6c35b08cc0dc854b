"""Walking the folders of a site, each once, and no further than the limits allow."""

from collections.abc import Iterator
from typing import Generic, TypeVar

from pygeoportal.plugin import HarvestError, Source, limits

Folder = TypeVar("Folder")

_ADVICE = "Look for a reference that leads in a circle, or harvest a part of the site. Nothing is deleted."


class FolderWalk(Generic[Folder]):
    """Depth first, so that a tree without end meets the limit on depth before it has grown wide."""

    def __init__(self, source: Source, place: str, top: Folder) -> None:
        self._source, self._depth = source, 0
        self._pending = [(0, top)]
        self._found: list[tuple[int, Folder]] = []
        self._is_too_deep = False
        self.seen = {place}

    def __iter__(self) -> Iterator[Folder]:
        while self._pending:
            self._depth, folder = self._pending.pop()
            yield folder
            self._pending += reversed(self._found)
            if self._is_too_deep:
                # Its neighbours are likely to have no end either; the top folder's other branches go on.
                self._pending = [one for one in self._pending if one[0] == 1]
            self._found, self._is_too_deep = [], False

    def add(self, place: str, url: str, folder: Folder) -> None:
        """One that the current folder names. Raises HarvestError."""
        if place in self.seen:
            return
        if len(self.seen) >= limits.SITE_FOLDERS:
            raise HarvestError(f"it has more than the limit of {limits.SITE_FOLDERS:,} folders", _ADVICE, url)
        if self._depth >= limits.FOLDER_DEPTH:
            cause = f"its folders are nested deeper than the limit of {limits.FOLDER_DEPTH}"
            self._source.unread[url], self._source.complete = HarvestError(cause, _ADVICE, url), False
            self._is_too_deep = True
            return
        self.seen.add(place)
        self._found.append((self._depth + 1, folder))

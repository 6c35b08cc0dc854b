"""Every word of the catalogue's text as one string.

For a pattern that starts with a wildcard, Tantivy walks all the terms of every segment; searching this takes a
fiftieth of that time. Words of deleted records stay in it, which is harmless.
"""

import re
import threading
from collections.abc import Callable, Iterable

from pygeoportal.index.tantivy import columns
from pygeoportal.model.text.strings import searchable
from pygeoportal.query.fields import TEXT
from pygeoportal.store.change_log import ChangeLog

_MOST_FOUND = 2000
# After so many changes, reading it from the index again is quicker than adding their words.
_MOST_CHANGES = 2000


class Vocabulary:
    def __init__(self, log: ChangeLog) -> None:
        self._log = log
        self._lock = threading.Lock()
        self._known, self._added = "", ""
        # The change at which it was read from the index, and the latest whose words it has.
        self._read_at, self._change = -_MOST_CHANGES - 1, -1

    def containing(self, piece: str, change: int, indexed: Callable[[], Iterable[str]]) -> set[str] | None:
        """The words that have a piece in them as of a change, at which the index has those `indexed`.

        None if they are too many, or if this has moved past that change.
        """
        with self._lock:
            self._follow(change, indexed)
            if self._change != change:
                return None
            texts = self._known, self._added
        found: set[str] = set()
        for text in texts:
            end = 0
            while (at := text.find(piece, end)) >= 0:
                end = text.index("\n", at)
                found.add(text[text.rfind("\n", 0, at) + 1 : end])
                if len(found) > _MOST_FOUND:
                    return None
        return found

    def beginning(self, start: str, change: int, indexed: Callable[[], Iterable[str]]) -> list[str]:
        """At least the words that have this start as of a change."""
        with self._lock:
            self._follow(change, indexed)
            text = f"\n{self._known}{self._added}"
        return re.findall(f"\n({re.escape(start)}.*)", text)

    def _follow(self, change: int, indexed: Callable[[], Iterable[str]]) -> None:
        if change - self._read_at > _MOST_CHANGES:
            self._known = "".join(f"{term}\n" for term in indexed())
            self._added, self._read_at, self._change = "", change, change
        elif change > self._change:
            for batch in self._log.entries(self._change):
                text = searchable(" ".join(value for entry in batch for value in TEXT.values(entry)))
                self._added += "".join(f"{word}\n" for word in set(columns.ANALYZER.analyze(text)))
                self._change = batch[-1].change

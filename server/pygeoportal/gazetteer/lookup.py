"""Finding keys in one place file."""

from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from pygeoportal.gazetteer.place import Place
from pygeoportal.gazetteer.place_file import PlaceFile
from pygeoportal.gazetteer.prominence import Grade
from pygeoportal.model.place.boxes import Box

# SQLite uses the index only if the grades are listed.
_NAMES = "grade IN (1, 2, 3, 4)"
_NAMES_AND_CODES = "grade IN (0, 1, 2, 3, 4)"
_AFTER_ALL = "\U0010ffff"
_PLACE = """
SELECT coalesce(own.name, one.name), coalesce(division_as.name, division.name), coalesce(country_as.name, country.name),
    one.within, one.kind, one.west, one.south, one.east, one.north
FROM places one
LEFT JOIN places division ON division.id = one.division
LEFT JOIN places country ON country.id = one.country
LEFT JOIN translations own ON own.place = one.id AND own.language = ?2
LEFT JOIN translations division_as ON division_as.place = one.division AND division_as.language = ?2
LEFT JOIN translations country_as ON country_as.place = one.country AND country_as.language = ?2
WHERE one.id = ?1
"""


class Match(NamedTuple):
    # The lower, the more important.
    id: int
    grade: int
    # The places that it lies in, the smaller first.
    outer: tuple[int, ...] = ()


class Lookup:
    def __init__(self, file: PlaceFile) -> None:
        self.file = file

    def place(self, id: int, language: str) -> Place:
        name, division, country, within, kind, *box = self.file.rows(_PLACE, id, language)[0]
        return Place(name, within or ", ".join(filter(None, (division, country))), kind, Box(*box))

    def exact(self, key: str) -> list[Match]:
        """The best first."""
        rows = self.file.rows(
            f"SELECT id, grade, division, country FROM names JOIN places ON id = place WHERE {_NAMES} AND key = ?", key
        )
        return sorted((Match(id, grade, tuple(filter(None, outer))) for id, grade, *outer in rows), key=best_first)

    def qualified(self, key: str, unfinished: bool = False) -> Iterator[tuple[str, Match]]:
        """Each name, with its place, that the key follows with places around it: `paris texas`, `paris tx usa`."""
        for name, rest in _cuts(key):
            if not (matches := self.exact(name)):
                continue
            around = self._called(rest, unfinished)
            pairs = [
                (divisions, self._called(country, unfinished))
                for division, country in _cuts(rest)
                if (divisions := self._called(division))
            ]
            for match in matches:
                in_both = len(match.outer) == 2 and any(match.outer[0] in a and match.outer[1] in b for a, b in pairs)
                if in_both or not around.isdisjoint(match.outer):
                    yield name, match

    def beginning(self, key: str, most: int) -> list[Match]:
        """The most important places with a name that begins so. Lesser names count only if there are too few."""
        found: list[Match] = []
        for grades in ("3, 4", "2", "1"):
            if len(found) < most:
                rows = self.file.rows(
                    f"SELECT place, max(grade) FROM names WHERE grade IN ({grades}) AND key > ? AND key < ? "
                    "GROUP BY place ORDER BY place LIMIT ?",
                    *(key, key + _AFTER_ALL, most),
                )
                found += [Match(*row) for row in rows]
        return found

    def near(self, key: str, most: int) -> list[Match]:
        """The places whose name is a slip or two away, the nearest first."""
        slips = min(len(key) // 3, 2) if len(key) > 3 else 0
        rows = self.file.rows(
            "SELECT keys FROM spellings WHERE length BETWEEN ? AND ?", len(key) - slips, len(key) + slips
        )
        found = [
            (distance, match)
            for (keys,) in rows
            for other, distance, _ in process.extract(
                key, keys.split("\n"), scorer=OSA.distance, score_cutoff=slips, limit=10 * most
            )
            for match in self.exact(other)
            if match.grade >= Grade.PROPER
        ]
        return [match for _, match in sorted(found, key=lambda one: (one[0], best_first(one[1])))]

    def _called(self, key: str, unfinished: bool = False) -> set[int]:
        last = key + _AFTER_ALL if unfinished else key
        rows = self.file.rows(f"SELECT place FROM names WHERE {_NAMES_AND_CODES} AND key BETWEEN ? AND ?", key, last)
        return {place for (place,) in rows}


def best_first(match: Match) -> tuple[bool, int]:
    return match.grade < Grade.PROPER, match.id


def _cuts(key: str) -> list[tuple[str, str]]:
    """Each way to cut the words in two, the longest beginning first."""
    return [(key[:at], key[at + 1 :]) for at in reversed(range(len(key))) if key[at] == " "]

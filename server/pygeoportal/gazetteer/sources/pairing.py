"""Pairing GeoNames' divisions, which have towns but no names, with ISO's, which have names and a point."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from pygeoportal.gazetteer.keys import key_of
from pygeoportal.gazetteer.sources.geonames import Town
from pygeoportal.gazetteer.sources.iso_divisions import IsoDivision

_VOTERS = 5
_CHIEF_TOWNS = 3
_LEAST_SCORE = 0.3
_FARTHEST_DEGREES = 6
# Where the two count very differently, they divide the country in different ways.
_MOST_SURPLUS = 1.35


def pair_divisions(towns: Sequence[Town], divisions: Mapping[str, IsoDivision]) -> dict[str, str]:
    """ISO's code by GeoNames' code, for one country's towns, the largest first."""
    count = len({town.division for town in towns})
    level = _level(divisions, count)
    if count < 2 or len(level) > _MOST_SURPLUS * count + 1:
        return {}
    pairs: dict[str, str] = {}
    for score, iso_code, geonames_code in sorted(_scores(towns, level), reverse=True):
        if score >= _LEAST_SCORE and geonames_code not in pairs and iso_code not in pairs.values():
            pairs[geonames_code] = iso_code
    return pairs


def _level(divisions: Mapping[str, IsoDivision], count: int) -> dict[str, IsoDivision]:
    """The largest divisions or the smallest, whichever are nearer in number."""
    parents = {division.parent for division in divisions.values()}
    largest = {code: division for code, division in divisions.items() if not division.parent}
    smallest = {code: division for code, division in divisions.items() if code not in parents}
    return min(largest, smallest, key=lambda level: abs(len(level) - count))


def _scores(towns: Sequence[Town], divisions: Mapping[str, IsoDivision]) -> Iterator[tuple[float, str, str]]:
    """The towns around ISO's point share one vote. A chief town of the division's name counts too, as does its code."""
    latitudes, longitudes = np.array([(town.latitude, town.longitude) for town in towns]).T
    by_chief_town, known_codes = _divisions_by_chief_town(towns), {town.division for town in towns}
    for code, division in divisions.items():
        if not division.middle:
            continue
        latitude, longitude = division.middle
        across = ((longitudes - longitude + 180) % 360 - 180) * np.cos(np.radians(latitude))
        distances = np.hypot(latitudes - latitude, across)
        voters = np.argsort(distances)[:_VOTERS]
        weights = 1 / (distances[voters] + 0.02) ** 2
        scores: dict[str, float] = defaultdict(float)
        if distances[voters[0]] < _FARTHEST_DEGREES:
            for voter, share in zip(voters, weights / weights.sum(), strict=True):
                scores[towns[voter].division] += share
        names = (division.name, *division.names_in("eng"))
        for other in {other for name in names for other in by_chief_town.get(key_of(name), ())}:
            scores[other] += 1
        if (letters := code.partition("-")[2]).isalpha() and letters in known_codes:
            scores[letters] += 2
        yield from ((score, code, other) for other, score in scores.items())


def _divisions_by_chief_town(towns: Sequence[Town]) -> dict[str, set[str]]:
    divisions: dict[str, set[str]] = defaultdict(set)
    seen: Counter[str] = Counter()
    for town in towns:
        seen[town.division] += 1
        if seen[town.division] <= _CHIEF_TOWNS:
            divisions[key_of(town.name)].add(town.division)
    return divisions

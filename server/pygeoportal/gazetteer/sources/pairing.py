"""Pairing GeoNames' divisions, which have towns but no names, with ISO's, which have names and a point."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from pygeoportal.gazetteer.keys import key_of
from pygeoportal.gazetteer.sources.geonames import Town
from pygeoportal.gazetteer.sources.iso_divisions import IsoDivision

_VOTERS = 5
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
    chief_towns = _chief_towns(towns)
    for code, division in divisions.items():
        if not division.middle:
            continue
        latitude, longitude = division.middle
        across = ((longitudes - longitude + 180) % 360 - 180) * np.cos(np.radians(latitude))
        distances = np.hypot(latitudes - latitude, across)
        voters = np.argsort(distances, kind="stable")[:_VOTERS]
        weights = 1 / (distances[voters] + 0.02) ** 2
        scores: dict[str, float] = dict.fromkeys(chief_towns, 0)
        if distances[voters[0]] < _FARTHEST_DEGREES:
            for voter, share in zip(voters, weights / weights.sum(), strict=True):
                scores[towns[voter].division] += share
        names = {key_of(name) for name in (division.name, *division.names_in("eng"))}
        for other, score in scores.items():
            if not names.isdisjoint(chief_towns[other]):
                score += 1
            if other.isalpha() and other == code.partition("-")[2]:
                score += 2
            if score:
                yield score, code, other


def _chief_towns(towns: Sequence[Town]) -> dict[str, set[str]]:
    names: dict[str, set[str]] = {}
    seen: Counter[str] = Counter()
    for town in towns:
        seen[town.division] += 1
        if seen[town.division] <= 3:
            names.setdefault(town.division, set()).add(key_of(town.name))
    return names

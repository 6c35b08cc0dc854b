"""Towns."""

import math
from collections.abc import Iterable, Iterator, Mapping

from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.keys import key_of
from pygeoportal.gazetteer.sources.cldr import zone_town_names
from pygeoportal.gazetteer.sources.geonames import Town
from pygeoportal.gazetteer.sources.tables import read_table, synonyms_in, translations_in
from pygeoportal.model.place.boxes import Box, wrap

# A capital, the largest town of a division, and a town in the far north may be smaller.
_LEAST_PEOPLE = 5_000
_FAR_NORTH = 60
_LEAST_FOR_OTHER_NAMES = 50_000
_LEAST_FOR_FAMOUS_CAPITAL = 100_000
_KILOMETRES_PER_DEGREE = 111.2


class Towns:
    def __init__(self) -> None:
        self._listed = {(row["country"], name): row for row in read_table("town_names") for name in _names(row)}

    def of(
        self, country: Entry, capital: str, divisions: Mapping[str, Entry], towns: Iterable[Town]
    ) -> Iterator[Entry]:
        """Given the largest first. Of two with one label, only the larger is kept."""
        labels, names, seats = set(), set(), set()
        namesakes = {key_of(division.name): division for division in divisions.values()}
        for town in towns:
            is_capital = town.name == capital
            if (
                town.population < _LEAST_PEOPLE
                and town.latitude < _FAR_NORTH
                and town.division in seats
                and not is_capital
            ):
                continue
            seats.add(town.division)
            key = key_of(town.name)
            division = divisions.get(town.division) or namesakes.get(key)
            # Without a division, a town's label would also be that of its larger namesakes.
            if (key, division) in labels or (key in names and division is None):
                continue
            entry = _entry(town, division, country)
            if key not in names:
                self._add_usual_names(entry, town, is_capital)
            labels.add((key, division))
            names.add(key)
            yield entry

    def _add_usual_names(self, entry: Entry, town: Town, is_capital: bool) -> None:
        if town.timezone.rpartition("/")[2].replace("_", " ") == town.name:
            entry.translations = zone_town_names(town.timezone)
        if row := self._listed.get((town.country, town.name)):
            entry.name, entry.synonyms = row["en"], synonyms_in(row)
            entry.translations |= translations_in(row)
        entry.famous = bool(row) or (is_capital and town.population >= _LEAST_FOR_FAMOUS_CAPITAL)


def _names(row: dict[str, str]) -> list[str]:
    return [*translations_in(row).values(), *synonyms_in(row)]


def _entry(town: Town, division: Entry | None, country: Entry) -> Entry:
    entry = Entry(town.name, "town", town_box(town), town.population, famous=False, division=division, country=country)
    if town.population >= _LEAST_FOR_OTHER_NAMES:
        # Capitals alone are an airport's code, and small letters alone a machine's transcription.
        entry.other_names = [name for name in town.other_names() if not (name.isupper() or name.islower())]
    return entry


def town_box(town: Town) -> Box:
    """From 2 km each way for a village, by 11 km for a million people, to 40 km."""
    up = min(2 + math.sqrt(town.population) / 110, 40) / _KILOMETRES_PER_DEGREE
    across = up / math.cos(math.radians(town.latitude))
    west, east = wrap(town.longitude - across), wrap(town.longitude + across)
    return Box(round(west, 3), round(town.latitude - up, 3), round(east, 3), round(town.latitude + up, 3))

"""States, provinces and regions."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from rapidfuzz import fuzz

from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.keys import key_of
from pygeoportal.gazetteer.languages import LANGUAGES
from pygeoportal.gazetteer.sources.extents import find_extent
from pygeoportal.gazetteer.sources.geonames import Country, Town
from pygeoportal.gazetteer.sources.iso_divisions import IsoDivision, division_translations, read_divisions
from pygeoportal.gazetteer.sources.land import Land
from pygeoportal.gazetteer.sources.pairing import pair_divisions
from pygeoportal.gazetteer.sources.tables import box_in, read_table, synonyms_in
from pygeoportal.model.place.boxes import Box

# Where the English names that are listed are mostly nicknames, or word-for-word translations.
_KEEP_OWN_NAMES = "AU BR CA FR GB IE IN JP MX NG NL NO NZ US ZA".split()
_TRANSCRIBED_TITLE = re.compile(r" (oblast|oblysy|kraj|okrug)")
_LEAST_LIKENESS = 62
# An empty land is as well known as one with this many people to the square degree.
_PEOPLE_PER_DEGREE = 50_000


class Divisions:
    def __init__(self, countries: Mapping[str, Country], towns: Sequence[Town], land: Land) -> None:
        self._countries, self._towns, self._land = countries, towns, land
        self._iso = read_divisions()
        self._corrections = {row["code"]: row for row in read_table("divisions")}

    def of(self, country: Entry, positions: Sequence[int]) -> dict[str, Entry]:
        """By GeoNames' code. `positions` are those of the country's towns."""
        groups: dict[str, list[int]] = defaultdict(list)
        placed = [at for at in positions if self._towns[at].division not in ("", "00")]
        for at in placed:
            groups[self._towns[at].division].append(at)
        divisions = self._iso.get(country.code, {})
        pairs = pair_divisions([self._towns[at] for at in placed], divisions)
        entries = {ours: self._entry(code, divisions[code], country, groups[ours]) for ours, code in pairs.items()}
        _tell_apart(entries.values())
        return entries

    def _entry(self, code: str, division: IsoDivision, country: Entry, positions: Sequence[int]) -> Entry:
        row = self._corrections.get(code, {})
        names = division_translations(code, self._countries[country.code].main_language)
        towns = [self._towns[at] for at in positions]
        name = row.get("en") or (division.name if country.code in _KEEP_OWN_NAMES else _english(division, names, towns))
        synonyms = [division.name, *synonyms_in(row)]
        box = box_in(row) or _extent([name, *synonyms], country, towns) or self._land.box_of(positions)
        area = box.width * (box.north - box.south) * math.cos(math.radians(box.centre[1]))
        importance = max(sum(town.population for town in towns), min(area * _PEOPLE_PER_DEGREE, 3e6))
        return Entry(
            name,
            "division",
            box,
            importance,
            famous=False,
            translations=names | {"en": name},
            synonyms=synonyms,
            other_names=division.names_in(),
            code=code.partition("-")[2],
            country=country,
        )


def _tell_apart(divisions: Iterable[Entry]) -> None:
    """A city and the region around it often have one name."""
    taken: set[tuple[str, str]] = set()
    for division in sorted(divisions, key=lambda division: division.box.width):
        if ("en", key_of(division.name)) in taken:
            division.synonyms = [division.name, *division.synonyms]
            division.name, division.translations = f"{division.name} Region", {}
        names = {language: division.translations.get(language, division.name) for language in LANGUAGES}
        keys = {name: key_of(name) for name in set(names.values())}
        division.translations = {
            language: name for language, name in names.items() if (language, keys[name]) not in taken
        }
        taken.update((language, keys[name]) for language, name in names.items())


def _english(division: IsoDivision, translations: Mapping[str, str], towns: Sequence[Town]) -> str:
    """An English name counts if it is like one in another language, as Tuscany is and a nickname is not."""
    chief_towns = {key_of(town.name) for town in towns[:3]}
    candidates = division.names_in("eng")
    for name in (division.name, *candidates):
        if key_of(name) in chief_towns:
            return name
    known = [key_of(name) for name in (division.name, *translations.values())]
    for name in candidates:
        if _TRANSCRIBED_TITLE.search(division.name):
            return name
        if max(fuzz.token_sort_ratio(key_of(name), other) for other in known) >= _LEAST_LIKENESS:
            return name
    return translations.get("en", division.name)


def _extent(names: Sequence[str], country: Entry, towns: Sequence[Town]) -> Box | None:
    extent = find_extent(f"{outer} {name}" for outer in country.synonyms for name in names)
    if extent is None or extent.reaches_offshore:
        return None
    inside = sum(
        extent.box.covers(Box(town.longitude, town.latitude, town.longitude, town.latitude)) for town in towns[:50]
    )
    # Not if the division has been redrawn since.
    return extent.box if inside >= 0.95 * len(towns[:50]) else None

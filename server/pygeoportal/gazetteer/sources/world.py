"""All the built-in places."""

from collections import defaultdict
from collections.abc import Iterable

from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.keys import key_of
from pygeoportal.gazetteer.labels import Kind, Label
from pygeoportal.gazetteer.sources.areas import area_entries
from pygeoportal.gazetteer.sources.countries import country_entries
from pygeoportal.gazetteer.sources.divisions import Divisions
from pygeoportal.gazetteer.sources.geonames import read_countries, read_towns
from pygeoportal.gazetteer.sources.label_points import COUNTRIES_WITH_STATES, Territories, area_labels, town_labels
from pygeoportal.gazetteer.sources.land import Land
from pygeoportal.gazetteer.sources.towns import Towns

# A town with this share of its division's importance is what their common name means: Madrid, but not Quebec.
_LEADING_SHARE = 0.1


def world_places() -> tuple[list[Entry], list[Label]]:
    facts, towns = read_countries(), read_towns()
    positions: dict[str, list[int]] = defaultdict(list)
    for at, town in enumerate(towns):
        positions[town.country].append(at)
    land = Land(towns)
    countries = country_entries(facts, positions, land)
    all_divisions, all_towns = Divisions(facts, towns, land), Towns()
    entries = [*area_entries(), *countries.values()]
    labels = list(area_labels(entries))
    of_countries, of_states = Territories(towns, ["countries"]), Territories(towns, ["countries", "states"])
    for code, country in countries.items():
        divisions = all_divisions.of(country, positions[code])
        entries += divisions.values()
        entries += all_towns.of(country, facts[code].capital, divisions, (towns[at] for at in positions[code]))
        if positions[code]:
            labels.append(of_countries.label(country, Kind.COUNTRY, positions[code]))
        if code in COUNTRIES_WITH_STATES:
            for key, state in divisions.items():
                own = [at for at in positions[code] if towns[at].division == key]
                labels.append(of_states.label(state, Kind.STATE, own))
    _put_towns_before_their_namesakes(entries)
    return entries, [*labels, *town_labels(towns, facts, entries)]


def _put_towns_before_their_namesakes(entries: Iterable[Entry]) -> None:
    for town in entries:
        division = town.division
        if not division or not _LEADING_SHARE * division.importance <= town.importance <= division.importance:
            continue
        if key_of(town.name) == key_of(division.name):
            division.importance = town.importance - 1

"""Places by their names."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice
from pathlib import Path

from pygeoportal import limits
from pygeoportal.gazetteer.common_words import ALSO_WORDS, ONLY_WORDS
from pygeoportal.gazetteer.files import operators_file, world_file
from pygeoportal.gazetteer.keys import key_of
from pygeoportal.gazetteer.labels import Labels
from pygeoportal.gazetteer.languages import best_language
from pygeoportal.gazetteer.lookup import Lookup, Match, best_first
from pygeoportal.gazetteer.pieces import PIECES
from pygeoportal.gazetteer.place import Place
from pygeoportal.gazetteer.prominence import Grade
from pygeoportal.model.place.boxes import Box
from pygeoportal.settings.places import PlacesSettings

CREDIT = (
    "Towns from GeoNames (geonames.org), CC BY 4.0. Boxes from the EPSG Dataset of IOGP and from GSHHG. "
    "Names from Unicode CLDR, iso-codes and iso3166-2."
)


class Gazetteer:
    """Touches no file until it is first used."""

    def __init__(self, data_folder: Path, settings: PlacesSettings) -> None:
        self._folder, self._settings = data_folder.absolute() / "places", settings

    def prepare(self) -> None:
        """Build what is missing or damaged now, rather than in the first search. Raises for a bad file of places."""
        for lookup in self._lookups:
            lookup.file.prepare()

    def close(self) -> None:
        for lookup in vars(self).get("_lookups", ()):
            lookup.file.close()

    def named(self, text: str, language: str = "en") -> list[Place]:
        """The places with this name or label in any language, best first."""
        return list(_distinct(self._named(_key(text), best_language([language]))))

    def search(self, text: str, limit: int = 10, language: str = "en") -> list[Place]:
        """The places of this name, then those that begin so, or failing both those that are spelt nearly so."""
        key, language = _key(text), best_language([language])
        if not key:
            return []
        named = self._named(key, language)
        # Derbent was once Cali, which matters less to someone who types that than California does.
        obscure = [place for place in named[1:] if place.kind == "town" and not key_of(place.label).startswith(key)]
        found = chain(
            (place for place in named if place not in obscure), self._beginning(key, limit, language), obscure
        )
        return list(islice(_distinct(found), limit)) or list(
            islice(_distinct(self._near(text, limit, language)), limit)
        )

    def prominent(self, text: str, language: str = "en") -> Place | None:
        """The place that these words mean when they stand among others in a search, if they mean any."""
        key, language = _key(text), best_language([language])
        *own, world = self._lookups
        for lookup in own:
            for match in lookup.exact(key):
                return replace(lookup.place(match.id, language), ambiguous=key in ALSO_WORDS or key in ONLY_WORDS)
        return _well_known(world, key, language) or _well_known_within(world, key, language)

    def pieces(self, place: Place) -> tuple[Box, ...]:
        """Boxes inside a place's own that keep closer to it, where there are any."""
        return self._pieces.get(place.box, ())

    @cached_property
    def labels(self) -> Labels:
        """The built-in places as a map names them."""
        return Labels(self._lookups[-1].file)

    @cached_property
    def _pieces(self) -> dict[Box, tuple[Box, ...]]:
        world = self._lookups[-1]
        return {world.place(world.exact(key_of(name))[0].id, "en").box: boxes for name, boxes in PIECES.items()}

    @cached_property
    def _lookups(self) -> list[Lookup]:
        own = [operators_file(self._folder, self._settings.files)] if self._settings.files else []
        return [Lookup(file) for file in (*own, world_file(self._folder))]

    def _named(self, key: str, language: str) -> list[Place]:
        found: list[Place] = []
        for lookup in self._lookups:
            within = sorted((match for _, match in lookup.qualified(key)), key=best_first)
            found += [lookup.place(match.id, language) for match in (*lookup.exact(key), *within)]
        if not found and key.startswith("the "):
            return self._named(key.removeprefix("the "), language)
        if key in ALSO_WORDS or key in ONLY_WORDS:
            found = [replace(place, ambiguous=True) for place in found]
        # A label must lead back to its place. Counting commas spares folding most of them.
        return sorted(found, key=lambda place: place.label.count(",") > key.count(" ") or key_of(place.label) != key)

    def _beginning(self, key: str, limit: int, language: str) -> Iterator[Place]:
        for lookup in self._lookups:
            places = [lookup.place(match.id, language) for match in lookup.beginning(key, 3 * limit)]
            # Someone who types "al" in English expects Alaska before Allemagne.
            yield from sorted(places, key=lambda place: not key_of(place.name).startswith(key))
            yield from (lookup.place(match.id, language) for _, match in lookup.qualified(key, unfinished=True))

    def _near(self, text: str, limit: int, language: str) -> Iterator[Place]:
        for lookup in self._lookups:
            yield from (lookup.place(match.id, language) for match in lookup.near(_key(text), limit))
        name, comma, _ = text.partition(",")
        if comma:
            yield from self.search(name, limit, language)


def _well_known(world: Lookup, key: str, language: str) -> Place | None:
    for match in world.exact(key):
        # The translation of a name that is only a word is only a word too: Rivers, Rivières.
        if match.outer and key_of(world.place(match.id, "en").name) in ONLY_WORDS:
            continue
        if match.grade >= Grade.LIKELY and key not in ONLY_WORDS:
            return replace(world.place(match.id, language), ambiguous=match.grade < Grade.CERTAIN or key in ALSO_WORDS)
        if language != "en" and _is_own_name(world, match, key, language):
            return replace(world.place(match.id, language), ambiguous=key in ONLY_WORDS)
    return None


def _is_own_name(world: Lookup, match: Match, key: str, language: str) -> bool:
    """Whether the key is what this language, unlike English, calls a country or something larger: Island, Tyskland."""
    if match.outer:
        return False
    return key_of(world.place(match.id, language).name) == key != key_of(world.place(match.id, "en").name)


def _well_known_within(world: Lookup, key: str, language: str) -> Place | None:
    """Paris Texas, since Paris is well known; but not Forest Virginia, nor Paris IN."""
    for name, match in sorted(world.qualified(key), key=lambda found: best_first(found[1])):
        rest = key[len(name) + 1 :]
        if match.grade < Grade.PROPER or not _well_known(world, name, language):
            continue
        if _well_known(world, rest, language) or _well_known_within(world, rest, language):
            return replace(world.place(match.id, language), ambiguous=name in ALSO_WORDS)
    return None


def _distinct(places: Iterable[Place]) -> Iterator[Place]:
    """One for each label, so that an operator's place hides the one that it corrects."""
    seen = set()
    for place in places:
        if place.label not in seen:
            seen.add(place.label)
            yield place


def _key(text: str) -> str:
    return key_of(text) if len(text) <= limits.PLACE_CHARACTERS else ""

"""Countries and territories."""

from collections.abc import Mapping, Sequence

from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.sources.cldr import territory_names
from pygeoportal.gazetteer.sources.extents import find_extent
from pygeoportal.gazetteer.sources.geonames import Country
from pygeoportal.gazetteer.sources.land import Land
from pygeoportal.gazetteer.sources.tables import box_in, read_table, synonyms_in
from pygeoportal.model.place.boxes import Box

# Even a small country goes before a large state or town of its name: Georgia, Monaco.
_LEAST_IMPORTANCE = 2e7
_CONTINENT = "AQ"


def country_entries(
    countries: Mapping[str, Country], towns: Mapping[str, Sequence[int]], land: Land
) -> dict[str, Entry]:
    """By ISO code. `towns` has the positions of each country's towns."""
    corrections = {row["code"]: row for row in read_table("countries")}
    entries = {}
    for code, country in countries.items():
        row, names = corrections.get(code, {}), territory_names(code)
        # Babel has no name for a country that has ceased to be.
        if "en" not in names or code == _CONTINENT:
            continue
        synonyms = [names["en"], country.name, *synonyms_in(row)]
        names["en"] = row.get("en") or names["en"]
        if box := box_in(row) or _box(synonyms, towns.get(code, ()), land):
            importance = _LEAST_IMPORTANCE + country.population
            entries[code] = Entry(
                names["en"], "country", box, importance, translations=names, synonyms=synonyms, code=code
            )
    return entries


def _box(names: Sequence[str], towns: Sequence[int], land: Land) -> Box | None:
    extent = find_extent(names)
    if extent is None:
        return land.box_of(towns) if towns else None
    return land.without_sea(extent.box, towns) if extent.reaches_offshore else extent.box

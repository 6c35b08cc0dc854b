"""Continents, oceans, seas and regions."""

from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.sources.cldr import territory_names
from pygeoportal.gazetteer.sources.tables import Row, box_in, read_table, synonyms_in, translations_in
from pygeoportal.model.place.boxes import WORLD

_IMPORTANCE = {"continent": 5e9, "ocean": 4e9, "sea": 4e7, "region": 3e7}


def area_entries() -> list[Entry]:
    return [_entry(row) for table in ("lands", "waters") for row in read_table(table)]


def _entry(row: Row) -> Entry:
    # Where Babel has the names, the table holds only its code for the area.
    names = territory_names(row["en"]) or translations_in(row)
    kind = row["kind"]
    return Entry(
        names["en"], kind, box_in(row) or WORLD, _IMPORTANCE[kind], translations=names, synonyms=synonyms_in(row)
    )

"""The project's own tables, in `lists/`, of what no package has."""

import csv
from pathlib import Path

from pygeoportal.gazetteer.languages import LANGUAGES
from pygeoportal.model.place.boxes import Box

Row = dict[str, str]


def read_table(name: str) -> list[Row]:
    with (Path(__file__).parent / "lists" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def box_in(row: Row) -> Box | None:
    return Box(*(float(row[side]) for side in Box._fields)) if row.get("west") else None


def translations_in(row: Row) -> dict[str, str]:
    return {language: row[language] for language in LANGUAGES if row.get(language)}


def synonyms_in(row: Row) -> list[str]:
    return list(filter(None, row.get("synonyms", "").split("|")))

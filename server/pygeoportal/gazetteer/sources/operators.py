"""The operator's files of places."""

import csv
import io
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import shapely

from pygeoportal import limits
from pygeoportal.errors import ConfigurationError, quoted
from pygeoportal.gazetteer.entry import Entry
from pygeoportal.gazetteer.keys import key_of
from pygeoportal.gazetteer.languages import LANGUAGES
from pygeoportal.model.place.boxes import Box, enclosing, query_box
from pygeoportal.model.text.encoding import decode
from pygeoportal.model.text.strings import clean

# Where it is in its file, and its values by their names.
Row = tuple[str, Mapping[str, Any]]


def operators_entries(paths: Sequence[Path]) -> list[Entry]:
    """Raises ConfigurationError, naming the file, the row and the cause."""
    entries: list[Entry] = []
    first_seen: dict[str, str] = {}
    for path in paths:
        where = str(path)
        try:
            for position, values in _rows(path):
                where = f"{path}, {position}"
                entries.append(entry := _entry(values, importance=-len(entries)))
                label = key_of(f"{entry.name} {entry.within}")
                if label in first_seen:
                    raise ValueError(
                        f"{quoted(entry.name)} is also in {first_seen[label]}; tell them apart by `within`"
                    )
                first_seen[label] = where
        except OSError as error:
            raise ConfigurationError(f"places.files: {path} cannot be read: {error.strerror}") from error
        except ValueError as error:
            raise ConfigurationError(f"places.files: {where}: {error}") from error
    return entries


def _rows(path: Path) -> list[Row]:
    readers = {".csv": _csv_rows, ".geojson": _features, ".json": _features}
    if path.suffix.lower() not in readers:
        raise ValueError("the file's name must end in .csv, .geojson or .json")
    return list(readers[path.suffix.lower()](decode(path.read_bytes())[0]))


def _csv_rows(text: str) -> Iterator[Row]:
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        columns = [name.strip().lower() for name in next(reader, [])]
        if missing := [name for name in ("name", *Box._fields) if name not in columns]:
            raise ValueError(f"the first row must name the columns, and lacks {', '.join(missing)}")
        for cells in reader:
            if any(cells[len(columns) :]):
                raise ValueError(f"row {reader.line_num} has more cells than there are columns")
            if any(map(str.strip, cells)):
                yield f"row {reader.line_num}", dict(zip(columns, cells, strict=False))
    except csv.Error as error:
        raise ValueError(f"row {reader.line_num} is not CSV: {error}") from error


def _features(text: str) -> Iterator[Row]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is not JSON: {error}") from error
    kind = document.get("type") if isinstance(document, dict) else None
    features = document.get("features") if kind == "FeatureCollection" else [document] if kind == "Feature" else None
    if not isinstance(features, list):
        raise ValueError("it is no GeoJSON Feature or FeatureCollection")
    for number, feature in enumerate(features, 1):
        properties = feature.get("properties") if isinstance(feature, dict) else None
        if not isinstance(properties, dict):
            raise ValueError(f"feature {number} has no properties, and so no name")
        yield f"feature {number}", {key.lower(): value for key, value in properties.items()} | {"": feature}


def _entry(values: Mapping[str, Any], importance: int) -> Entry:
    name, within, kind = (_words(values.get(key), key) for key in ("name", "within", "kind"))
    if not key_of(name):
        raise ValueError("it has no name")
    listed = values.get("other_names") or []
    others = [_words(one, "other_names") for one in (listed if isinstance(listed, list) else str(listed).split("|"))]
    named = {language: _words(values.get(f"name_{language}"), f"name_{language}") for language in LANGUAGES}
    translations = {language: translated for language, translated in named.items() if translated}
    labels = [f"{one} {within}" for one in (name, *others, *translations.values()) if one and within]
    box = (
        _feature_box(values[""])
        if isinstance(values.get(""), dict)
        else _box([values.get(side) for side in Box._fields])
    )
    return Entry(
        name, kind or "place", box, importance, translations=translations, synonyms=others + labels, within=within
    )


def _words(value: object, key: str) -> str:
    if not isinstance(value, str | int | None):
        raise ValueError(f"{key} must be text, not {quoted(value)}")
    # A name and what it lies within, together, must not be too long to look up.
    if len(text := clean("" if value is None else str(value))) >= limits.PLACE_CHARACTERS // 2:
        raise ValueError(f"{key} must have fewer than {limits.PLACE_CHARACTERS // 2} characters")
    return text.encode(errors="replace").decode()


def _feature_box(feature: Mapping[str, Any]) -> Box:
    bbox = feature.get("bbox")
    if isinstance(bbox, list) and len(bbox) in (4, 6):
        # The third and sixth of six are heights.
        return _box(bbox if len(bbox) == 4 else [*bbox[:2], *bbox[3:5]])
    if not feature.get("geometry"):
        raise ValueError("it has no geometry")
    try:
        parts = shapely.get_parts(shapely.from_geojson(json.dumps(feature["geometry"])))
    except shapely.errors.ShapelyError as error:
        raise ValueError(f"its geometry cannot be read: {error}") from error
    if box := enclosing(_box(part.bounds) for part in parts if not part.is_empty):
        return box
    raise ValueError("its geometry is empty")


def _box(values: Sequence[Any]) -> Box:
    return query_box([_degrees(side, value) for side, value in zip(Box._fields, values, strict=True)])


def _degrees(side: str, value: object) -> float:
    try:
        degrees = float(str(value).replace(",", "."))
    except ValueError:
        raise ValueError(f"{side} must be a number, not {quoted(value or '')}") from None
    if not abs(degrees) <= (360 if side in ("west", "east") else 90):
        raise ValueError(f"{side} must be in degrees of WGS 84, not {quoted(value)}")
    return degrees

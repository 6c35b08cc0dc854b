"""The few values of a record that a list of results shows."""

from typing import Any

from pygeoportal.model.entry import Entry
from pygeoportal.web import context


def outline(entry: Entry) -> dict[str, Any]:
    record = entry.record
    return {
        "id": entry.id,
        "title": record.title,
        "abstract": record.abstract,
        "keywords": record.keywords,
        "boxes": record.footprint.all_boxes(),
        "url": context.record_url(entry.id),
    }

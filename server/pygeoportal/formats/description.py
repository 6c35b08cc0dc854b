"""An entry as JSON, for `inspect` and for /records."""

from collections.abc import Collection
from typing import Any

from msgspec.structs import asdict

from pygeoportal.model.entry import Entry
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.query.fields import FIELDS, OGC_RECORD, TEXT, interval_bound, shown_values


def describe(entry: Entry, in_output: list[Notice] | None, without: Collection[str] = ()) -> dict[str, Any]:
    """`in_output` are the writers' warnings. With None for those, no warnings at all are shown."""
    record, period = entry.record, entry.record.period
    fields = [field for field in FIELDS if field not in (TEXT, *OGC_RECORD) and field.name not in without]
    fields += [interval_bound(upper, n) for n in range(len(period.intervals) + 1) for upper in (False, True)]
    description = {
        "id": entry.id,
        "format": record.format or "sysmeta",
        "title": record.title,
        "abstract": record.abstract,
        "doi": entry.doi or None,
        "licence": record.licence and {name: getattr(record.licence, name) for name in ("name", "url", "spdx")},
        "keywords": record.keywords,
        "boxes": record.footprint.all_boxes(),
        "shapes": record.footprint.shapes,
        "timeperiod": {
            "intervals": [["now" if end is None else end for end in (i.lower, i.upper)] for i in period.intervals],
            "meta": period.meta,
        },
        "people": [asdict(party) for party in record.parties],
        "links": [asdict(link) for link in record.links],
        "attributes": [asdict(attribute) for attribute in record.attributes],
        "funding": [asdict(funding) for funding in record.funding],
        "related": [asdict(relation) for relation in record.related],
        "translations": [asdict(translation) for translation in record.translations],
        "fields": shown_values(entry, fields),
    }
    if in_output is None:
        return description
    notices = record.warnings + in_output
    return description | {
        "warnings": [notice.message for notice in notices if notice.kind is not Concern.MENDED_OUTPUT],
        "mended": [notice.message for notice in notices if notice.kind is Concern.MENDED_OUTPUT],
    }

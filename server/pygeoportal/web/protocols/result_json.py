"""Results as JSON: the few values of a record that a list shows, and facet summaries."""

from typing import Any

from pygeoportal.model.entry import Entry
from pygeoportal.query.facet_paths import write_path
from pygeoportal.search.summaries import Category, Dimension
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


def dimension_json(dimension: Dimension) -> dict[str, Any]:
    def category_json(one: Category) -> dict[str, Any]:
        shown = {"value": one.value, "label": one.label, "count": one.count}
        below = list(map(category_json, one.children))
        return {**shown, "facet.q": write_path(dimension.name, one.path), "categories": below}

    categories = list(map(category_json, dimension.categories))
    return {"name": dimension.name, "label": dimension.label, "categories": categories}

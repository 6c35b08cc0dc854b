"""Facet summaries as JSON."""

from typing import Any

from pygeoportal.catalog.summaries import Category, Dimension
from pygeoportal.query.facet_paths import write_path


def dimension_json(dimension: Dimension) -> dict[str, Any]:
    def category_json(one: Category) -> dict[str, Any]:
        shown = {"value": one.value, "label": one.label, "count": one.count}
        below = list(map(category_json, one.children))
        return {**shown, "facet.q": write_path(dimension.name, one.path), "categories": below}

    categories = list(map(category_json, dimension.categories))
    return {"name": dimension.name, "label": dimension.label, "categories": categories}

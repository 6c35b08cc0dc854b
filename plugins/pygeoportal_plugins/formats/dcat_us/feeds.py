"""Finding the data sets in a feed."""

from typing import Any

from pygeoportal.plugin.data import as_list, objects_at, text_at, texts_at

SCHEMA = "https://project-open-data.cio.gov/v1.1/schema"
OLD_SCHEMA = "https://project-open-data.cio.gov/schema"
HUB_KEY = "dcat:dataset"
_GLANCE = 20


def datasets_in(data: Any) -> list[Any] | None:
    """None unless this is a catalogue, an array of data sets or a single one."""
    if isinstance(data, list):
        return data if any(map(_is_dataset, data[:_GLANCE])) else None
    if not isinstance(data, dict):
        return None
    if HUB_KEY in data:
        return as_list(data[HUB_KEY]) if _is_hub_feed(data) else None
    if "dataset" in data:
        found = as_list(data["dataset"])
        is_ours = _names_schema(data) or ("@context" not in data and any(map(_is_dataset, found[:_GLANCE])))
        return found if is_ours else None
    return [data] if _is_dataset(data) else None


def schema_of(data: Any) -> str:
    return OLD_SCHEMA if isinstance(data, list) or data.get("conformsTo") == OLD_SCHEMA else SCHEMA


def feed_of_one(data: Any, dataset: dict[str, Any]) -> dict[str, Any]:
    """A feed of the same kind that holds only this data set."""
    return (
        {HUB_KEY: [dataset]}
        if isinstance(data, dict) and HUB_KEY in data
        else {
            "conformsTo": schema_of(data),
            "dataset": [dataset],
        }
    )


def without_prefixes(value: Any) -> Any:
    """Hub's `dct:title` is DCAT-US's `title`, and its `{"@id": x}` and `{"@value": x}` are x."""
    if isinstance(value, list):
        return list(map(without_prefixes, value))
    if not isinstance(value, dict):
        return value
    if "@value" in value or set(value) == {"@id"}:
        return value.get("@value", value.get("@id"))
    return {key.rpartition(":")[2].replace("Url", "URL"): without_prefixes(inner) for key, inner in value.items()}


def _names_schema(data: dict[str, Any]) -> bool:
    named = (text for key in ("conformsTo", "@context", "describedBy") for text in texts_at(data, key))
    return any("project-open-data" in text or "dcat-us" in text for text in named)


def _is_dataset(value: Any) -> bool:
    if not isinstance(value, dict) or ("@context" in value and not _names_schema(value)):
        return False
    if not ("title" in value or "identifier" in value):
        return False
    is_typed = value.get("@type") == "dcat:Dataset"
    has_files = any("accessURL" in one or "downloadURL" in one for one in objects_at(value, "distribution"))
    return is_typed or has_files or "bureauCode" in value or ("accessLevel" in value and "publisher" in value)


def _is_hub_feed(data: dict[str, Any]) -> bool:
    """Hub's feeds look like JSON-LD, but misspell DCAT's terms and give texts where it has resources."""
    first = objects_at(as_list(data[HUB_KEY])[:_GLANCE])
    if "@context" not in data or texts_at(data, "@context", "ftype"):
        return True
    return any(
        "arcgis.com/" in text_at(one, "dct:identifier") or texts_at(one, "dcat:distribution", "dcat:accessUrl")
        for one in first
    )

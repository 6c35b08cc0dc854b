"""STAC 0.8 to 1.1: single objects, lists and pages of them, and static catalogues."""

import re
from collections.abc import Iterable

from pygeoportal.plugin import Document, Draft, Format, NoRecordError, Part, Service
from pygeoportal.plugin.data import objects_at, text_at, texts_at
from pygeoportal_plugins.formats.stac import coverage, details, links, objects, tree
from pygeoportal_plugins.formats.stac.objects import Json, zoned

_MARKDOWN_LINK = re.compile(r"!?\[([^\[\]\n]*)\]\((https?://[^\s()\[\]]+)\)")
_MARKDOWN_MARKS = re.compile(r"^#{1,6} +|\*\*|`", re.M)


class Stac(Format):
    title = "STAC"
    syntaxes = ("json",)
    suffixes = (".json", ".geojson", ".ndjson", ".jsonl")
    signs = ('"stac_version"',)

    def accepts(self, document: Document) -> bool:
        if b"stac_version" not in document.content and "stac_version" not in document.text:
            return False
        values = objects.members(document.data)
        if values is None:
            return objects.is_object(document.data)
        return any(map(objects.is_object, values)) if values else "stac_version" in document.fields

    def split(self, document: Document) -> Iterable[Part] | None:
        if (values := objects.members(document.data)) is not None:
            if not values:
                raise NoRecordError("it is a STAC list with nothing in it")
            return tree.listed_parts(values)
        return tree.tree_parts(document, document.path) if document.path and tree.linked_files(document) else None

    def read(self, document: Document, draft: Draft) -> None:
        value = document.fields
        properties = objects.properties_of(value)
        holders = [properties, *objects_at(value, "summaries")]
        _read_kind(value, draft)
        _read_texts(properties, draft)
        _read_dates(properties, draft)
        coverage.read_place(value, draft)
        coverage.read_time(value, draft)
        details.read_citation(properties, draft)
        details.read_parties(properties, draft)
        details.read_subjects(holders, draft)
        details.read_content(value, holders, draft)
        links.read_assets(value, draft)
        links.read_links(value, draft)


def _read_kind(value: Json, draft: Draft) -> None:
    record = draft.record
    record.id = text_at(value, "id")
    if objects.is_item(value):
        record.format_id, record.type = "application/geo+json", "dataset"
        record.is_item, record.parent_id = True, objects.collection_of(value)
    elif "conformsTo" in value:
        record.format_id, record.type, record.service = "application/json", "service", Service("STAC API")
    else:
        is_catalog = value.get("type") == "Catalog" or "extent" not in value
        record.format_id, record.type = "application/json", "collection" if is_catalog else "series"
    # Our own Collections say what they were made from.
    record.type = text_at(value, "resourceType") or record.type


def _read_texts(properties: Json, draft: Draft) -> None:
    record = draft.record
    # A title is optional, and STAC's clients show the identifier in its place.
    record.title = text_at(properties, "title") or record.id
    record.abstract = _MARKDOWN_MARKS.sub("", _MARKDOWN_LINK.sub(_plain_link, text_at(properties, "description")))
    record.alternative_titles += texts_at(properties, "alternativeTitles")
    record.purpose = text_at(properties, "purpose")
    record.lineage = text_at(properties, "processing:lineage") or text_at(properties, "lineage")
    record.edition = text_at(properties, "version")
    record.language = text_at(properties, "language", "code")
    record.rights += texts_at(properties, "rights")
    for one in objects_at(properties, "translations"):
        texts = {name: text_at(one, name) for name in ("title", "abstract", "purpose", "lineage")}
        draft.add_translation(text_at(one, "language"), **texts)
    draft.set_status("deprecated" if properties.get("deprecated") is True else text_at(properties, "resourceStatus"))


def _plain_link(match: re.Match[str]) -> str:
    return match[2] if match[1] in match[2] else f"{match[1]} ({match[2]})"


def _read_dates(properties: Json, draft: Draft) -> None:
    created, published, updated = (zoned(properties.get(key)) for key in ("created", "published", "updated"))
    if created:
        draft.add_date("created", created)
    if published:
        draft.add_date("issued", published)
    if expires := zoned(properties.get("expires")):
        draft.add_date("other", expires, "expiry")
    if updated or created:
        draft.set_modified(updated or created)

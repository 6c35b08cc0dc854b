"""Finding the packages in an answer of the API, or in a dump."""

from collections.abc import Iterator
from typing import Any

from pygeoportal.plugin import Document, DocumentError, Draft, Format, NoRecordError, Part
from pygeoportal.plugin.data import as_list, text_at, to_json
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.ckan.description import describe
from pygeoportal_plugins.formats.ckan.package import Package

_OWN_KEYS = frozenset(
    "notes notes_translated title_translated license_id license_title owner_org metadata_created metadata_modified "
    "num_resources num_tags isopen creator_user_id author_email maintainer_email".split()
)
# Extensions keep these in packages too.
NO_DATA_SETS = ("harvest", "showcase")
_GLANCE = 20


class Ckan(Format):
    title = "CKAN"
    syntaxes = ("json",)
    suffixes = (".json", ".jsonl")
    signs = ('"owner_org"', '"license_id"', '"num_resources"', "help_show?name=package_")

    def accepts(self, document: Document) -> bool:
        return _is_answer(document.fields) or any(map(_is_package, _items(document.data)[:_GLANCE]))

    def split(self, document: Document) -> Iterator[Part] | None:
        if document.fields.get("success") is False:
            message = text_at(document.fields, "error", "message") or text_at(document.fields, "error", "__type")
            raise DocumentError(f"it is an error from CKAN: {quoted(message)}")
        result = _result(document.data)
        if _is_package(result):
            return None
        items = _items(document.data)
        if not any(map(_is_package, items)):
            raise NoRecordError(f"it is an answer from CKAN with {_contents(items)}")
        total = result.get("count") if isinstance(result, dict) else None
        is_page = isinstance(total, int) and total > len(items)
        return _parts(items, (f"the file is one page, with {len(items):,} of {total:,} data sets",) if is_page else ())

    def read(self, document: Document, draft: Draft) -> None:
        package = _result(document.data)
        if not _is_package(package):
            raise DocumentError("it is not one CKAN package")
        if (kind := text_at(package, "type")) in NO_DATA_SETS:
            raise NoRecordError(f"it is a CKAN package of the type {quoted(kind)}, which is no data set")
        describe(Package(package), draft)


def _is_answer(fields: dict[str, Any]) -> bool:
    return isinstance(fields.get("success"), bool) and "help_show" in text_at(fields, "help")


def _is_package(value: Any) -> bool:
    if not isinstance(value, dict) or "package_id" in value or value.keys().isdisjoint(("name", "title", "id")):
        return False
    return len(_OWN_KEYS.intersection(value)) + isinstance(value.get("resources"), list) >= 2


def _result(data: Any) -> Any:
    return data["result"] if isinstance(data, dict) and "result" in data and not _is_package(data) else data


def _items(data: Any) -> list[Any]:
    """Of one answer or package, or of a list of them, as when pages were saved one after another."""
    items = []
    for result in map(_result, as_list(data)):
        is_listing = isinstance(result, dict) and not _is_package(result)
        items += as_list(result.get("results", result.get("packages", result)) if is_listing else result)
    return items


def _contents(items: list[Any]) -> str:
    if items and isinstance(items[0], str):
        return "only names; package_search gives the data sets themselves"
    if items and isinstance(items[0], dict) and ("package_id" in items[0] or {"url", "format"} <= items[0].keys()):
        return "a resource, which is a file or a service of a data set; package_show gives the data set"
    return "no data sets"


def _parts(items: list[Any], warnings: tuple[str, ...]) -> Iterator[Part]:
    for number, item in enumerate(items, 1):
        if _is_package(item):
            yield Part(text_at(item, "id") or text_at(item, "name") or text_at(item, "title"), to_json(item), warnings)
            warnings = ()
        else:
            yield Part(str(number), DocumentError(f"{quoted(item)} is no CKAN package"))

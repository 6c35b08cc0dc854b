"""Static catalogues: the files that one leads to by its relative child and item links."""

import os
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from pygeoportal.plugin import Document, DocumentError, Part
from pygeoportal.plugin.data import objects_at, text_at, to_json
from pygeoportal.plugin.text import distinct, quoted
from pygeoportal_plugins.formats.stac.objects import is_absolute, is_item, is_object, members, relation_of


def listed_parts(values: list[Any]) -> Iterator[Part]:
    for number, value in enumerate(values, 1):
        label = text_at(value, "id") or str(number)
        yield Part(label, to_json(value) if is_object(value) else DocumentError("it is no STAC Item or Collection"))


def linked_files(document: Document) -> list[str]:
    links = [] if is_item(document.fields) else objects_at(document.fields, "links")
    hrefs = (text_at(link, "href").replace("\\", "/") for link in links if relation_of(link) in ("child", "item"))
    return distinct(href for href in hrefs if not (is_absolute(href) or href.startswith("/")))


def tree_parts(root: Document, path: Path) -> Iterator[Part]:
    """Each file once, and with its bytes unchanged, so that it is the same record when it is loaded by itself."""
    seen, pending = {os.path.realpath(path)}, deque([""])
    while pending:
        relative = pending.popleft()
        try:
            document = root.neighbour(relative) if relative else root
        except DocumentError as error:
            yield Part(relative, error)
            continue
        if values := members(document.data):
            yield from listed_parts(values)
            continue
        if not is_object(document.data):
            yield Part(relative, DocumentError("the linked file is not STAC"))
            continue
        missing = []
        for href in linked_files(document):
            if not (found := _existing(root, os.path.dirname(relative), href)):
                missing.append(href)
            elif (real := os.path.realpath(path.parent / found)) not in seen:
                seen.add(real)
                pending.append(found)
        label = relative and (text_at(document.data, "id") or relative)
        yield Part(label, document.content, (_missing_files(missing),) if missing else ())


def _existing(root: Document, folder: str, href: str) -> str:
    """Its path from the root's folder. Some tools escape a file's name in a link, and some do not."""
    paths = (os.path.normpath(os.path.join(folder, name)) for name in (href, unquote(href)))
    return next((path for path in paths if root.has_neighbour(path)), "")


def _missing_files(hrefs: list[str]) -> str:
    others = f" and {len(hrefs) - 1:,} more" if len(hrefs) > 1 else ""
    return f"linked files were not found, and so not loaded: {quoted(hrefs[0])}{others}"

"""From the content of a file to its submissions, or to the reason that it has none."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from msgspec import Struct

from pygeoportal.errors import DocumentError, NoRecordError
from pygeoportal.formats.reader import Parsed, Reader
from pygeoportal.loading.contents import Content
from pygeoportal.model.notices import Notice
from pygeoportal.model.record import Record
from pygeoportal.store.submission import Submission

# In bytes. A parsed document takes several times its size.
_LARGEST_TOGETHER = 100_000
# In a folder, a file with any other ending may be there for another purpose.
_ALWAYS_MEANT = (".xml", ".gpkg", ".shp", ".geojson")


class Result(Struct, frozen=True):
    """What became of one document. `outcome` is an Outcome, or `refused`, `clash` or `skipped`."""

    name: str
    outcome: str
    id: str = ""
    cause: str = ""
    private: bool = False
    warnings: list[Notice] = []


Read = tuple[str, Submission] | Result


def read_together(reader: Reader, contents: Sequence[Content]) -> list[Read]:
    """Like `read_content` for each, but plain documents go through each stage together.

    That keeps the stage's code in the processor's caches. Any other document, or a bad one, is read alone.
    """
    parsed: dict[int, Parsed] = {}
    records: dict[int, Record] = {}
    for number, content in enumerate(contents):
        if content.data.startswith(b"<") and len(content.data) <= _LARGEST_TOGETHER and not content.companion:
            with suppress(DocumentError):
                parsed[number] = reader.parse(content.data, content.origin)
    for number, one in parsed.items():
        with suppress(DocumentError):
            if reader.is_one_record(one):
                records[number] = reader.record(one)
    parsed.clear()
    reads: list[Read] = []
    for number, content in enumerate(contents):
        if number in records:
            reads.append((content.name, reader.submission(records[number], content.data, content.origin)))
        else:
            reads += read_content(reader, content)
    return reads


def read_content(reader: Reader, content: Content) -> list[Read]:
    if content.skipped:
        return [Result(content.name, "skipped")]
    try:
        if content.companion:
            return [(content.name, _read_pair(reader, content, content.companion))]
        parts = reader.parts(
            content.read(), content.origin, Path(content.name) if content.is_local else None, content.is_partial
        )
    except DocumentError as error:
        if isinstance(error, NoRecordError) and content.is_found and not content.name.lower().endswith(_ALWAYS_MEANT):
            return [Result(content.name, "skipped", cause=str(error))]
        parts = [("", error)]
    named = [(f"{content.name} (record {label})" if label else content.name, part) for label, part in parts]
    return [
        Result(name, "refused", cause=str(part)) if isinstance(part, DocumentError) else (name, part)
        for name, part in named
    ]


def size_of(read: Read) -> int:
    return 0 if isinstance(read, Result) else read[1].size


def _read_pair(reader: Reader, document: Content, companion: Content) -> Submission:
    try:
        system = reader.system_metadata(companion.read(), companion.origin)
    except DocumentError as error:
        # Without its rules, the document might be published by mistake.
        raise DocumentError(f"its system metadata {companion.name} cannot be read: {error}") from error
    return reader.described(document.read(), document.origin, system)

"""From the content of a file to its submissions, or to the reason that it has none."""

from collections.abc import Sequence
from contextlib import suppress

from msgspec import Struct
from msgspec.structs import replace

from pygeoportal.errors import DocumentError, NoRecordError
from pygeoportal.formats import neighbours
from pygeoportal.formats.reader import Parsed, Reader
from pygeoportal.loading.contents import Content
from pygeoportal.loading.sidecars import as_sidecar, bundled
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


class Reading(Struct, frozen=True, array_like=True):
    """What was read from the input at some place in a load, and the other files that were looked for."""

    place: int
    reads: list[Read]
    neighbours: Sequence[str] = ()
    # Whether the same files may give something else next time.
    may_differ: bool = False


def read_alone(reader: Reader, content: Content) -> Reading:
    with neighbours.noting() as paths:
        reads = read_content(reader, content)
    files = [one for one in (content, content.companion, *content.sidecars) if one]
    is_refused = any(isinstance(read, Result) and read.outcome == "refused" for read in reads)
    # A data file may be refused for want of time, memory or a library.
    is_plain = content.name.lower().endswith((".xml", ".json")) and not paths
    return Reading(content.place, reads, paths, any(one.flaw for one in files) or (is_refused and not is_plain))


def read_together(reader: Reader, contents: Sequence[Content]) -> list[Reading]:
    """Like `read_alone` for each, but plain documents go through each stage together.

    That keeps the stage's code in the processor's caches. Any other document, or a bad one, is read alone.
    """
    parsed: dict[int, Parsed] = {}
    records: dict[int, Record] = {}
    for number, content in enumerate(contents):
        if (
            content.data.startswith(b"<")
            and len(content.data) <= _LARGEST_TOGETHER
            and not (content.companion or content.sidecars)
        ):
            with suppress(DocumentError):
                parsed[number] = reader.parse(content.data, content.origin)
    for number, one in parsed.items():
        with suppress(DocumentError):
            if reader.is_one_record(one):
                records[number] = reader.record(one)
    parsed.clear()
    return [
        Reading(content.place, [(content.name, reader.submission(records[number], content.data, content.origin))])
        if number in records
        else read_alone(reader, content)
        for number, content in enumerate(contents)
    ]


def read_content(reader: Reader, content: Content) -> list[Read]:
    if content.skipped:
        return [Result(content.name, "skipped")]
    if content.sidecars:
        return _read_with_sidecars(reader, content)
    try:
        if content.companion:
            return [(content.name, _read_pair(reader, content, content.companion))]
        parts = reader.parts(content.read(), content.origin, content.local_path, content.is_partial, duplicates=True)
    except DocumentError as error:
        if isinstance(error, NoRecordError) and content.is_found and not content.name.lower().endswith(_ALWAYS_MEANT):
            return [Result(content.name, "skipped", cause=str(error))]
        parts = [("", error)]
    named = [(f"{content.name} (record {label})" if label else content.name, part) for label, part in parts]
    return [
        Result(name, "refused", cause=str(part)) if isinstance(part, DocumentError) else (name, part)
        for name, part in named
    ]


def size_of(reading: Reading) -> int:
    return sum(read[1].size for read in reading.reads if not isinstance(read, Result))


def _read_with_sidecars(reader: Reader, content: Content) -> list[Read]:
    """Where the data give no record, each sidecar is one of its own."""

    def wanted(files: list[Content]) -> list[Content]:
        """Without those that merely lie beside a file that was named."""
        return [one for one in files if content.is_found or not one.is_found]

    alone = replace(content, sidecars=())
    tried = [(one, as_sidecar(reader, one)) for one in content.sidecars]
    sidecars, others = [found for _, found in tried if found], [one for one, found in tried if not found]
    if content.is_implied and all(one.is_found for one in sidecars):
        return [read for one in wanted(others) for read in read_content(reader, one)]
    reads = [
        replace(read, outcome="skipped") if isinstance(read, Result) else read
        for one in wanted(others)
        for read in read_content(reader, replace(one, companion=content.companion))
    ]
    with suppress(DocumentError):
        if sidecars and (packed := bundled(reader, alone, sidecars)):
            together = read_content(reader, replace(alone, data=packed, is_partial=False))
            if not any(isinstance(read, Result) for read in together):
                return together + reads
    # They keep the data's rules of access, if there are any.
    apart = [replace(one, companion=content.companion) for one in wanted(sidecars)]
    return [
        read for one in ([] if content.is_implied else [alone]) + apart for read in read_content(reader, one)
    ] + reads


def _read_pair(reader: Reader, document: Content, companion: Content) -> Submission:
    try:
        system = reader.system_metadata(companion.read(), companion.origin)
    except DocumentError as error:
        # Without its rules, the document might be published by mistake.
        raise DocumentError(f"its system metadata {companion.name} cannot be read: {error}") from error
    if document.is_partial:
        with suppress(DocumentError):
            [(_, part), *_] = reader.parts(document.read(), document.origin, document.local_path, is_partial=True)
            if isinstance(part, Submission):
                return part.described_by(system)
    return reader.described(document.read(), document.origin, system)

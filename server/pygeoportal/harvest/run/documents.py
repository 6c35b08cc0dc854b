"""Fetching one listed document, and making it ready to be stored."""

import re
from dataclasses import dataclass, field

from msgspec.structs import replace

from pygeoportal.errors import DocumentError, HarvestError, quoted
from pygeoportal.formats import geodata
from pygeoportal.formats.reader import Reader
from pygeoportal.harvest.fetching.fetcher import Fetcher, GoneError
from pygeoportal.harvest.fetching.source import Item
from pygeoportal.harvest.run.embargo import Unread
from pygeoportal.harvest.run.holdings import Holding
from pygeoportal.model.access import PUBLIC, Rules
from pygeoportal.model.entry import key_of
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.system import SystemMetadata
from pygeoportal.store.submission import Submission

_GLANCE = 16_384
_COMMENT = re.compile(rb"<!--.*?(-->|$)", re.DOTALL)
_FIRST_TAG = re.compile(rb"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]")


@dataclass(frozen=True)
class Fetched:
    item: Item
    # What is to be held, but for the records of the submissions. With none, the document is unchanged.
    holding: Holding
    submissions: list[Submission] = field(default_factory=list)
    error: HarvestError | None = None
    # Set with an error, unless the file is plainly no system metadata.
    unread: Unread | None = None


def is_unchanged(item: Item, old: Holding) -> bool:
    """Whether the listing alone tells that there is nothing to fetch."""
    if item.revision is not None and old.revision is not None:
        return item.revision <= old.revision
    return bool(item.stamp) and item.stamp == old.stamp and item.content is None and not old.retry


def fetch_document(item: Item, old: Holding, fetcher: Fetcher, reader: Reader) -> Fetched:
    content = item.content
    try:
        if item.error:
            raise HarvestError(item.error, "Correct this entry of the listing.")
        if is_unchanged(item, old):
            return Fetched(item, old)
        system = _system_metadata(item.system_url, fetcher, reader) if item.system_url else None
        stamp = key_of(system.system_xml) if system else item.stamp
        new = Holding(item.key, [] if item.revision is None else old.records, stamp, revision=item.revision)
        if content is None:
            conditions = {"If-None-Match": old.etag} if old.etag else {"If-Modified-Since": old.modified}
            may_be_same = item.revision is None and stamp == old.stamp and not old.retry and all(conditions.values())
            answer = fetcher.get(item.url, conditions if may_be_same else {})
            if answer.status == 304:
                return Fetched(item, old)
            content = answer.content
            new.etag, new.modified = (answer.headers.get(name, "") for name in ("ETag", "Last-Modified"))
        if _is_data(content, reader):
            if system and system.system and system.system.format_type == "DATA":
                return Fetched(item, new, [system])
            cause = "it is a data file, and only metadata are harvested"
            return Fetched(item, old, error=HarvestError(cause, "Load it as a file, or leave it off the list."))
        return Fetched(
            item, new, [reader.described(content, item.url, system)] if system else _read(item, old, content, reader)
        )
    except DocumentError as error:
        failure = HarvestError(str(error), "Correct the document; the next run then takes it.")
        return Fetched(item, old, error=failure, unread=_unread(item, content or b""))
    except HarvestError as error:
        return Fetched(item, old, error=error, unread=Unread(item.key, item.url, gone=isinstance(error, GoneError)))


def _is_data(content: bytes, reader: Reader) -> bool:
    """Told without reading the data. Metadata in JSON may look much like GeoJSON."""
    try:
        found = None if content.startswith(b"<") else reader.parse(content, "").format
    except DocumentError:
        return False
    return found is not None and found[0] in geodata.FORMATS


def _unread(item: Item, content: bytes) -> Unread | None:
    """System metadata may be broken or cut short, or a server may send a page of its own in its place."""
    start = content[:_GLANCE].replace(b"\0", b"")
    if b"systemMetadata" in start:
        return Unread(item.key, item.url, recognised=True)
    if tag := _FIRST_TAG.search(_COMMENT.sub(b"", start)):
        is_other = not re.search(rb"^(html|head|body|title|h1|p)$|error|exception", tag[1].lower())
    else:
        is_other = content.startswith(b"PK\3\4")
    return None if is_other else Unread(item.key, item.url)


def _read(item: Item, old: Holding, content: bytes, reader: Reader) -> list[Submission]:
    found = reader.submissions(content, item.url)
    if item.revision is not None:
        if len(found) != 1 or found[0].body is None:
            raise DocumentError("it is not one metadata document")
        return [_as_revision(found[0], item.key, item.revision, old)]
    return [found[0].named(item.identifier)] if item.identifier and len(found) == 1 and found[0].derived_id else found


def _system_metadata(url: str, fetcher: Fetcher, reader: Reader) -> Submission:
    try:
        return reader.system_metadata(fetcher.get(url).content, url)
    except (DocumentError, HarvestError) as error:
        # Without its rules, the document might be published by mistake.
        raise DocumentError(f"its system metadata {url} cannot be read: {error}") from error


def _as_revision(document: Submission, series: str, revision: int, old: Holding) -> Submission:
    identifier, warnings = f"{series}.{revision}", document.warnings
    if not document.derived_id and document.id != identifier:
        message = f"the document calls itself {quoted(document.id)}, but is listed and stored as {quoted(identifier)}"
        warnings = [*warnings, Notice(Concern.OTHER, message)]
    system = SystemMetadata(
        rules=document.rules or Rules(read=(PUBLIC,)), series_id=series, obsoletes="".join(old.records[-1:])
    )
    return replace(document.named(identifier), system=system, warnings=warnings)

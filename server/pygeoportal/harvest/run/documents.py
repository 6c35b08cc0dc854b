"""Fetching one listed document, and making it ready to be stored."""

import re
from dataclasses import dataclass, field
from hashlib import sha256

from msgspec.structs import replace

from pygeoportal.errors import DocumentError, HarvestError, NoRecordError, quoted
from pygeoportal.formats import syntaxes
from pygeoportal.formats.reader import Reader
from pygeoportal.harvest.fetching.answers import GoneError
from pygeoportal.harvest.fetching.fetcher import Fetcher
from pygeoportal.harvest.fetching.selection import Selection
from pygeoportal.harvest.fetching.source import Item
from pygeoportal.harvest.run.embargo import Unread
from pygeoportal.harvest.run.filtering import is_selected
from pygeoportal.harvest.run.holdings import FILTERED, NO_METADATA, Holding
from pygeoportal.harvest.run.identity import with_stable_identifier
from pygeoportal.model.access import PUBLIC, Rules
from pygeoportal.model.entry import key_of
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.system import SystemMetadata
from pygeoportal.store.submission import Submission

_GLANCE = 16_384
_COMMENT = re.compile(rb"<!--.*?(-->|$)", re.DOTALL)
_FIRST_TAG = re.compile(rb"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]")
_CORRECT = "Correct the document; the next run then takes it."


@dataclass(frozen=True)
class Fetched:
    item: Item
    # What is to be held, but for the records of the submissions. With none, it is unchanged or passed over.
    holding: Holding
    submissions: list[Submission] = field(default_factory=list)
    error: HarvestError | None = None
    # Set with an error, unless the file is plainly no system metadata.
    unread: Unread | None = None
    # Set with an error, if what arrived is a web page or plainly no metadata.
    is_no_record: bool = False
    # Why some of its several records cannot be read.
    faults: list[HarvestError] = field(default_factory=list)


@dataclass(frozen=True)
class Documents:
    fetcher: Fetcher
    reader: Reader
    selection: Selection
    # Whether no sign is trusted that a document is unchanged.
    full: bool

    def fetch(self, item: Item, old: Holding) -> Fetched:
        content = item.content
        try:
            if item.error:
                raise HarvestError(item.error, "Have this entry of the listing corrected; the others are not affected.")
            if self._is_listed_as_unchanged(item, old):
                return Fetched(item, old)
            system = self._system_metadata(item.system_url) if item.system_url else None
            stamp = key_of(system.system_xml) if system else item.stamp
            new = Holding(item.key, [] if item.revision is None else old.records, stamp, revision=item.revision)
            may_be_same = item.revision is None and not (self.full or old.retry)
            if content is None:
                known = old.conditions if may_be_same and stamp == old.stamp else {}
                answer = self.fetcher.get(item.url, {**known, "Accept": item.accept or "*/*"})
                if answer.status == 304:
                    return Fetched(item, old)
                content, conditions = answer.content, answer.conditions()
                new.etag, new.modified = (conditions.get(name, "") for name in ("If-None-Match", "If-Modified-Since"))
            new.digest = sha256(content).hexdigest()[:24]
            if may_be_same and new.digest == old.digest and (stamp == old.stamp or item.content is not None):
                return Fetched(item, replace(new, records=old.records, passed=old.passed))
            return self._read(item, old, new, content, system)
        except DocumentError as error:
            is_no_record = isinstance(error, NoRecordError) or syntaxes.syntax_of(content or b"") == "html"
            failure = HarvestError(str(error), _CORRECT)
            return Fetched(item, old, error=failure, unread=_unread(item, content or b""), is_no_record=is_no_record)
        except HarvestError as error:
            return Fetched(item, old, error=error, unread=Unread(item.key, item.url, gone=isinstance(error, GoneError)))

    def _is_listed_as_unchanged(self, item: Item, old: Holding) -> bool:
        if item.revision is not None and old.revision is not None:
            return item.revision < old.revision or (item.revision == old.revision and not self.full)
        return bool(item.stamp) and item.stamp == old.stamp and item.content is None and not (old.retry or self.full)

    def _read(self, item: Item, old: Holding, new: Holding, content: bytes, system: Submission | None) -> Fetched:
        # What has given a record and now gives none may be a server's excuse, and is an error.
        may_be_other = item.optional and not old.records
        if self.reader.is_data(content):
            if system and system.system and system.system.format_type == "DATA":
                return Fetched(item, new, [system])
            if may_be_other:
                return Fetched(item, replace(new, passed=NO_METADATA))
            cause = "it is a data file, and only metadata are harvested"
            return Fetched(item, old, error=HarvestError(cause, "Load it as a file, or leave it off the list."))
        reader, url = self.reader, item.url
        try:
            parts = [("", reader.described(content, url, system))] if system else reader.parts(content, url)
        except NoRecordError:
            if may_be_other:
                return Fetched(item, replace(new, passed=NO_METADATA))
            raise
        faults = [f"record {label}: {one}" if label else str(one) for label, one in parts if isinstance(one, Exception)]
        if not (found := [one for _, one in parts if isinstance(one, Submission)]):
            raise DocumentError(faults[0])
        found = found if system else _identified(found, item, old, len(parts))
        own = [Notice(Concern.OTHER, message) for message in item.warnings]
        selected = [replace(one, warnings=one.warnings + own) for one in found if is_selected(one, self.selection)]
        new = new if selected or faults else replace(new, records=[], passed=FILTERED)
        return Fetched(item, new, selected, faults=[HarvestError(fault, _CORRECT) for fault in faults])

    def _system_metadata(self, url: str) -> Submission:
        try:
            return self.reader.system_metadata(self.fetcher.get(url).content, url)
        except (DocumentError, HarvestError) as error:
            # Without its rules, the document might be published by mistake.
            raise DocumentError(f"its system metadata {url} cannot be read: {error}") from error


def _identified(found: list[Submission], item: Item, old: Holding, parts: int) -> list[Submission]:
    if item.revision is not None:
        if parts != 1 or found[0].body is None:
            raise DocumentError("it is not one metadata document")
        return [_as_revision(found[0], item.key, item.revision, old)]
    if parts > 1:
        return [with_stable_identifier(one, "", {one.id} & {*old.records}) for one in found]
    if found[0].derived_id:
        return [found[0].named(item.identifier)] if item.identifier else found
    return [with_stable_identifier(found[0], item.identifier, old.records)]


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


def _as_revision(document: Submission, series: str, revision: int, old: Holding) -> Submission:
    identifier, warnings = f"{series}.{revision}", document.warnings
    if not document.derived_id and document.id != identifier:
        message = f"the document calls itself {quoted(document.id)}, but is listed and stored as {quoted(identifier)}"
        warnings = [*warnings, Notice(Concern.OTHER, message)]
    earlier = "".join([name for name in old.records if name != identifier][-1:])
    system = SystemMetadata(rules=document.rules or Rules(read=(PUBLIC,)), series_id=series, obsoletes=earlier)
    return replace(document.named(identifier), system=system, warnings=warnings)

"""From bytes to Records, through whichever format plugin accepts them."""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from hashlib import sha256
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import msgspec

from pygeoportal import limits
from pygeoportal.errors import ConfigurationError, DocumentError, NoRecordError, quoted
from pygeoportal.formats import geodata, syntaxes, values
from pygeoportal.formats.draft import Draft
from pygeoportal.formats.format import Document, Format, Part
from pygeoportal.formats.syntaxes import check_size
from pygeoportal.formats.wrappers import is_wrapper, unwrap
from pygeoportal.formats.xpath import ConfiguredSchema
from pygeoportal.model.entry import file_name_in
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.record import Record
from pygeoportal.model.text import xml
from pygeoportal.settings import Settings
from pygeoportal.store.submission import Submission
from pygeoportal.util import entry_points

log = logging.getLogger(__name__)

# Raise this when the shared rules for reading change, and stored documents are read again.
_RULES_VERSION = 4
# The format of a long list is told from its start, or each format would walk all of a stray one.
_TELLING_ITEMS = 20_000
_SHIPPED = "pygeoportal_plugins."


class Parsed(NamedTuple):
    """A document, and a draft that holds the warnings of its parsing."""

    document: Document
    draft: Draft
    # Its name and its plugin.
    format: tuple[str, Format] | None


class Reader:
    """The registry of formats. A document is parsed, read into a record, and made a submission to the store."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        names = dict.fromkeys([*settings.formats, *entry_points.installed("formats")])
        plugins = zip(names, entry_points.load_each("formats", names), strict=True)
        configured = [ConfiguredSchema(schema) for schema in settings.schemas]
        self._additions = [schema for schema in configured if schema.settings.extends]
        # The operator's schemas come first, so that one can take over a root that a plugin would accept.
        self._formats: list[tuple[str, Format]] = [
            *((schema.settings.name or schema.settings.root, schema) for schema in configured if schema.settings.root),
            *((name, _create_format(name, plugin, settings)) for name, plugin in plugins),
        ]
        for addition in self._additions:
            if addition.settings.extends not in names:
                raise ConfigurationError(f"schemas: {quoted(addition.settings.extends)} is none of {', '.join(names)}")
        self._formats.sort(key=lambda found: found[1].is_fallback)
        # An operator's own plugin for JSON, say, keeps its files when a release learns to read them too.
        self._not_xml = sorted(self._formats, key=lambda found: type(found[1]).__module__.startswith(_SHIPPED))
        self.read_in_place = tuple({suffix for _, plugin in self._formats for suffix in plugin.read_in_place})
        self.suffixes = tuple({suffix for _, plugin in self._formats for suffix in plugin.suffixes})
        versions = {name: plugin.version for name, plugin in self._formats}
        relevant = settings.model_dump(include={"timezone", "timeperiod", "schemas"}, mode="json")
        self.fingerprint = sha256(msgspec.json.encode([_RULES_VERSION, versions, relevant])).hexdigest()[:16]

    def format_named(self, name: str) -> Format | None:
        return next((plugin for known, plugin in self._formats if known == name), None)

    def read(self, content: bytes, origin: str = "") -> Record:
        """The one record in some bytes. Raises DocumentError, naming the cause."""
        parsed = self.parse(content, origin)
        if (parts := self.split(parsed)) is None:
            return self.record(parsed)
        # An earlier release stored such a file whole, as one record.
        first, *others = list(islice(parts, 2))
        record = self._read_part(first, parsed)
        if others:
            record.warnings.append(
                Notice(Concern.OTHER, "this is the first of several records in a file; load it again")
            )
        return record

    def submissions(self, content: bytes, origin: str) -> list[Submission]:
        """The documents in some bytes, all or none. `origin` names where they came from."""
        found = []
        for label, part in self.parts(content, origin):
            if isinstance(part, DocumentError):
                raise DocumentError(f"record {label}: {part}") if label else part
            found.append(part)
        return found

    def parts(
        self, content: bytes, origin: str, path: Path | None = None, is_partial: bool = False, duplicates: bool = False
    ) -> list[tuple[str, Submission | DocumentError]]:
        """The one document in some bytes or, with a label each, the several, of which some may be bad.

        With `duplicates`, a part that repeats an identifier is no error, but a submission that tells of its `clash`.
        """
        parsed = self.parse(content, origin, path, is_partial)
        found = (Part(*part) for part in unwrap(content)) if self._is_wrapper(parsed) else self.split(parsed)
        if found is None:
            return [("", self.submission(self.record(parsed), content, origin))]
        parts: list[tuple[str, Submission | DocumentError]] = []
        for part in found:
            own_origin = f"{origin}#{part.label}" if part.label else origin
            try:
                if duplicates and part.duplicate:
                    record = self._read_part(part._replace(content=part.duplicate), parsed)
                    submission = self.submission(record, part.duplicate, own_origin)
                    parts.append((part.label, msgspec.structs.replace(submission, clash=str(part.content))))
                else:
                    parts += self._submissions_in(part, parsed, own_origin)
            except DocumentError as error:
                parts.append((part.label, error))
        label, first = parts[0]
        if parsed.format and label and isinstance(first, Submission) and origin.startswith("/"):
            parts[0] = label, msgspec.structs.replace(first, whole_origin=origin)
        return parts

    def is_one_record(self, parsed: Parsed) -> bool:
        return not self._is_wrapper(parsed) and self.split(parsed) is None

    def is_data(self, content: bytes) -> bool:
        """Told without reading the data. Metadata in JSON may look much like GeoJSON."""
        try:
            found = None if content.startswith(b"<") else self.parse(content, "").format
        except DocumentError:
            return False
        return found is not None and found[0] in geodata.FORMATS

    def _is_wrapper(self, parsed: Parsed) -> bool:
        root = parsed.document.element
        return root is not None and is_wrapper(root) and not parsed.format

    def split(self, parsed: Parsed) -> Iterator[Part] | None:
        if parsed.format is None:
            return None
        name, plugin = parsed.format
        with _blaming(name):
            parts = plugin.split(parsed.document)
        return None if parts is None else _guarded(parts, name)

    def _submissions_in(self, part: Part, whole: Parsed, origin: str) -> list[tuple[str, Submission | DocumentError]]:
        """A part of a wrapper may hold several records again, as a catalogue in a CSW response does."""
        if isinstance(part.content, DocumentError):
            raise part.content
        inner = self.parse(part.content, "" if part.label else origin)
        nested = list(self.split(inner) or ()) if whole.format is None else []
        if len(nested) > 1:
            labelled = (one._replace(label=f"{part.label}/{one.label}") for one in nested)
            return [found for one in labelled for found in self._submissions_in(one, inner, f"{origin}/{one.label}")]
        part = nested[0]._replace(label=part.label) if nested else part
        record = self._read_part(part, whole, None if nested else inner)
        assert isinstance(part.content, bytes)
        return [(part.label, self.submission(record, part.content, origin))]

    def _read_part(self, part: Part, whole: Parsed, parsed: Parsed | None = None) -> Record:
        if isinstance(part.content, DocumentError):
            raise part.content
        record = self.record(parsed or self.parse(part.content, ""))
        own = [Notice(Concern.OTHER, message) for message in part.warnings]
        record.warnings = list(dict.fromkeys([*whole.draft.notices, *own, *record.warnings]))
        return record

    def system_metadata(self, content: bytes, origin: str) -> Submission:
        submission = self.submission(self.read(content), content, origin)
        if submission.system is None:
            raise DocumentError("it is not system metadata")
        return submission

    def described(self, content: bytes, origin: str, system: Submission) -> Submission:
        """A document with its system metadata. Of data that merely are XML, only the latter is kept."""
        try:
            return self.submission(self.read(content, origin), content, origin).described_by(system)
        except DocumentError:
            if system.system and system.system.format_type == "DATA":
                return system
            raise

    def submission(self, record: Record, content: bytes, origin: str) -> Submission:
        return Submission.of(record, content, origin, self.fingerprint)

    def parse(self, content: bytes, origin: str, path: Path | None = None, is_partial: bool = False) -> Parsed:
        draft, name = Draft(self.settings), file_name_in(origin)
        check_size(len(content))
        syntax, element, data, fault = syntaxes.syntax_of(content, name), None, None, None
        try:
            if syntax == "xml":
                element = xml.parse(content, draft.note)
            elif not is_partial:
                data = syntaxes.parse(content, name, draft.note)[1]
        except DocumentError as error:
            if syntax != "xml":
                # A plugin may read it in a way of its own.
                fault = error
            elif name.lower().endswith((".html", ".htm")):
                # A template or a part of a page may begin with any tag.
                syntax = "html"
            else:
                raise
        document = Document(content, element, name, data, syntax, path, is_partial, self._read_other)
        found = self._find_format(document)
        if fault and (not found or found[1].syntaxes):
            is_meant = any(sign.encode() in content for _, plugin in self._formats for sign in plugin.signs)
            raise fault if is_meant else NoRecordError(str(fault))
        return Parsed(document, draft, found)

    def _find_format(self, document: Document) -> tuple[str, Format] | None:
        if isinstance(document.data, list) and len(document.data) > _TELLING_ITEMS:
            document = replace(document, data=document.data[:_TELLING_ITEMS])
        for name, plugin in self._formats if document.element is not None else self._not_xml:
            if not plugin.syntaxes or document.syntax in plugin.syntaxes:
                with _blaming(name):
                    if plugin.accepts(document):
                        return name, plugin
        return None

    def record(self, parsed: Parsed) -> Record:
        document, draft, found = parsed
        if found is None:
            raise self._unknown(document)
        draft.record.format, draft.record.namespace = found[0], document.root_namespace
        self._fill(draft, document, *found)
        return _complete(draft.finish(), document)

    def _fill(self, draft: Draft, document: Document, name: str, plugin: Format) -> None:
        additions = (schema for schema in self._additions if schema.settings.extends == name)
        with _blaming(name):
            for step in (plugin, *(additions if document.element is not None else ())):
                step.read(document, draft)

    def _read_other(self, content: bytes, draft: Draft) -> None:
        document, own, found = self.parse(content, "")
        if found is None:
            raise self._unknown(document)
        for notice in own.notices:
            draft.note(notice.kind, notice.message)
        self._fill(draft, document, *found)
        draft.record.text += f" {_text_of(document)}"

    def _unknown(self, document: Document) -> DocumentError:
        if document.element is not None:
            space = f" in the namespace {quoted(document.root_namespace)}" if document.root_namespace else ""
            return NoRecordError(f"no known metadata format has the root element {quoted(document.root_name)}{space}")
        if not document.content.strip():
            return NoRecordError("the document is empty")
        if document.content.startswith(b"PK\x03\x04"):
            return DocumentError("it is a zip archive, which is opened only as a file whose name ends in .zip")
        known = sorted({one.title for _, one in self._formats if document.syntax in one.syntaxes and one.title})
        kind = syntaxes.NAMES[document.syntax]
        return NoRecordError(
            f"it is {kind}, but none of: {', '.join(known)}" if known else f"it is {kind} of no known format"
        )


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    """A fault in one plugin must not end a whole load or harvest."""
    try:
        yield
    except DocumentError:
        raise
    except Exception as error:
        log.debug("the format %s failed", name, exc_info=True)
        raise DocumentError(f"the format plugin {name} failed: {error!r}") from error


def _guarded(parts: Iterable[Part], name: str) -> Iterator[Part]:
    """At least one, and each under a label of its own."""
    labels: Counter[str] = Counter()
    with _blaming(name):
        for part in parts:
            labels[part.label] += 1
            yield part if labels[part.label] == 1 else part._replace(label=f"{part.label} ({labels[part.label]})")
    if not labels:
        raise NoRecordError("it holds no records")


def _text_of(document: Document) -> str:
    return xml.all_text(document.element) if document.element is not None else values.all_text(document.data)


def _complete(record: Record, document: Document) -> Record:
    if len(record.id) > limits.IDENTIFIER_CHARACTERS:
        raise DocumentError(f"the identifier is longer than the limit of {limits.IDENTIFIER_CHARACTERS:,} characters")
    if record.system or record.package:
        return record
    # The values of a data file are no description of it.
    if document.element is not None or (document.data and record.format not in geodata.FORMATS):
        record.text = f"{record.text} {_text_of(document)}"
    else:
        names = (party.name for party in record.parties)
        record.text = " ".join([record.text, record.abstract, *record.keywords, *record.places, *names])
    if not record.title:
        record.warnings.append(Notice(Concern.NO_TITLE, "the record has no title"))
    if not record.footprint:
        record.warnings.append(Notice(Concern.NO_FOOTPRINT, "the record has no footprint"))
    return record


def _create_format(name: str, plugin: object, settings: Settings) -> Format:
    if not (isinstance(plugin, type) and issubclass(plugin, Format)):
        raise ConfigurationError(f"the format {quoted(name)} is no subclass of pygeoportal.plugin.Format")
    created = plugin()
    created.configure(settings)
    return created

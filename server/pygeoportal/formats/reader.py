"""From bytes to Records, through whichever format plugin accepts them."""

import codecs
import logging
from hashlib import sha256
from typing import NamedTuple

import msgspec

from pygeoportal import limits
from pygeoportal.errors import ConfigurationError, DocumentError, quoted
from pygeoportal.formats.draft import Draft
from pygeoportal.formats.format import Document, Format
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
_RULES_VERSION = 2


class Parsed(NamedTuple):
    """A document, and a draft that holds the warnings of its parsing."""

    document: Document
    draft: Draft


class Reader:
    """The registry of formats. A document is parsed, read into a record, and made a submission to the store."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        names = dict.fromkeys([*settings.formats, *entry_points.installed("formats")])
        configured = [ConfiguredSchema(schema) for schema in settings.schemas]
        self._additions = [schema for schema in configured if schema.settings.extends]
        # The operator's schemas come first, so that one can take over a root that a plugin would accept.
        self._formats: list[tuple[str, Format]] = [
            *((schema.settings.name or schema.settings.root, schema) for schema in configured if schema.settings.root),
            *((name, _create_format(name)) for name in names),
        ]
        for addition in self._additions:
            if addition.settings.extends not in names:
                raise ConfigurationError(f"schemas: {quoted(addition.settings.extends)} is none of {', '.join(names)}")
        self.suffixes = tuple({suffix for _, plugin in self._formats for suffix in plugin.suffixes})
        versions = {name: plugin.version for name, plugin in self._formats}
        relevant = settings.model_dump(include={"timezone", "timeperiod", "schemas"}, mode="json")
        self.fingerprint = sha256(msgspec.json.encode([_RULES_VERSION, versions, relevant])).hexdigest()[:16]

    def read(self, content: bytes, origin: str = "") -> Record:
        """The one record in some bytes. Raises DocumentError, naming the cause."""
        return self.record(self.parse(content, origin))

    def submissions(self, content: bytes, origin: str) -> list[Submission]:
        """The documents in some bytes, all or none. `origin` names where they came from."""
        found = []
        for label, part in self.parts(content, origin):
            if isinstance(part, DocumentError):
                raise DocumentError(f"record {label}: {part}")
            found.append(part)
        return found

    def parts(self, content: bytes, origin: str) -> list[tuple[str, Submission | DocumentError]]:
        """The one document in some bytes or, with a label each, those in a wrapper, of which some may be bad."""
        parsed = self.parse(content, origin)
        if not self.is_wrapper(parsed):
            return [("", self.submission(self.record(parsed), content, origin))]
        parts: list[tuple[str, Submission | DocumentError]] = []
        shared = parsed.draft.finish().warnings
        for label, inner in unwrap(content):
            try:
                record = self.read(inner)
                record.warnings = list(dict.fromkeys(shared + record.warnings))
                parts.append((label, self.submission(record, inner, f"{origin}#{label}")))
            except DocumentError as error:
                parts.append((label, error))
        return parts

    def is_wrapper(self, parsed: Parsed) -> bool:
        root = parsed.document.element
        return root is not None and is_wrapper(root) and not self._find_format(parsed.document)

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

    def parse(self, content: bytes, origin: str) -> Parsed:
        draft = Draft(self.settings)
        name = file_name_in(origin)
        check_size(len(content))
        start = content[:4096].removeprefix(codecs.BOM_UTF8).lstrip(b"\xff\xfe\x00 \t\r\n")
        if not start.startswith(b"<") and self._find_format(Document(content)):
            return Parsed(Document(content, name=name), draft)
        if content.startswith(b"PK\x03\x04"):
            raise DocumentError("it is a zip archive, which is opened only as a file whose name ends in .zip")
        return Parsed(Document(content, xml.parse(content, draft.note), name), draft)

    def _find_format(self, document: Document) -> tuple[str, Format] | None:
        for found in self._formats:
            if found[1].accepts(document):
                return found
        return None

    def record(self, parsed: Parsed) -> Record:
        document, draft = parsed
        found = self._find_format(document)
        if found is None:
            space = f" in the namespace {quoted(document.root_namespace)}" if document.root_namespace else ""
            raise DocumentError(f"no known metadata format has the root element {quoted(document.root_name)}{space}")
        name, plugin = found
        draft.record.format, draft.record.namespace = name, document.root_namespace
        try:
            for step in (plugin, *(schema for schema in self._additions if schema.settings.extends == name)):
                step.read(document, draft)
        except DocumentError:
            raise
        except Exception as error:
            # A fault in one plugin must not end a whole load or harvest.
            log.debug("the format %s failed", name, exc_info=True)
            raise DocumentError(f"the format plugin {name} failed: {error!r}") from error
        return _complete(draft.finish(), document)


def check_size(size: int) -> None:
    if size > limits.DOCUMENT_BYTES:
        raise DocumentError(f"larger than the limit of {limits.DOCUMENT_BYTES // 2**20} MiB for a document")


def _complete(record: Record, document: Document) -> Record:
    if len(record.id) > limits.IDENTIFIER_CHARACTERS:
        raise DocumentError(f"the identifier is longer than the limit of {limits.IDENTIFIER_CHARACTERS:,} characters")
    if record.system or record.package:
        return record
    if document.element is not None:
        record.text = f"{record.text} {xml.all_text(document.element)}"
    else:
        names = (party.name for party in record.parties)
        record.text = " ".join([record.text, record.abstract, *record.keywords, *record.places, *names])
    if not record.title:
        record.warnings.append(Notice(Concern.NO_TITLE, "the record has no title"))
    if not record.footprint:
        record.warnings.append(Notice(Concern.NO_FOOTPRINT, "the record has no footprint"))
    return record


def _create_format(name: str) -> Format:
    plugin = entry_points.load("formats", name)
    if not (isinstance(plugin, type) and issubclass(plugin, Format)):
        raise ConfigurationError(f"the format {quoted(name)} is no subclass of pygeoportal.plugin.Format")
    return plugin()

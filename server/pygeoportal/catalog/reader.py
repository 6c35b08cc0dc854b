"""From bytes to Records, through whichever format plugin accepts them."""

import codecs
import logging
from hashlib import sha256

import msgspec

from pygeoportal import discovery, limits
from pygeoportal.catalog.schemas import ConfiguredSchema
from pygeoportal.catalog.submission import Submission
from pygeoportal.catalog.wrappers import is_wrapper, unwrap
from pygeoportal.errors import ConfigurationError, DocumentError, quoted
from pygeoportal.model import xml
from pygeoportal.model.document import Document, Format
from pygeoportal.model.draft import Draft
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.record import Record
from pygeoportal.settings import Settings
from pygeoportal.steps import Steps, at_once

log = logging.getLogger(__name__)

# Raise this when the shared rules for reading change, and stored documents are read again.
_RULES_VERSION = 1


class Reader:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        names = dict.fromkeys([*settings.formats, *discovery.installed("formats")])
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
        draft = Draft(self.settings)
        return self._read(self._parse(content, draft, origin), draft)

    def submissions(self, content: bytes, origin: str) -> list[Submission]:
        """The documents in some bytes, all or none. `origin` names where they came from."""
        found = []
        for label, part in at_once(self.parts(content, origin)):
            if isinstance(part, DocumentError):
                raise DocumentError(f"record {label}: {part}")
            found.append(part)
        return found

    def parts(self, content: bytes, origin: str) -> Steps[list[tuple[str, Submission | DocumentError]]]:
        """The one document in some bytes or, with a label each, those in a wrapper, of which some may be bad."""
        draft = Draft(self.settings)
        document = self._parse(content, draft, origin)
        yield
        if document.element is None or not is_wrapper(document.element) or self._find_format(document):
            record = self._read(document, draft)
            yield
            # Freeing the tree is a step of its own.
            del document
            yield
            return [("", self._submission(record, content, origin))]
        parts: list[tuple[str, Submission | DocumentError]] = []
        shared = draft.finish().warnings
        for label, inner in unwrap(content):
            try:
                record = self.read(inner)
                record.warnings = list(dict.fromkeys(shared + record.warnings))
                parts.append((label, self._submission(record, inner, f"{origin}#{label}")))
            except DocumentError as error:
                parts.append((label, error))
        return parts

    def system_metadata(self, content: bytes, origin: str) -> Submission:
        submission = self._submission(self.read(content), content, origin)
        if submission.system is None:
            raise DocumentError("it is not system metadata")
        return submission

    def described(self, content: bytes, origin: str, system: Submission) -> Submission:
        """A document with its system metadata. Of data that merely are XML, only the latter is kept."""
        try:
            return self._submission(self.read(content, origin), content, origin).described_by(system)
        except DocumentError:
            if system.system and system.system.format_type == "DATA":
                return system
            raise

    def _submission(self, record: Record, content: bytes, origin: str) -> Submission:
        return Submission.of(record, content, origin, self.fingerprint)

    def _parse(self, content: bytes, draft: Draft, origin: str) -> Document:
        name = origin.rpartition("/")[2] if origin.startswith("/") else ""
        check_size(len(content))
        start = content[:4096].removeprefix(codecs.BOM_UTF8).lstrip(b"\xff\xfe\x00 \t\r\n")
        if not start.startswith(b"<") and self._find_format(Document(content)):
            return Document(content, name=name)
        if content.startswith(b"PK\x03\x04"):
            raise DocumentError("it is a zip archive, which is opened only as a file whose name ends in .zip")
        return Document(content, xml.parse(content, draft.note), name)

    def _find_format(self, document: Document) -> tuple[str, Format] | None:
        for found in self._formats:
            if found[1].accepts(document):
                return found
        return None

    def _read(self, document: Document, draft: Draft) -> Record:
        found = self._find_format(document)
        if found is None:
            space = f" in the namespace {quoted(document.root_namespace)}" if document.root_namespace else ""
            raise DocumentError(f"no known metadata format has the root element {quoted(document.root_name)}{space}")
        name, plugin = found
        draft.record.format = name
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
    plugin = discovery.load("formats", name)
    if not (isinstance(plugin, type) and issubclass(plugin, Format)):
        raise ConfigurationError(f"the format {quoted(name)} is no subclass of pygeoportal.plugin.Format")
    return plugin()

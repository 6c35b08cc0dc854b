"""The registry of writers, from which every protocol, the pages and `convert` take their formats."""

import logging
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import msgspec
from lxml import etree

from pygeoportal import limits
from pygeoportal.errors import ConfigurationError, DocumentError, GeoportalError, WriterError, quoted
from pygeoportal.formats.writer import Output, Publication, Writer
from pygeoportal.model.entry import Entry
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.record import Record
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import serialised
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.text.xml import Element
from pygeoportal.settings import Settings
from pygeoportal.util import entry_points

log = logging.getLogger(__name__)
# What /records gives by itself.
_RESERVED = ("html", "json", "xml", "sysmeta")
_NAME = re.compile(r"[A-Za-z0-9][\w.-]*", re.ASCII)


_MEDIA_TYPE = re.compile(r"[\w.+-]+/[\w.+-]+(; ?(?!charset)[\w-]+=[!-~]+)*", re.ASCII)


class Writers:
    """Of two writers with one name, namespace or prefix, a configured one is offered, else a third party's."""

    def __init__(self, settings: Settings) -> None:
        ours = entry_points.shipped("writers")
        others = [name for name in entry_points.targets("writers") if name not in ours]
        # The pages and OGC API depend on the very shapes that these give.
        self.shipped = {writer.name: writer for writer in _create_writers(ours)}
        self.by_name: dict[str, Writer] = {}
        self.for_csw: dict[str, Writer] = {}
        self.for_oaipmh: dict[str, Writer] = {}
        for writer in (*_create_writers([*settings.writers, *others]), *self.shipped.values()):
            self.by_name.setdefault(writer.name, writer)
            if writer.namespace and "csw" in writer.protocols:
                self.for_csw.setdefault(writer.namespace, writer)
            if writer.namespace and "oaipmh" in writer.protocols:
                self.for_oaipmh.setdefault(writer.oai_prefix or writer.name, writer)

    def warnings(self, publication: Publication) -> list[Notice]:
        found: list[Notice] = []
        for writer in self.by_name.values():
            try:
                found += [Notice(*warning) for warning in writer.warnings(publication)]
            except Exception as error:
                # Its owner must still be able to open the page.
                log.exception("the writer %s failed on %s", writer.name, publication.id)
                found.append(Notice(Concern.LOST_IN_OUTPUT, f"the writer {writer.name} failed: {error!r}"))
        return list(dict.fromkeys(found))[: limits.WARNINGS_PER_RECORD]

    def titles(self) -> dict[str, str]:
        """By name, the labels of those that a page offers."""
        offered = {name: writer.title or name for name, writer in self.by_name.items() if writer.title is not None}
        return dict(sorted(offered.items(), key=lambda item: item[1].lower()))


def write(writer: Writer, publication: Publication) -> Output:
    """Raises WriterError, naming the writer and its fault."""
    try:
        output = writer.write(publication)
        if isinstance(output, etree._ElementTree):
            return output.getroot()
        if not isinstance(output, Element | dict | str | bytes):
            raise TypeError(f"it gave {type(output).__name__}, and not an element, a dictionary, text or bytes")
    except GeoportalError:
        raise
    except Exception as error:
        log.debug("the writer %s failed", writer.name, exc_info=True)
        raise WriterError(f"the writer {writer.name} failed on {quoted(publication.id)}: {error!r}") from error
    return output


def as_bytes(output: Output) -> bytes:
    if isinstance(output, dict):
        return msgspec.json.encode(output)
    if isinstance(output, str):
        return output.encode("utf-8", "replace")
    return output if isinstance(output, bytes) else serialised(output)


def write_json(writer: Writer, publication: Publication) -> dict[str, Any]:
    output = write(writer, publication)
    return output if isinstance(output, dict) else msgspec.json.decode(as_bytes(output), type=dict[str, Any])


def write_element(writer: Writer, publication: Publication) -> Element:
    """Tries plainer forms of a record before it fails, since one record must not end a harvester's page."""
    for attempt in _plainer_forms(publication):
        try:
            return _as_element(write(writer, attempt))
        except (WriterError, DocumentError) as error:
            log.exception("the record %s cannot be written in full as %s", publication.id, writer.name)
            cause = error
    raise WriterError(f"{quoted(publication.id)} cannot be written as {writer.name}: {cause}") from cause


def _plainer_forms(publication: Publication) -> Iterator[Publication]:
    yield publication
    yield (publication := replace(publication, fetch_original=lambda: None))
    yield replace(publication, entry=Entry(publication.entry.facts, Record(title=publication.title)))


def _as_element(output: Output) -> Element:
    if isinstance(output, dict):
        raise WriterError("a writer with a namespace must give XML")
    return xml.parse(as_bytes(output), verbatim=True) if isinstance(output, str | bytes) else output


def _create_writers(names: list[str]) -> list[Writer]:
    return list(map(_create_writer, distinct(names), entry_points.load_each("writers", distinct(names))))


def _create_writer(name: str, plugin: object) -> Writer:
    if not (isinstance(plugin, type) and issubclass(plugin, Writer)):
        raise ConfigurationError(f"the writer {quoted(name)} is no subclass of pygeoportal.plugin.Writer")
    if lacking := [part for part in ("name", "media_type") if not hasattr(plugin, part)] + [
        *plugin.__abstractmethods__
    ]:
        raise ConfigurationError(f"the writer {quoted(name)} has no {lacking[0]}")
    if plugin.name in _RESERVED or not _NAME.fullmatch(plugin.name):
        rule = f"a name is made of letters, digits, _, . and -, and is none of {', '.join(_RESERVED)}"
        raise ConfigurationError(f"the writer {quoted(name)} cannot be called {quoted(plugin.name)}: {rule}")
    if not (_MEDIA_TYPE.fullmatch(plugin.media_type) and _NAME.fullmatch(plugin.file_name or "none")):
        rule = "its media_type must be like text/plain, and its file_name made of letters, digits, _, . and -"
        raise ConfigurationError(f"the writer {quoted(name)} cannot be used: {rule}")
    try:
        return plugin()
    except Exception as error:
        raise ConfigurationError(f"the writer {quoted(name)} cannot be made: {error!r}") from error

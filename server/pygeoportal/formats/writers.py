"""The registry of writers, from which every protocol, the pages and `convert` take their formats."""

import logging
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import msgspec

from pygeoportal.errors import ConfigurationError, quoted
from pygeoportal.formats.writer import Output, Publication, Writer
from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Record
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import serialised
from pygeoportal.model.text.xml import Element
from pygeoportal.settings import Settings
from pygeoportal.util import entry_points

log = logging.getLogger(__name__)
# What /records gives by itself.
_RESERVED = ("html", "json", "xml", "sysmeta")
_NAME = re.compile(r"[A-Za-z0-9][\w.-]*", re.ASCII)


class Writers:
    """Of two writers with one name, namespace or prefix, a configured one wins over an installed one."""

    def __init__(self, settings: Settings) -> None:
        self.by_name: dict[str, Writer] = {}
        for plugin in dict.fromkeys([*settings.writers, *entry_points.installed("writers")]):
            writer = _create_writer(plugin)
            self.by_name.setdefault(writer.name, writer)
        in_xml = [writer for writer in self.by_name.values() if writer.namespace]
        self.for_csw: dict[str, Writer] = {}
        self.for_oaipmh: dict[str, Writer] = {}
        for writer in in_xml:
            if "csw" in writer.protocols:
                self.for_csw.setdefault(writer.namespace, writer)
            if "oaipmh" in writer.protocols:
                self.for_oaipmh.setdefault(writer.oai_prefix or writer.name, writer)

    def titles(self) -> dict[str, str]:
        """By name, the labels of those that a page offers."""
        offered = {name: writer.title or name for name, writer in self.by_name.items() if writer.title is not None}
        return dict(sorted(offered.items(), key=lambda item: item[1].lower()))


def as_bytes(output: Output) -> bytes:
    if isinstance(output, dict):
        return msgspec.json.encode(output)
    if isinstance(output, str):
        return output.encode("utf-8", "replace")
    return output if isinstance(output, bytes) else serialised(output)


def write_json(writer: Writer, publication: Publication) -> dict[str, Any]:
    output = writer.write(publication)
    return output if isinstance(output, dict) else msgspec.json.decode(as_bytes(output), type=dict[str, Any])


def write_element(writer: Writer, publication: Publication) -> Element:
    """Never fails for the sake of one record: a harvester would stop, or delete all that it had not seen."""
    for attempt in _plainer_forms(publication):
        try:
            return _as_element(writer.write(attempt))
        except Exception as error:
            log.exception("the record %s cannot be written in full as %s", publication.id, writer.name)
            failure = error
    raise failure


def _plainer_forms(publication: Publication) -> Iterator[Publication]:
    yield publication
    yield (publication := replace(publication, fetch_original=lambda: None))
    yield replace(publication, entry=Entry(publication.entry.facts, Record(title=publication.title)))


def _as_element(output: Output) -> Element:
    if isinstance(output, dict):
        raise TypeError("a writer with a namespace must give XML")
    return xml.parse(as_bytes(output), verbatim=True) if isinstance(output, str | bytes) else output


def _create_writer(name: str) -> Writer:
    plugin = entry_points.load("writers", name)
    if not (isinstance(plugin, type) and issubclass(plugin, Writer)):
        raise ConfigurationError(f"the writer {quoted(name)} is no subclass of pygeoportal.plugin.Writer")
    if lacking := [part for part in ("name", "media_type") if not hasattr(plugin, part)] + [
        *plugin.__abstractmethods__
    ]:
        raise ConfigurationError(f"the writer {quoted(name)} has no {lacking[0]}")
    if plugin.name in _RESERVED or not _NAME.fullmatch(plugin.name):
        rule = f"a name is made of letters, digits, _, . and -, and is none of {', '.join(_RESERVED)}"
        raise ConfigurationError(f"the writer {quoted(name)} cannot be called {quoted(plugin.name)}: {rule}")
    return plugin()

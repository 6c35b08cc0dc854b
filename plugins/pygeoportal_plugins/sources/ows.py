"""A WMS, a WMTS or a WFS, whose capabilities give a record for the service and one for each layer."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import ClassVar

from pygeoportal.plugin import Answer, DocumentError, Finding, HarvestError, Item, Probe, Source, StatusError, xml
from pygeoportal.plugin.text import clean, decode, quoted
from pygeoportal_plugins.formats.capabilities import addresses
from pygeoportal_plugins.formats.capabilities.addresses import endpoint_of, is_document, parameters_of, request_to
from pygeoportal_plugins.formats.capabilities.kinds import WFS, WMS, WMTS, Kind, kind_of, title_of
from pygeoportal_plugins.formats.capabilities.layers import Layer, layers_of
from pygeoportal_plugins.formats.capabilities.mending import parse_leniently
from pygeoportal_plugins.formats.capabilities.parts import Division

# To these, another version would get the same answer.
_FINAL = (401, 403, 407, 429)
_REPORTS = ("ServiceExceptionReport", "ExceptionReport", "WMTException")
_GEOSERVER_PAGE = re.compile(r"(.*?/geoserver)(/web\b.*|/index\.html|/)?")


class _Service(Source):
    kind: ClassVar[Kind]
    # The ways to ask for capabilities, from the newest version down.
    versions: ClassVar[tuple[dict[str, str], ...]]

    def items(self) -> Iterator[Item]:
        if not (found := self._capabilities()):
            return
        root, url = found
        division = Division(root, self.kind, harvested=url)
        # The service's own record has these, but is in no set.
        for warning in division.warnings if self.selection.set else ():
            self.remarks.warn(warning)
        layers = self._in_set(division) if self.selection.set else division.layers
        self.total = len(layers) + (not self.selection.set)
        for part in map(division.layer_part, layers) if self.selection.set else division.parts():
            assert isinstance(part.content, bytes)
            name = f"{addresses.public_endpoint_of(url)}#{part.label}"
            yield Item(part.label, name, part.content, embedded=True, warnings=part.warnings)

    @classmethod
    def requests(cls, url: str) -> list[str]:
        endpoint = endpoint_of(url)
        asked = [
            request_to(endpoint, **{"SERVICE": cls.kind.name, "REQUEST": "GetCapabilities", **version})
            for version in cls.versions
        ]
        return [endpoint, *asked] if is_document(endpoint) else asked

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        """An address that names its service is asked for that one, whatever it answers as it stands."""
        if named := parameters_of(probe.url).get("service", "").upper():
            return cls._ask(probe, probe.url, thorough=True) if named == cls.kind.name else None
        if kind_of(probe.root) is not cls.kind or (cls.kind is WFS and Wms.seek(probe)):
            return None
        return cls._finding(probe)

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        if parameters_of(probe.url).get("service", "").upper() in (WMS.name, WMTS.name, WFS.name, "CSW"):
            return None
        # A RESTful WMTS may have nothing at its own address.
        is_likely = cls.kind.name in probe.url.upper() or (cls.kind is WMTS and probe.answer.status == 404)
        if found := cls._ask(probe, probe.url, thorough=is_likely):
            return found
        if cls.kind is WMS and (home := _GEOSERVER_PAGE.fullmatch(probe.url.partition("?")[0])):
            found = cls._ask(probe, url := f"{home[1]}/wms", thorough=False)
            return found and Finding(found.name, found.count, url)
        return None

    @classmethod
    def _ask(cls, probe: Probe, url: str, thorough: bool) -> Finding | None:
        """Older versions are tried only where something speaks for this kind of service."""
        for request in cls.requests(url):
            answered = probe.at(request)
            if found := cls._finding(answered):
                return found
            if not answered.answer.status or not (thorough or answered.root_name in _REPORTS):
                break
        return None

    @classmethod
    def _finding(cls, probe: Probe) -> Finding | None:
        root = probe.root
        if root is None and probe.syntax == "xml":
            with suppress(DocumentError):
                root = parse_leniently(probe.answer.content)[0]
        if root is None or kind_of(root) is not cls.kind:
            return None
        return Finding(title_of(root), len({layer.name for layer in layers_of(root, cls.kind)} - {""}) + 1)

    def _capabilities(self) -> tuple[xml.Element, str] | None:
        """With the request that gave them. None if they are as they were last time."""
        cursor, failures = self.cursor, list[HarvestError]()
        for url in self.requests(self.url):
            self.cursor = cursor
            try:
                answer = self.get_if_changed(url)
            except StatusError as error:
                failures.append(_exception_in(error.answer) or error)
                if error.answer.status in _FINAL:
                    raise HarvestError(str(failures[-1]), error.advice, error.url) from error
                continue
            try:
                return (self._root_of(answer), url) if answer else None
            except HarvestError as error:
                failures.append(error)
        raise failures[0]

    def _root_of(self, answer: Answer) -> xml.Element:
        advice = f"Check that the address is that of a {self.kind.name}, and that the service works."
        if exception := _exception_in(answer):
            raise exception
        if re.search(rb"<(html|body)\b", answer.content[:1000], re.I):
            words = clean(re.sub(r"<[^<>]*>", " ", decode(answer.content[:20_000])[0]))
            raise HarvestError(f"the answer is a web page, which says {quoted(words, 300)}", advice, answer.url)
        try:
            root, mended = parse_leniently(answer.content)
        except DocumentError as error:
            raise HarvestError(f"the answer cannot be read: {error}", advice, answer.url) from error
        if (kind := kind_of(root)) is not self.kind:
            what = f"that of a {kind.name}" if kind else f"XML with the root {quoted(xml.local_name(root))}"
            raise HarvestError(f"the answer is {what}, not the capabilities of a {self.kind.name}", advice, answer.url)
        if mended:
            self.remarks.warn(mended, answer.url)
        return root

    def _in_set(self, division: Division) -> list[Layer]:
        def is_the_set(layer: Layer) -> bool:
            return self.selection.set in (layer.name or layer.title, layer.name.rpartition(":")[0])

        # A layer may be listed a second time, in a group.
        names = {layer.name for layer in division.tree if any(map(is_the_set, layer.lineage))}
        if not names:
            known = quoted(", ".join(layer.name for layer in division.layers), 200)
            cause = f"the service has no layer {quoted(self.selection.set)}; it has {known}"
            raise HarvestError(cause, "Change the site's set.", self.url)
        return [layer for layer in division.layers if layer.name in names]


def _exception_in(answer: Answer) -> HarvestError | None:
    """Services report these under any status."""
    if not re.search(rb"<(\w+:)?(\w*ExceptionReport|WMTException)\b", answer.content[:2000]):
        return None
    try:
        root = parse_leniently(answer.content)[0]
    except DocumentError:
        return None
    codes = [code for one in root if (code := one.get("code") or one.get("exceptionCode"))]
    cause = f"the service reports an exception: {quoted(': '.join(filter(None, [*codes[:1], xml.text_of(root)])), 400)}"
    return HarvestError(cause, "Check the address and its parameters, or tell the service's provider.", answer.url)


class Wms(_Service):
    title = "WMS"
    sets = "a layer, with those below it"
    rank = 30
    kind = WMS
    versions = ({"VERSION": "1.3.0"}, {"VERSION": "1.1.1"}, {"WMTVER": "1.0.0", "REQUEST": "capabilities"})


class Wfs(_Service):
    title = "WFS"
    sets = "a feature type, or the prefix of several"
    rank = 31
    kind = WFS
    versions = ({"ACCEPTVERSIONS": "2.0.0,1.1.0,1.0.0"}, {"VERSION": "1.1.0"}, {"VERSION": "1.0.0"})


class Wmts(_Service):
    title = "WMTS"
    sets = "a layer"
    rank = 32
    kind = WMTS
    versions = ({"VERSION": "1.0.0"},)

    @classmethod
    def requests(cls, url: str) -> list[str]:
        endpoint = endpoint_of(url)
        base, mark, query = addresses.restful_base(endpoint).partition("?")
        restful = [f"{base}/{path}WMTSCapabilities.xml{mark}{query}" for path in ("1.0.0/", "")]
        if is_document(endpoint):
            return list(dict.fromkeys([endpoint, *restful]))
        is_tile = endpoint.partition("?")[0].rstrip("/") != base
        return [*restful, *super().requests(base + mark + query)] if is_tile else [*super().requests(url), *restful]

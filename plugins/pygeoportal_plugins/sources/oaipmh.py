"""An OAI-PMH repository. Its address may name a `metadataPrefix` and a `set`."""

import re
from collections.abc import Iterator
from urllib.parse import parse_qsl, urlsplit

from pygeoportal.plugin import HarvestError, Item, Source, with_parameters, xml
from pygeoportal.plugin.xml import serialised

# Signs of the formats that we read, the richest first.
_PREFERRED = ("isotc211.org/2005/gmd", "iso/19115", "ecoinformatics.org/eml", "csdgm", "fgdc", "loc.gov/mods")
_ADVICE = "Check that the address is that of a working OAI-PMH repository."


class OaiPmh(Source):
    title = "OAI-PMH repository"

    def items(self) -> Iterator[Item]:
        given = dict(parse_qsl(urlsplit(self.url).query))
        identity = self._ask(verb="Identify")
        self._prefix = given.get("metadataPrefix") or self._best_prefix()
        selection = {"metadataPrefix": self._prefix, "set": given.get("set")}
        # A cursor of another format is of no use: every record has to come again.
        since = self.cursor.partition(" ")[0] if self.cursor.partition(" ")[2] == self._prefix else ""
        for record in self._list("ListRecords", "record", **selection, **{"from": since or None}):
            yield self._item(record)
        # Where deletions may go untold, only a whole listing shows them.
        self.complete = not since or xml.first_text(identity, "Identify/deletedRecord") != "persistent"
        if since and self.complete:
            yield from map(self._item, self._list("ListIdentifiers", "header", **selection))
        started, by_second = (
            xml.first_text(identity, "responseDate"),
            "hh" in xml.first_text(identity, "Identify/granularity"),
        )
        if re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z", started):
            self.cursor = f"{started[:19] + 'Z' if by_second else started[:10]} {self._prefix}"

    def _address(self, **parameters: str | None) -> str:
        return with_parameters(self.url, **{"metadataPrefix": None, "set": None, "from": None, **parameters})

    def _ask(self, **parameters: str | None) -> xml.Element:
        url = self._address(**parameters)
        root = self.parse(self.fetcher.get(url).content, url)
        for error in xml.find_all(root, "error"):
            # In the middle of a list, even that means that it was cut short.
            if error.get("code") != "noRecordsMatch" or "resumptionToken" in parameters:
                raise HarvestError(f"the repository reports {error.get('code')}: {xml.text_of(error)}", _ADVICE, url)
        if xml.local_name(root) != "OAI-PMH" or xml.find(root, f"{parameters['verb']}|error") is None:
            raise HarvestError(f"the answer is not one to {parameters['verb']}", _ADVICE, url)
        return root

    def _best_prefix(self) -> str:
        formats = xml.find_all(self._ask(verb="ListMetadataFormats"), "ListMetadataFormats/metadataFormat")
        offered = (
            one for sign in _PREFERRED for one in formats if sign in xml.first_text(one, "metadataNamespace").lower()
        )
        return xml.first_text(next(offered, None), "metadataPrefix") or "oai_dc"

    def _list(self, verb: str, name: str, **parameters: str | None) -> Iterator[xml.Element]:
        used: set[str] = set()
        while True:
            page = self._ask(verb=verb, **parameters)
            yield from (found := xml.find_all(page, f"{verb}/{name}"))
            if not (token := (page.findtext("*/{*}resumptionToken") or "").strip()):
                return
            # Some repositories keep their place themselves, and repeat one token.
            place = f"{token} {xml.text_of(next(xml.descendants(found[0], 'identifier'), None)) if found else ''}"
            if place in used or len(used) > 100_000:
                raise HarvestError("the repository's pages go round in a circle", _ADVICE)
            used.add(place)
            parameters = {"resumptionToken": token}

    def _item(self, element: xml.Element) -> Item:
        is_record = xml.local_name(element) == "record"
        header, metadata = xml.find(element, "header") if is_record else element, _document(element)
        identifier, deleted = xml.first_text(header, "identifier"), xml.attribute(header, "status") == "deleted"
        url = self._address(verb="GetRecord", identifier=identifier, metadataPrefix=self._prefix)
        content = None if metadata is None else serialised(metadata)
        return Item(identifier, url, content, xml.first_text(header, "datestamp"), deleted, identifier)


def _document(record: xml.Element) -> xml.Element | None:
    """The one child of `metadata`, or `metadata` itself where it holds Dublin Core terms with no root."""
    children = xml.find_all(record, "metadata/*")
    if any(xml.namespace(child).startswith("http://purl.org/dc/") and not len(child) for child in children):
        return xml.find(record, "metadata")
    return children[0] if children else None

"""Asking a repository, and walking its lists."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from pygeoportal.plugin import DocumentError, HarvestError, Source, StatusError, with_parameters, xml
from pygeoportal_plugins.sources.oaipmh.salvage import salvage

ADVICE = "Check that the address is that of a working OAI-PMH repository."
_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "identifier", "resumptionToken")


class MalformedError(HarvestError):
    """An answer is no XML, perhaps because the repository broke off at a record."""


class OtherAnswerError(HarvestError):
    """An answer is not one to the verb that was sent."""


class ReportedError(HarvestError):
    def __init__(self, report: xml.Element, url: str) -> None:
        self.code = report.get("code", "")
        super().__init__(f"the repository reports {self.code}: {xml.text_of(report)}", ADVICE, url)


@dataclass(frozen=True)
class Page:
    root: xml.Element
    # By identifier, why a record had to be left out of it.
    faults: dict[str, str] = field(default_factory=dict)

    @property
    def entries(self) -> list[xml.Element]:
        """Records, or bare headers."""
        return xml.find_all(self.root, "*/record|header")

    @property
    def token(self) -> str:
        return (self.root.findtext("*/{*}resumptionToken") or "").strip()

    @property
    def list_size(self) -> int | None:
        text = xml.attribute(xml.find(self.root, "*/resumptionToken"), "completeListSize")
        return int(text) if text.isdecimal() else None


def address(base: str, **parameters: str | None) -> str:
    return with_parameters(base, **dict.fromkeys(_ARGUMENTS) | parameters)


def header_of(entry: xml.Element) -> xml.Element | None:
    return xml.find(entry, "header") if xml.local_name(entry) == "record" else entry


def identifier_of(entry: xml.Element) -> str:
    return xml.first_text(header_of(entry), "identifier")


class Repository:
    def __init__(self, source: Source) -> None:
        self._source, self.url = source, source.url
        # Stock pycsw wants the list's arguments beside each token, against the protocol.
        self._repeats_arguments = False

    def ask(self, **parameters: str | None) -> Page:
        url = address(self.url, **parameters)
        try:
            page = self._read(self._source.fetcher.get(url).content, url)
        except StatusError as refusal:
            # Some send the protocol's errors under a status of their own, as Zenodo does with 422.
            with suppress(DocumentError):
                if (report := xml.find(xml.parse(refusal.answer.content), "error")) is not None and report.get("code"):
                    raise ReportedError(report, url) from refusal
            raise
        if (report := xml.find(page.root, "error")) is not None:
            raise ReportedError(report, url)
        if xml.local_name(page.root) != "OAI-PMH" or xml.find(page.root, str(parameters["verb"])) is None:
            raise OtherAnswerError(f"the answer is not one to {parameters['verb']}", ADVICE, url)
        return page

    def pages(self, verb: str, **arguments: str | None) -> Iterator[Page]:
        try:
            page = self.ask(verb=verb, **arguments)
        except ReportedError as error:
            # In the middle of a list, even that means that it was cut short.
            if error.code == "noRecordsMatch":
                return
            raise
        paging, token = self._source.paging(), ""
        while True:
            yield page
            paging.turn(token, [*map(identifier_of, page.entries), *page.faults], page.list_size)
            # pycsw's token is the next position, and 0 at the end.
            has_all = page.list_size is not None and paging.count >= page.list_size
            if not page.token or (page.token == "0" and (has_all or token.isdecimal())):
                return
            token = page.token
            page = self._resume(verb, token, arguments)

    def _resume(self, verb: str, token: str, arguments: dict[str, str | None]) -> Page:
        if self._repeats_arguments:
            return self.ask(verb=verb, resumptionToken=token, **arguments)
        try:
            return self.ask(verb=verb, resumptionToken=token)
        except HarvestError as error:
            is_refused = isinstance(error, StatusError) and error.answer.status in (400, 422)
            if not (is_refused or isinstance(error, ReportedError)):
                raise
            try:
                page = self.ask(verb=verb, resumptionToken=token, **arguments)
            except HarvestError:
                raise error from None
        self._repeats_arguments = True
        return page

    def _read(self, content: bytes, url: str) -> Page:
        try:
            return Page(self._source.parse(content, url))
        except HarvestError as error:
            if found := salvage(content):
                return Page(*found)
            raise MalformedError(str(error), error.advice, url) from error

"""A site that is one document."""

from collections.abc import Iterator

from pygeoportal.plugin import Finding, Item, Probe, Source


class OneDocument(Source):
    title = "A single document"
    rank = 100

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        # A web page may be the door to a whole portal.
        return None if probe.syntax == "html" else cls.seek(probe)

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        return Finding(probe.titles[0] if len(probe.titles) == 1 else "", len(probe.titles)) if probe.titles else None

    def items(self) -> Iterator[Item]:
        yield Item(self.url, self.url)

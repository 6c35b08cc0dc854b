"""A site that is one document."""

from collections.abc import Iterator

from pygeoportal.plugin import Item, Source


class OneDocument(Source):
    title = "A single document"

    def items(self) -> Iterator[Item]:
        yield Item(self.url, self.url)

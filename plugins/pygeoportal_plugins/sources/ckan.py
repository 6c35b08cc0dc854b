"""UNWRITTEN"""

from collections.abc import Iterator

from pygeoportal.plugin import Item, Source


class CkanPortal(Source):
    def items(self) -> Iterator[Item]:
        raise NotImplementedError

"""UNWRITTEN"""

from collections.abc import Iterator

from pygeoportal.plugin import Item, Source


class Wms(Source):
    def items(self) -> Iterator[Item]:
        raise NotImplementedError


class Wmts(Source):
    def items(self) -> Iterator[Item]:
        raise NotImplementedError


class Wfs(Source):
    def items(self) -> Iterator[Item]:
        raise NotImplementedError

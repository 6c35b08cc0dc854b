"""The shapes of a shapefile in blocks, of which an edit replaces only those that it touches."""

from dataclasses import dataclass

from pygeoportal.maps.shapes import Integers, Shapes

_BLOCK_SIZE = 2**14


@dataclass(frozen=True)
class EditedShapes:
    blocks: tuple[Shapes, ...] = ()

    def changed(self, removed: Integers, added: Shapes) -> "EditedShapes":
        """Without the shapes of some records, and then with some more."""
        blocks: list[Shapes] = []
        for block in (*(one.without(removed) for one in self.blocks), *added.in_blocks(_BLOCK_SIZE)):
            if blocks and blocks[-1].size + block.size <= _BLOCK_SIZE:
                block = Shapes.joined([blocks.pop(), block])
            blocks.append(block)
        return EditedShapes(tuple(blocks))

    def whole(self) -> Shapes:
        return Shapes.joined(self.blocks)

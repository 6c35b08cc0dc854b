"""The shapefile cache: the footprints of the public records, following the change log."""

import os
import shutil
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.maps.cache import features
from pygeoportal.maps.cache.edited_shapes import EditedShapes
from pygeoportal.maps.cache.parts import append, parts_of
from pygeoportal.maps.cache.reader import ShapeReader
from pygeoportal.maps.cache.shapefile import SCRATCH, SUFFIXES, Row, Shapefile
from pygeoportal.maps.shapes import Integers
from pygeoportal.model.entry import Entry
from pygeoportal.store.follower import Checkpoint, DamagedError, FileFollower, Latest
from pygeoportal.util.batches import batched

_LAYOUT_VERSION = 1
_CHANGES_PER_EDIT = 4000
_TOLERATED_WASTE = 256 * 1024


def _shapefiles(folder: Path) -> tuple[Shapefile, Shapefile]:
    return Shapefile(folder, "data_points", "MultiPoint"), Shapefile(folder, "data_bounds", "MultiPolygon")


def _all_parts(folder: Path) -> list[Shapefile]:
    return [part for first in _shapefiles(folder) for part in parts_of(first)]


class ShapefileCache(FileFollower):
    name = "shapefiles"
    public = True

    def __init__(self, catalog: Catalog) -> None:
        self.base_url = catalog.settings.url or ""
        super().__init__(catalog.folder, catalog.log, f"{_LAYOUT_VERSION} {self.base_url}")
        # The first part of each.
        self.files = {file.name: file for file in _shapefiles(self.folder)}
        # The files' sizes and times after the last edit. Any others tell of a crash, or of a stranger's writing.
        self._seal = self.folder / "seal"
        self._readers = {name: ShapeReader(file) for name, file in self.files.items()}
        self._latest = {name: Latest(self.log, partial(self._load, name)) for name in self.files}

    def shapes(self, layer: str) -> tuple[int, EditedShapes]:
        """The latest change, and the geometry that one of the shapefiles holds as of then."""
        return self._latest[layer].get()

    def names(self, numbers: Integers) -> dict[int, tuple[str, str]]:
        """The `docid` and `title` of the public ones of some records, far quicker than the index gives them."""

        def read(_: Checkpoint) -> dict[int, tuple[str, str]]:
            self._verify()
            parts = parts_of(self.files["data_points"])
            return {number: name for part in parts for number, name in part.names(numbers).items()}

        return self.read_current(read)[1]

    def copy(self, name: str, folder: Path) -> tuple[int, list[Shapefile]]:
        """The latest change, and a copy of the parts of one of the shapefiles as of then."""
        while True:
            self.catch_up()
            with self.turns.take():
                if (checkpoint := self.checkpoint()) and self._is_sealed():
                    for path in (part.file(suffix) for part in parts_of(self.files[name]) for suffix in SUFFIXES):
                        shutil.copyfile(path, folder / path.name)
                    return checkpoint.change, parts_of(Shapefile(folder, name, ""))

    def catch_up(self, more: Callable[[], bool] | None = None) -> Checkpoint:
        checkpoint = super().catch_up(more)
        try:
            with self.turns.take():
                self._verify()
        except DamagedError:
            self.rebuild(damaged=checkpoint.generation)
            return super().catch_up()
        return checkpoint

    def build(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        (self.folder / generation).mkdir()
        for file in _shapefiles(self.folder / generation):
            file.create()
        self._write(self.folder / generation, batches)

    def install(self, generation: str) -> None:
        for name in self.files:
            for further in self.folder.glob(f"{name}_*"):
                further.unlink()
        for path in list((self.folder / generation).iterdir()):
            path.replace(self.folder / path.name)
        (self.folder / generation).rmdir()
        shutil.rmtree(self.folder / SCRATCH, ignore_errors=True)
        self._seal.write_text(self._state())

    def apply(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        self._verify()
        for parts in map(parts_of, self.files.values()):
            if sum(part.waste() for part in parts) > max(_TOLERATED_WASTE, sum(part.sizes()[0] for part in parts) // 2):
                raise DamagedError("removed shapes take up more room than the rest")
            if max(parts[0].sizes()) > limits.SHAPEFILE_BYTES:
                raise DamagedError("an earlier release let the files grow too large")
        self._seal.unlink()
        self._write(self.folder, batches)
        self._seal.write_text(self._state())

    def _write(self, folder: Path, batches: Iterable[list[Entry]]) -> None:
        # Each edit has a fixed cost, so one is made for many changes.
        changes = ((entry.number, self._rows(entry)) for batch in batches for entry in batch)
        for latest in map(dict, batched(changes, _CHANGES_PER_EDIT)):
            for part in _all_parts(folder):
                part.remove(list(latest))
            for layer, first in enumerate(_shapefiles(folder)):
                append(first, [rows[layer] for rows in latest.values() if rows and rows[layer][1]])
        for path in (part.file(suffix) for part in _all_parts(folder) for suffix in (".shp", ".shx", ".dbf", ".rows")):
            with path.open("rb") as written:
                os.fsync(written.fileno())

    def _rows(self, entry: Entry) -> list[Row]:
        """One for each shapefile, if the record is on the map."""
        if not entry.on_public_map:
            return []
        values, footprint = features.attributes(entry, self.base_url), entry.record.footprint
        return [(entry.number, shape(footprint), values) for shape in (features.centres, features.polygons)]

    def _verify(self) -> None:
        if not self._is_sealed():
            raise DamagedError("an edit was cut short, or the files were changed")

    def _is_sealed(self) -> bool:
        try:
            return self._seal.read_bytes() == self._state().encode()
        except OSError:
            return False

    def _state(self) -> str:
        found = (part.file(suffix).stat() for part in _all_parts(self.folder) for suffix in SUFFIXES)
        return " ".join(f"{status.st_size}:{status.st_mtime_ns}" for status in found)

    def _load(self, layer: str) -> tuple[int, EditedShapes]:
        def read(checkpoint: Checkpoint) -> EditedShapes:
            self._verify()
            return self._readers[layer].read(checkpoint.generation)

        return self.read_current(read)

"""The shapefile cache: the footprints of the public records, following the change log."""

import os
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pygeoportal.batches import batched
from pygeoportal.catalog.catalog import Catalog
from pygeoportal.catalog.locks import locked
from pygeoportal.catalog.log import Checkpoint, DamagedError, Follower
from pygeoportal.errors import StorageError
from pygeoportal.maps import features
from pygeoportal.maps.shape_reader import ShapeReader
from pygeoportal.maps.shapefile import SUFFIXES, Shapefile
from pygeoportal.maps.shapes import Shapes
from pygeoportal.model.entry import Entry

_LAYOUT_VERSION = 1
_TOLERATED_WASTE = 256 * 1024


def _shapefiles(folder: Path) -> tuple[Shapefile, Shapefile]:
    return Shapefile(folder, "data_points", "MultiPoint"), Shapefile(folder, "data_bounds", "MultiPolygon")


class ShapefileCache(Follower):
    name = "shapefiles"

    def __init__(self, catalog: Catalog) -> None:
        self._base_url = catalog.settings.url or ""
        super().__init__(catalog.folder, catalog.log, f"{_LAYOUT_VERSION} {self._base_url}")
        self.files = {file.name: file for file in _shapefiles(self.folder)}
        # Present while the files are being edited; found at another time, it tells of a crash.
        self._editing = self.folder / "editing"
        self._readers = {name: ShapeReader(file) for name, file in self.files.items()}
        self._loaded: dict[str, tuple[int, Shapes]] = {}
        self._loading = threading.Lock()

    def shapes(self, layer: str) -> tuple[int, Shapes]:
        """The latest change, and the geometry that one of the shapefiles holds as of then."""
        with self._loading:
            if layer not in self._loaded or self._loaded[layer][0] != self.log.latest():
                self._loaded[layer] = self._load(layer)
            return self._loaded[layer]

    @contextmanager
    def held(self) -> Iterator[None]:
        """While the block runs, the files are whole and hold every change committed before it."""
        while True:
            self.catch_up()
            with locked(self.lock):
                if self.checkpoint() and not self._editing.exists():
                    yield
                    return

    def catch_up(self) -> Checkpoint:
        checkpoint = super().catch_up()
        try:
            with locked(self.lock):
                self._verify()
        except DamagedError:
            self.rebuild(damaged=checkpoint.generation)
            return super().catch_up()
        return checkpoint

    def build(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        (self.folder / generation).mkdir()
        files = _shapefiles(self.folder / generation)
        for file in files:
            file.create()
        self._write(files, batches)

    def install(self, generation: str) -> None:
        for file in _shapefiles(self.folder / generation):
            for suffix in SUFFIXES:
                file.file(suffix).replace(self.files[file.name].file(suffix))
        (self.folder / generation).rmdir()
        self._editing.unlink(missing_ok=True)

    def apply(self, generation: str, batches: Iterable[list[Entry]]) -> None:
        self._verify()
        for file in self.files.values():
            if file.waste() > max(_TOLERATED_WASTE, file.path.stat().st_size // 2):
                raise DamagedError("removed shapes take up more room than the rest")
        self._editing.touch()
        self._write(_shapefiles(self.folder), batches)
        self._editing.unlink()

    def _write(self, files: tuple[Shapefile, Shapefile], batches: Iterable[list[Entry]]) -> None:
        # Opening a large shapefile is slow, so that is done for many batches at once.
        for group in batched(batches, 10):
            entries = {entry.number: entry for batch in group for entry in batch}
            shown = [(e, features.attributes(e, self._base_url)) for e in entries.values() if e.on_public_map]
            for file, coordinates_of in zip(files, (features.centres, features.polygons), strict=True):
                file.remove(list(entries))
                rows = ((e.number, coordinates_of(e.record.footprint), values) for e, values in shown)
                file.append([row for row in rows if row[1]])
        for path in (file.file(suffix) for file in files for suffix in (".shp", ".shx", ".dbf", ".rows")):
            with path.open("rb") as written:
                os.fsync(written.fileno())

    def _verify(self) -> None:
        if self._editing.exists():
            raise DamagedError("an edit was cut short")
        for file in self.files.values():
            file.numbers()

    def _load(self, layer: str) -> tuple[int, Shapes]:
        for _ in range(3):
            checkpoint = self.catch_up()
            try:
                with locked(self.lock):
                    self._verify()
                    current = self.checkpoint() or checkpoint
                    return current.change, self._readers[layer].read(current.generation)
            except DamagedError:
                self.rebuild(damaged=checkpoint.generation)
        raise StorageError(f"the shapefiles in {self.folder} cannot be read, even when built anew")

"""The files that a load reads: those named, those in folders, and those in zip archives."""

import errno
import io
import lzma
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from pygeoportal import limits
from pygeoportal.errors import DocumentError
from pygeoportal.formats.geodata_bundles import (
    DATA_SUFFIXES,
    SIDECAR_SUFFIXES,
    VECTOR_SUFFIXES,
    data_names,
    sidecar_names,
)
from pygeoportal.formats.syntaxes import check_size
from pygeoportal.model.text.strings import xml_safe
from pygeoportal.store.moves import holders

# zipfile tells of a password or an unknown method with a RuntimeError.
_UNREADABLE = (OSError, zipfile.BadZipFile, RuntimeError, zlib.error, lzma.LZMAError, EOFError, ValueError)
_SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
_HEADER_BYTES = 65_536
_NOT_WALKED = ("node_modules", "__pycache__", "site-packages")
_COMPANION = ".sysmeta.xml"
# GDAL's notes on a raster, such as its statistics.
_AUXILIARY = ".aux.xml"
# What a zip archive takes at its end, and for each member besides its name, which it holds twice.
_ZIP_END, _ZIP_ENTRY = 22, 76


class Input(Struct, frozen=True, gc=False):
    """A file to read, or one that is known to be unreadable or of no interest."""

    path: str
    # The name within the archive, if `path` is one.
    member: str = ""
    flaw: str = ""
    skipped: bool = False
    # `NAME.sysmeta.xml`, if it lies beside this `NAME.xml`.
    companion: "Input | None" = None
    # Whether its folder's listing has shown it to be a regular file, and no link to one.
    regular: bool = False
    # What stands for its folder in its origin, if that is only a temporary one.
    upload: str = ""
    # Whether it was found in a folder or an archive, where not every file is meant to be metadata.
    is_found: bool = False
    # The files beside a data file that, by their names, may describe it.
    sidecars: "tuple[Input, ...]" = ()
    # Whether it is a data file that is read only because its sidecar was named.
    is_implied: bool = False
    # Its position among the inputs of a load.
    place: int = 0

    @property
    def name(self) -> str:
        return f"{self.path}/{self.member}" if self.member else self.path

    @property
    def origin(self) -> str:
        """The same however the path was written, since identifiers may derive from it."""
        if self.regular and not self.upload:
            # The usual case, by a shorter way.
            folder, slash, name = self.path.rpartition("/")
            return f"{_real_folder(folder or slash).rstrip('/')}/{name}"
        folder, name = os.path.split(self.path)
        linked = not self.regular and os.path.islink(self.path)
        real = os.path.realpath(self.path) if linked else os.path.join(self.upload or _real_folder(folder), name)
        return real + (f"/{self.member}" if self.member else "")

    def files(self) -> list[str]:
        """The paths that reading it may open."""
        paths = [self.path]
        if self.path[-4:].lower() == ".shp":
            paths += [self.path[:-4] + spelled for one in _SHAPEFILE_PARTS for spelled in (one, one.upper())]
        if self.companion or self.sidecars:
            paths += [one.path for one in (self.companion, *self.sidecars) if one]
        return paths

    def sent_as(self, upload: str) -> "Input":
        sidecars = tuple(one.sent_as(upload) for one in self.sidecars)
        companion = self.companion and self.companion.sent_as(upload)
        return replace(self, upload=upload, is_found=bool(self.member), companion=companion, sidecars=sidecars)

    def start_of_large(self) -> bytes | None:
        """The first bytes, if it is a file on this machine that is too large to be stored."""
        try:
            if self.member or self.upload or not self._is_large():
                return None
            with open(self.path, "rb") as file:
                return file.read(_HEADER_BYTES)
        except OSError as error:
            raise DocumentError(_cause(error)) from error

    def _is_large(self) -> bool:
        """Vector data are stored as long as they fit into a document."""
        name, size = self.path.lower(), os.path.getsize(self.path)
        if name.endswith(".shp"):
            spellings = ((self.path[:-4] + one, self.path[:-4] + one.upper()) for one in _SHAPEFILE_PARTS)
            parts = [part for names in spellings if (part := next(filter(os.path.isfile, names), None))]
            entry = _ZIP_ENTRY + 2 * len(os.fsencode(os.path.basename(self.path)))
            size += sum(map(os.path.getsize, parts)) + entry * (len(parts) + 1) + _ZIP_END
        if name.endswith(VECTOR_SUFFIXES):
            return size + sum(one._size_in_archive() for one in self.sidecars) > limits.DOCUMENT_BYTES
        return size > limits.STORED_DATA_BYTES

    def _size_in_archive(self) -> int:
        return os.path.getsize(self.path) + _HEADER_BYTES if os.path.isfile(self.path) else 0

    def read(self) -> bytes:
        if self.flaw:
            raise DocumentError(self.flaw)
        return self._with_parts() if self.name.lower().endswith(".shp") else self._content()

    def _with_parts(self) -> bytes:
        """A shapefile's files as one archive, whose bytes depend on nothing but theirs."""
        stem, packed = (self.member or self.path)[:-4], io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            archive.writestr(zipfile.ZipInfo(f"{os.path.basename(stem)}.shp"), self._content())
            members = _archive(self.path).namelist() if self.member else []
            for suffix in _SHAPEFILE_PARTS:
                names = (stem + suffix, stem + suffix.upper())
                if name := next(filter(members.__contains__ if self.member else os.path.isfile, names), None):
                    part = Input(self.path, name) if self.member else Input(name)
                    archive.writestr(zipfile.ZipInfo(os.path.basename(stem) + suffix), part._content())
        return packed.getvalue()

    def _content(self) -> bytes:
        try:
            if self.member:
                archive = _archive(self.path)
                check_size(archive.getinfo(self.member).file_size)
                with archive.open(self.member) as packed:
                    return packed.read(limits.DOCUMENT_BYTES)
            with open(self.path, "rb", 0) as file:
                size = os.fstat(file.fileno()).st_size
                check_size(size)
                # A pipe has no size, and is checked once it has been read.
                return file.readall() if size else io.BufferedReader(file).read(limits.DOCUMENT_BYTES + 1)
        except _UNREADABLE as error:
            raise DocumentError(_cause(error)) from error


def find_inputs(paths: Iterable[Path], suffixes: tuple[str, ...], without: Path | None = None) -> Iterator[Input]:
    """Files in a fixed order. Within folders and archives, hidden ones are left out and other endings skipped.

    The folder `without` is left out too, unless it is named.
    """
    _resolved.cache_clear()
    named = list(map(str, paths))
    visited = {os.path.realpath(without)} if without else set()
    visited -= {os.path.realpath(path) for path in named if os.path.isdir(path)}
    stems = {os.path.splitext(os.path.abspath(path))[0] for path in named if not path.endswith(_COMPANION)}
    asked, taken = set(map(os.path.abspath, named)), set[str]()
    for path in named:
        if os.path.isdir(path):
            yield from _walk(path, suffixes, visited)
        elif _is_archive(path):
            yield from _paired(list(_members(path, suffixes)))
        elif not (path.endswith(_COMPANION) and os.path.abspath(path).removesuffix(_COMPANION) in stems):
            source = _named(path, asked)
            if not (source.sidecars and os.path.abspath(source.path) in taken):
                yield source
            if source.sidecars:
                taken.add(os.path.abspath(source.path))


def is_absent(origin: str) -> bool:
    """Whether the file or the member of an archive is certainly not there, and not just out of reach."""
    candidates = holders(origin)
    for path in candidates:
        try:
            if stat.S_ISDIR(os.stat(path).st_mode):
                continue
            if not (_is_archive(path) and origin.startswith(f"{path}/")):
                return False
            members = _member_names(_archive(path))
            return not any(one[len(path) + 1 :] in members for one in candidates)
        except _UNREADABLE as error:
            if getattr(error, "errno", None) not in (errno.ENOENT, errno.ENOTDIR, errno.ENAMETOOLONG):
                return False
    return True


@lru_cache(maxsize=2)
def _member_names(archive: zipfile.ZipFile) -> set[str]:
    return set(map(xml_safe, archive.namelist()))


def _named(path: str, asked: set[str]) -> Input:
    """A file with what belongs to it; for a sidecar, that is its data file."""
    data = _described(path, os.path.isfile) or path
    sidecars = [
        name for name in sidecar_names(data) if os.path.isfile(name) and _described(name, os.path.isfile) == data
    ]
    beside = os.path.splitext(data)[0] + _COMPANION
    return Input(
        data,
        skipped=data.lower().endswith(_AUXILIARY),
        companion=Input(beside) if os.path.isfile(beside) else None,
        sidecars=tuple(Input(name, is_found=os.path.abspath(name) not in asked) for name in sidecars),
        is_implied=os.path.abspath(data) not in asked,
    )


def _described(name: str, exists: Callable[[str], bool]) -> str | None:
    """The data file of which this may be a sidecar. One with system metadata of its own stays a record of its own."""
    data = next(filter(exists, data_names(name)), None) if exists(name) else None
    return None if data is None or exists(data + _COMPANION) else data


def _with_sidecars(inputs: list[Input]) -> list[Input]:
    by_name = {one.name: one for one in inputs}
    sidecars: dict[str, list[Input]] = {}
    for name, one in by_name.items():
        if name.lower().endswith(SIDECAR_SUFFIXES) and (data := _described(name, by_name.__contains__)):
            sidecars.setdefault(data, []).append(replace(one, skipped=False))
    for data, found in sidecars.items():
        by_name[data] = replace(by_name[data], sidecars=tuple(found))
        for one in found:
            del by_name[one.name]
    return list(by_name.values())


def _paired(inputs: list[Input]) -> Iterator[Input]:
    """The inputs, with each `NAME.sysmeta.xml` given to its `NAME.xml`, and each sidecar to its data file."""
    if any(one.name.lower().endswith(DATA_SUFFIXES) for one in inputs):
        inputs = _with_sidecars(inputs)
    if shapefiles := {one.name[:-4] for one in inputs if one.name.lower().endswith(".shp")}:
        inputs = [
            one for one in inputs if not (one.name[:-4] in shapefiles and one.name.lower().endswith(_SHAPEFILE_PARTS))
        ]
    companions = {one.name[: -len(_COMPANION)]: one for one in inputs if one.name.lower().endswith(_COMPANION)}
    if companions:
        stems = {os.path.splitext(one.name)[0] for one in inputs if not one.skipped}
        taken = {one.name for stem, one in companions.items() if stem in stems}
        rest = (one for one in inputs if one.name not in taken)
        inputs = [replace(one, companion=companions.get(os.path.splitext(one.name)[0])) for one in rest]
    yield from inputs


def _real_folder(folder: str) -> str:
    return _resolved(folder if folder.startswith("/") else os.path.join(os.getcwd(), folder))


@lru_cache(maxsize=16)
def _resolved(path: str) -> str:
    return os.path.realpath(path)


def _cause(error: Exception) -> str:
    if "encrypted" in str(error):
        return "it is encrypted"
    return getattr(error, "strerror", None) or str(error)


def _is_wanted(name: str, suffixes: tuple[str, ...]) -> bool:
    return name.lower().endswith(suffixes) and not name.lower().endswith(_AUXILIARY)


def _is_archive(name: str) -> bool:
    return name.lower().endswith(".zip")


def _archive(path: str) -> zipfile.ZipFile:
    status = os.stat(path)
    return _open_archive(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=2)
def _open_archive(path: str, *_version: int) -> zipfile.ZipFile:
    """Kept open, since opening reads the list of all members."""
    return zipfile.ZipFile(path)


def _members(path: str, suffixes: tuple[str, ...]) -> Iterator[Input]:
    try:
        members = [member for member in _archive(path).infolist() if not member.is_dir()]
    except _UNREADABLE as error:
        yield Input(path, flaw=f"not a readable zip archive: {_cause(error)}")
        return
    if len(members) > limits.ARCHIVE_MEMBERS:
        yield Input(path, flaw=f"the archive has more than the limit of {limits.ARCHIVE_MEMBERS:,} files")
    elif sum(member.file_size for member in members) > limits.ARCHIVE_BYTES:
        yield Input(path, flaw=f"the archive unpacks to more than the limit of {limits.ARCHIVE_BYTES // 2**30} GiB")
    else:
        for name in sorted({member.filename for member in members}):
            if _is_archive(name):
                yield Input(path, name, flaw="an archive within an archive is not opened")
            elif not any(part == "__MACOSX" or (part.startswith(".") and part.strip(".")) for part in name.split("/")):
                yield Input(path, name, skipped=not _is_wanted(name, suffixes), is_found=True)


def _walk(folder: str, suffixes: tuple[str, ...], visited: set[str]) -> Iterator[Input]:
    if (real := os.path.realpath(folder)) in visited:
        return
    visited.add(real)
    try:
        entries = sorted((e.name, e.is_dir(), e.is_file(), e.is_symlink()) for e in os.scandir(folder))
    except OSError as error:
        yield Input(folder, flaw=_cause(error))
        return
    files: list[Input] = []
    folders: list[str] = []
    start = os.path.join(folder, "")
    for name, is_folder, is_file, is_link in entries:
        path, readable = start + name, is_file or is_link
        if name.startswith((".", "~$")) or (is_folder and name in _NOT_WALKED):
            continue
        if is_folder:
            folders.append(path)
        elif readable and _is_archive(name):
            files += _members(path, suffixes)
        else:
            skipped = not (readable and _is_wanted(name, suffixes))
            files.append(Input(path, skipped=skipped, regular=is_file and not is_link, is_found=True))
    del entries
    yield from _paired(files)
    for path in folders:
        yield from _walk(path, suffixes, visited)

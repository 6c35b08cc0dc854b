"""What a data folder remembers of its database, so that a forgotten --config cannot put another in its place."""

from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import msgspec
from sqlalchemy import URL

from pygeoportal.errors import ConfigurationError
from pygeoportal.util.locks import replace_file

SQLITE_NAME = "catalog.sqlite"
_Kind = TypeVar("_Kind")


class _Memory(msgspec.Struct, frozen=True):
    catalogue: str
    address: str
    config: str = ""


class _Checkpoint(msgspec.Struct):
    change: int


class Binding:
    """Between a data folder and the database at `url`, which may not be the folder's own."""

    def __init__(self, folder: Path, url: URL) -> None:
        self._folder, self._file, self._address = folder, folder / "database.json", _address(folder, url)
        self._memory = _read(self._file, _Memory)
        # Release 0.1.0 remembered nothing; its index tells only that there was a database, and how far that had come.
        self._indexed = _read(folder / "index" / "checkpoint.json", _Checkpoint)

    def is_new(self) -> bool:
        return not (self._memory or self._indexed)

    def is_same_address(self) -> bool:
        if self._memory:
            return self._memory.address == self._address
        return self._address == SQLITE_NAME and (self._folder / SQLITE_NAME).exists()

    def accepts(self, catalogue: str, change: int) -> bool:
        """Another catalogue at the same address was put there on purpose, as by an import on another node."""
        if self._memory:
            return self._memory.catalogue == catalogue or self.is_same_address()
        return self._indexed is None or self._indexed.change <= change

    def refusal(self) -> ConfigurationError:
        if self._memory:
            own = f"the database {self._shown(self._memory.address)}"
            usage = f"with --config {self._memory.config}" if self._memory.config else "without --config"
            advice = f"It was last used {usage}."
        else:
            own = "another database"
            advice = (
                f"Give the same --config as its server. If {self._shown(SQLITE_NAME)} was lost, put a copy of it back, "
                "or restore a backup with `pygeoportal import BACKUP --data NEW_FOLDER`."
            )
        return ConfigurationError(
            f"the data folder {self._folder} belongs to {own}, and {self._shown(self._address)} does not hold that "
            f"catalogue. {advice} Another catalogue needs a data folder of its own; or, if this database is the right "
            f"one, remove {self._file.name} and index from the folder, and reindex. Nothing was changed."
        )

    def remember(self, catalogue: str, config: Path | None) -> None:
        earlier = self._memory.config if self._memory and self.is_same_address() else ""
        memory = _Memory(catalogue, self._address, str(config.absolute()) if config else earlier)
        if memory != self._memory:
            # A full disk must not stop an export, and the next command tries again.
            with suppress(OSError, UnicodeError):
                replace_file(self._file, msgspec.json.encode(memory), 0o600)
                self._memory = memory

    def _shown(self, address: str) -> str:
        return str(self._folder / address) if address == SQLITE_NAME else address


def _address(folder: Path, url: URL) -> str:
    """Without any password. The folder's own file goes by its name, since the folder may be moved."""
    if url.get_backend_name() == "sqlite":
        path = Path(url.database or "").resolve()
        return SQLITE_NAME if path == (folder / SQLITE_NAME).resolve() else str(path)
    query = {key: value for key, value in url.query.items() if "password" not in key}
    return str(URL.create(url.get_backend_name(), url.username, None, url.host, url.port, url.database, query))


def _read(path: Path, kind: type[_Kind]) -> _Kind | None:
    try:
        return msgspec.json.decode(path.read_bytes(), type=kind)
    except (FileNotFoundError, msgspec.DecodeError):
        return None

"""File locks and atomic files, shared between the threads and processes that use one data folder."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path


@contextmanager
def locked(path: Path, shared: bool = False) -> Iterator[None]:
    """Hold a lock that the system releases even if the process is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a") as file:
        fcntl.flock(file, fcntl.LOCK_SH if shared else fcntl.LOCK_EX)
        yield


@contextmanager
def locked_if_free(path: Path, shared: bool = False) -> Iterator[bool]:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a") as file:
        try:
            fcntl.flock(file, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
            ours = True
        except BlockingIOError:
            ours = False
        yield ours


class Turns:
    """A lock whose holder can tell that others want it."""

    def __init__(self, path: Path) -> None:
        self._path, self._queue = path, path.with_name(f"{path.name}-queue")

    @contextmanager
    def take(self) -> Iterator[None]:
        with ExitStack() as held:
            with self.queued():
                held.enter_context(locked(self._path))
            yield

    def take_if_free(self) -> AbstractContextManager[bool]:
        return locked_if_free(self._path)

    def queued(self) -> AbstractContextManager[None]:
        return locked(self._queue, shared=True)

    def is_wanted(self) -> bool:
        with locked_if_free(self._queue) as nobody:
            return not nobody


def replace_file(path: Path, content: bytes, mode: int = 0o666) -> None:
    """Write a file so that a reader, or a crash, finds all of the old content or all of the new."""
    partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
    try:
        partial.touch(mode)
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)

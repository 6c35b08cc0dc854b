"""Noting which other files the reading of one has looked for, since a change to them changes its records."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

_noted: ContextVar[list[str] | None] = ContextVar("neighbours", default=None)


@contextmanager
def noting() -> Iterator[list[str]]:
    paths: list[str] = []
    token = _noted.set(paths)
    try:
        yield paths
    finally:
        _noted.reset(token)


def note(path: Path) -> None:
    if (paths := _noted.get()) is not None:
        paths.append(str(path))

"""Telling, without opening a file, whether it has changed."""

import os
import stat
import time
from collections.abc import Iterable
from hashlib import blake2b

from pygeoportal.loading.files import Input

_SECOND = 10**9
# A second change within one tick of the file system's clock leaves no trace. Some clocks tick every other second.
_TICK, _COARSE_TICK = _SECOND // 20, 2 * _SECOND


class Stamps:
    """Of files as they are from now on. A file is recent if it changed less than `quiet` seconds ago."""

    def __init__(self, quiet: float = 0) -> None:
        self._now, self._quiet = time.time_ns(), int(quiet * _SECOND)

    def of(self, source: Input) -> tuple[bytes, bool]:
        """A digest that changes with any file that the input is read from, and whether one of those is recent."""
        about = f"{source.name}\0{source.origin}\0{source.flaw}\0{source.is_found}{source.is_implied}"
        return self.of_files(() if source.skipped else source.files(), about)

    def of_files(self, paths: Iterable[str], about: str = "") -> tuple[bytes, bool]:
        parts, is_recent = [about], False
        for path in paths:
            try:
                status = os.stat(path)
            except (OSError, ValueError):
                continue
            # Unlike the time of modification, this one cannot be set back.
            changed = status.st_ctime_ns
            parts.append(f"{path}\0{status.st_size} {status.st_mtime_ns} {changed} {status.st_ino}")
            margin = self._quiet + (_TICK if changed % _SECOND else _COARSE_TICK)
            # One far ahead was dated by another machine's clock, and would stay recent for as long.
            is_recent |= self._now - margin < changed < time.time_ns() + margin
            if not (stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode)):
                # A pipe gives something else each time.
                parts.append(str(self._now))
        return blake2b("\0".join(parts).encode(errors="surrogatepass"), digest_size=16).digest(), is_recent

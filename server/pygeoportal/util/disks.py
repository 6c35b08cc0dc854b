"""Telling a full disk, which libraries often report as some other failure."""

import shutil
from pathlib import Path

_NEARLY_NOTHING = 2**20


def is_full(folder: Path) -> bool:
    try:
        return shutil.disk_usage(folder).free < _NEARLY_NOTHING
    except OSError:
        return False

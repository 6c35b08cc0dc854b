"""Progress bars for long work, shown only on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm


@contextmanager
def progress(task: str, total: int | None) -> Iterator[Callable[[int], object]]:
    """Gives a function to call with each amount of work done."""
    if not (task and sys.stderr.isatty()):
        yield lambda _: None
        return
    with tqdm(desc=task, total=total, unit="", delay=1, leave=False) as bar:
        yield bar.update

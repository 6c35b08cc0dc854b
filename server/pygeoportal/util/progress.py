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


@contextmanager
def gauge(task: str) -> Iterator[Callable[[int, int, str], None]]:
    """For work whose size is learnt on the way. Gives a function to call with the amount done, the whole and a note."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    with tqdm(desc=task, unit="", delay=1, leave=False, miniters=0) as bar:

        def show(done: int, total: int, note: str) -> None:
            bar.total = total or None
            bar.set_postfix_str(note, refresh=False)
            bar.update(done - bar.n)

        yield show

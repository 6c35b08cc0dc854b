"""Running background loops so that no error ends them, and telling which of them fail."""

import fcntl
import logging
import os
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

from pygeoportal.errors import GeoportalError
from pygeoportal.util.locks import locked, locked_if_free

log = logging.getLogger(__name__)

# One turn of a loop. It gives the seconds to rest before the next, or None to end the loop.
Step = Callable[[], float | None]

_FIRST_PAUSE, _LONGEST_PAUSE = 1, 30
# The loops that fail in this process, which knows of them even if their files cannot be made.
_failing_here: set[Path] = set()


def start_loop(name: str, step: Step, folder: Path) -> None:
    threading.Thread(target=run_loop, args=(name, step, folder), name=name, daemon=True).start()


def run_loop(name: str, step: Step, folder: Path, wait: Callable[[float], object] = time.sleep) -> None:
    """Only the step itself, or Ctrl-C, ends it.

    While it fails it holds a lock on a file in the data folder. That needs no room on the disk, is seen by
    every process, and does not outlive this one.
    """
    path, pause = _states(folder) / name, 0
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    with ExitStack() as failing:
        while True:
            try:
                rest = step()
            # A panic in Tantivy is no Exception, and a library may even call sys.exit.
            except BaseException as error:
                if is_interrupt(error):
                    raise
                if not pause:
                    _note_failure(path, error, failing)
                rest = pause = min(max(2 * pause, _FIRST_PAUSE), _LONGEST_PAUSE)
            else:
                failing.close()
                pause = 0
            if rest is None:
                return
            wait(rest)


def is_interrupt(error: BaseException) -> bool:
    return isinstance(error, KeyboardInterrupt) and threading.current_thread() is threading.main_thread()


def log_failure(what: str, error: BaseException) -> None:
    """With a traceback only where the cause may be a fault in the code."""
    log.error("%s: %s", what, error, exc_info=None if isinstance(error, GeoportalError | OSError) else error)


def loop_states(folder: Path) -> dict[str, bool]:
    """By name, whether a loop is failing in any process that uses this data folder."""
    states, found = _states(folder), {}
    with suppress(OSError), ExitStack() as opened:
        # Those who ask take turns, or one's test of a lock would look like a failure to another.
        opened.callback(os.close, turn := os.open(states, os.O_RDONLY))
        fcntl.flock(turn, fcntl.LOCK_EX)
        for path in sorted(states.iterdir()):
            with locked_if_free(path) as free:
                found[path.name] = not free
    return found | {path.name: True for path in _failing_here.copy() if path.parent == states}


def _states(folder: Path) -> Path:
    return folder / "locks" / "loops"


def _note_failure(path: Path, error: BaseException, until_recovery: ExitStack) -> None:
    _failing_here.add(path)
    until_recovery.callback(_failing_here.discard, path)
    # Whatever stopped the step may also stop these.
    with suppress(Exception):
        until_recovery.enter_context(locked(path, shared=True))
    with suppress(Exception):
        log_failure(f"the {path.name} loop failed, and will try again", error)

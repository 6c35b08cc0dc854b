"""Following the served paths, in one process beside the workers.

It looks at the files again and again, since the system's notices of changes do not cross a network file system.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from hashlib import sha256
from pathlib import Path

from pygeoportal.catalog import Catalog
from pygeoportal.cli.folders import FolderLoad, FolderRun
from pygeoportal.cli.main import prepare_output
from pygeoportal.cli.report import report_load, say
from pygeoportal.loading.files import find_inputs
from pygeoportal.loading.results import Result
from pygeoportal.loading.stamps import Stamps
from pygeoportal.store.editor import Outcome
from pygeoportal.util.interrupts import uninterrupted
from pygeoportal.util.loops import run_loop
from pygeoportal.util.processes import collect_rarely

# In seconds: how long a file must have been left alone, and how long the others wait for one that never is.
_QUIET, _PATIENCE = 2, 10
# It rests so many times as long as it takes to look, and at least so many seconds.
_REST_FACTOR, _LEAST_REST = 4, 0.5


def snapshot(catalog: Catalog, paths: Sequence[Path], quiet: float = 0) -> bytes | None:
    """A digest that changes with any of the files; None while one is being changed."""
    stamps, digest = Stamps(quiet), sha256()
    for source in find_inputs(paths, catalog.reader.suffixes, without=catalog.folder):
        if not source.skipped:
            stamp, is_recent = stamps.of(source)
            if is_recent:
                return None
            digest.update(stamp)
    return digest.digest()


class Watcher:
    def __init__(self, catalog: Catalog, job: FolderLoad, loaded: bytes | None, quiet: float = _QUIET) -> None:
        self._catalog, self._job, self._quiet = catalog, job, quiet
        self._loaded = self._seen = loaded
        self._seen_since = self._settled_at = time.monotonic()
        self._said: set[tuple[str, ...]] = set()
        self._lost_before: set[str] = set()

    def step(self) -> float:
        started = time.monotonic()
        current = snapshot(self._catalog, self._job.paths, self._quiet)
        now = time.monotonic()
        if current != self._seen:
            self._seen, self._seen_since = current, now
        # A deletion leaves no recent file behind, and may be only the start of a move or of a greater loss.
        is_still = current is not None and now - self._seen_since >= self._quiet
        if current is not None and current == self._loaded:
            self._settled_at = now
        elif is_still or now - self._settled_at > _PATIENCE:
            self._loaded = current if self._load(is_still) else None
            self._settled_at = time.monotonic()
        return max(_LEAST_REST, _REST_FACTOR * (now - started))

    def _load(self, is_still: bool) -> bool:
        """Says only what is new, and tells whether it left nothing for later."""
        run = FolderRun(self._catalog, self._job, self._quiet)
        results = [result for result in run.loader.load() if result.outcome not in (Outcome.UNCHANGED, "skipped")]
        # A file that is left for later may be a lost one under a new name, so a loss then waits one turn.
        is_whole = is_still and not run.loader.left_for_later
        lost = {facts.id for facts in run.loader.losses.all_gone}
        if is_whole or lost <= self._lost_before:
            results += run.lost()
        self._lost_before = lost
        if news := [result for result in results if _gist(result) not in self._said]:
            report_load(news)
            for line in run.advice:
                say(line)
            sys.stdout.flush()
        self._said = {_gist(result) for result in results if result.cause}
        return is_whole


def _gist(result: Result) -> tuple[str, ...]:
    return result.name, result.outcome, result.id, result.cause


@contextmanager
def watching(catalog: Catalog, job: FolderLoad, loaded: bytes | None) -> Iterator[None]:
    """Not by `multiprocessing`, whose children each worker, being a fork, would take for its own."""
    ours, environment = os.getpid(), os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with uninterrupted():
        process = subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=subprocess.PIPE, env=environment)
    assert process.stdin is not None
    try:
        pickle.dump((catalog.folder, catalog.settings, job, loaded), process.stdin)
        process.stdin.flush()
        yield
    finally:
        if os.getpid() == ours:
            process.terminate()
            process.wait()
        process.stdin.close()


def _watch() -> None:
    folder, settings, job, loaded = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_server, daemon=True).start()
    prepare_output()
    collect_rarely()

    def follow() -> None:
        with closing(Catalog(folder, settings)) as catalog:
            run_loop("watch", Watcher(catalog, job, loaded).step, folder)

    # Opening the catalogue may fail at first, too.
    run_loop("watch", follow, folder)


def _end_with_server() -> None:
    """Its end closes the pipe, even if it is killed."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    _watch()

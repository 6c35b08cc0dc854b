"""Loading 100,000 records until they can be searched and drawn, beside stock pycsw's loader; and again, unchanged."""

import resource
import shutil
import statistics
import subprocess
import time

from benchmarks import peers
from benchmarks.harness import COMMAND, WORK, catalogue, load_figures, record_folders

_COUNT, _ROUNDS = 100_000, 5


def load_again(folders, data):
    """The seconds that the whole command takes, on the clock and of the processor."""
    started, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([*COMMAND, "load", *folders, "--data", data], capture_output=True, text=True, check=True)
    seconds, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    assert f"0 added, 0 updated, {_COUNT} unchanged" in done.stdout
    return seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    """The machine's speed drifts, so each of our loads is set against the peer's just before and just after it."""
    for folder in record_folders(_COUNT):
        # Both then read from the page cache.
        for path in folder.iterdir():
            path.read_bytes()
    rounds, before = [], peers.load_rate()
    for _ in range(_ROUNDS):
        shutil.rmtree(WORK / f"data-{_COUNT}", ignore_errors=True)
        own, after = _COUNT / load_figures(catalogue(_COUNT))["seconds"], peers.load_rate()
        theirs, before = statistics.harmonic_mean([before, after]), after
        rounds.append((own, theirs, own / theirs))
        print("load: {:,.0f} records a second; pycsw {:.0f}; ratio {:.1f}".format(*rounds[-1]), flush=True)
    print("medians: {:,.0f}; pycsw {:.0f}; ratio {:.1f}".format(*map(statistics.median, zip(*rounds, strict=True))))
    again = load_again(record_folders(_COUNT), catalogue(_COUNT))
    print("load again, unchanged: {:.1f} s; {:.1f} s of processor time".format(*again))


if __name__ == "__main__":
    main()

"""Loading 100,000 records until they can be searched and drawn, beside stock pycsw's loader."""

import shutil
import statistics

from benchmarks import peers
from benchmarks.harness import WORK, catalogue, load_figures, record_folders

_COUNT, _ROUNDS = 100_000, 5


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


if __name__ == "__main__":
    main()

"""Loading 100,000 records until they can be searched and drawn, beside stock pycsw's loader."""

import shutil

from benchmarks import peers
from benchmarks.harness import WORK, catalogue, load_figures


def main():
    theirs = peers.load_rate()
    shutil.rmtree(WORK / "data-100000", ignore_errors=True)
    own = 100_000 / load_figures(catalogue(100_000))["seconds"]
    print(f"load: {own:,.0f} records a second; pycsw {theirs:.0f}; ratio {own / theirs:.1f}")


if __name__ == "__main__":
    main()

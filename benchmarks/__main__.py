"""Runs the benchmarks that are named, or all."""

import sys
from importlib import import_module

for name in sys.argv[1:] or (
    "load",
    "csw",
    "facets",
    "relevance",
    "search",
    "maps",
    "drawing",
    "harvest",
    "edits",
    "scale",
    "crowd",
    "faults",
):
    module = import_module(f"benchmarks.{name}")
    print(f"\n{module.__doc__}", flush=True)
    module.main()

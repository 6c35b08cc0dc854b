"""Telling what a load did."""

import sys
from collections import Counter
from collections.abc import Iterable

from tqdm import tqdm

from pygeoportal.catalog.editor import Outcome
from pygeoportal.catalog.loader import Result
from pygeoportal.model.notices import Concern
from pygeoportal.model.text import xml_safe
from pygeoportal.progress import progress

_WARNINGS_SHOWN = 200
_SKIPPED_SHOWN = 5


def report_load(results: Iterable[Result]) -> bool:
    """Print warnings as they come, then the refusals and the counts. Tells whether all was accepted."""
    outcomes: Counter[str] = Counter()
    concerns: Counter[str] = Counter()
    refusals: list[str] = []
    skipped: list[str] = []
    private = warnings = 0
    with progress("load", None) as advance:
        for result in results:
            advance(1)
            outcomes[result.outcome] += 1
            private += result.private
            concerns.update({notice.kind for notice in result.warnings})
            if result.outcome in ("refused", "clash"):
                refusals.append(f"refused {result.name}: {result.cause}")
            elif result.outcome == "skipped" and len(skipped) < _SKIPPED_SHOWN:
                skipped.append(result.name)
            for notice in result.warnings:
                if notice.kind is not Concern.NO_FOOTPRINT and (warnings := warnings + 1) <= _WARNINGS_SHOWN:
                    _say(f"warning {result.name}: {notice.message}")
    if warnings > _WARNINGS_SHOWN:
        _say(f"and {warnings - _WARNINGS_SHOWN} more warnings")
    for refusal in refusals:
        _say(refusal)
    if skipped:
        more = ", …" if outcomes["skipped"] > len(skipped) else ""
        _say(f"skipped {outcomes['skipped']} files that are not named like metadata: {', '.join(skipped)}{more}")
    loaded = sum(outcomes[outcome] for outcome in Outcome)
    detail = ", ".join(f"{outcomes[outcome]} {outcome}" for outcome in Outcome)
    _say(f"{loaded} loaded ({detail}), {private} private, {len(refusals)} refused")
    return not refusals


def _say(line: str) -> None:
    tqdm.write(xml_safe(line), sys.stdout)

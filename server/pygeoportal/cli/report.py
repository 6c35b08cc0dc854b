"""Telling what a load did, on the terminal and as CSV."""

import csv
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from tqdm import tqdm

from pygeoportal.errors import ConfigurationError, quoted
from pygeoportal.loading.results import Result
from pygeoportal.model.notices import Concern
from pygeoportal.model.text.strings import spreadsheet_safe, xml_safe
from pygeoportal.store.editor import Outcome
from pygeoportal.util.progress import progress

_WARNINGS_SHOWN = 200
_SKIPPED_SHOWN = 5
_LOSSES_SHOWN = 50
# What may become of a record that a load has not found.
_LOSSES = GONE, DELETED, KEPT = "gone", "deleted", "kept"


def with_csv(results: Iterable[Result], path: Path) -> Iterator[Result]:
    """Pass results on, writing a row for each warning and each refusal."""
    try:
        # The byte-order mark makes spreadsheets read it as UTF-8.
        file = path.open("w", newline="", encoding="utf-8-sig")
    except OSError as error:
        raise ConfigurationError(f"the report {path} cannot be written: {error.strerror}") from error
    with file:
        writer = csv.writer(file)
        writer.writerow(["file", "id", "outcome", "kind", "message"])
        for result in results:
            rows = [(result.outcome, result.cause)] if result.cause else [(w.kind, w.message) for w in result.warnings]
            for row in rows:
                writer.writerow(spreadsheet_safe(cell) for cell in (result.name, result.id, result.outcome, *row))
            yield result


def report_load(results: Iterable[Result]) -> bool:
    """Print warnings as they come, then the refusals and the counts. Tells whether all was accepted."""
    tally = _Tally()
    with progress("load", None) as advance:
        for result in results:
            advance(1)
            tally.add(result)
    tally.conclude()
    return not tally.refusals


class _Tally:
    def __init__(self) -> None:
        self.refusals: list[str] = []
        self._skipped: list[str] = []
        self._losses: list[str] = []
        self._outcomes: Counter[str] = Counter()
        self._kinds: Counter[str] = Counter()
        self._private = self._warnings = 0

    def add(self, result: Result) -> None:
        self._outcomes[result.outcome] += 1
        self._private += result.private
        for kind in {notice.kind for notice in result.warnings}:
            self._kinds[kind] += 1
        if result.outcome in _LOSSES:
            self._losses.append(f"{result.outcome} {quoted(result.id)} of {result.name}: {result.cause}")
        elif result.cause and result.outcome != "skipped":
            self.refusals.append(f"refused {result.name}: {result.cause}")
            self._kinds.update(["clash" if result.outcome == "clash" else "unreadable file"])
        elif result.outcome == "skipped" and len(self._skipped) < _SKIPPED_SHOWN:
            self._skipped.append(result.name)
        for notice in result.warnings:
            # Too common to list; it is counted.
            if notice.kind is not Concern.NO_FOOTPRINT:
                self._warnings += 1
                if self._warnings <= _WARNINGS_SHOWN:
                    say(f"warning {result.name}: {notice.message}")

    def conclude(self) -> None:
        if self._warnings > _WARNINGS_SHOWN:
            say(f"and {self._warnings - _WARNINGS_SHOWN} more warnings, which --report FILE would list")
        for line in self._losses[:_LOSSES_SHOWN]:
            say(line)
        if len(self._losses) > _LOSSES_SHOWN:
            say(f"and {len(self._losses) - _LOSSES_SHOWN} more such records, which --report FILE would list")
        for refusal in self.refusals:
            say(refusal)
        if skipped := self._outcomes["skipped"]:
            names = ", ".join(self._skipped + ["…"] * (skipped > _SKIPPED_SHOWN))
            say(f"skipped {skipped} files that are not named like metadata, or hold none: {names}")
        loaded = sum(self._outcomes[outcome] for outcome in Outcome)
        detail = ", ".join(f"{self._outcomes[outcome]} {outcome}" for outcome in Outcome)
        lost = "".join(f", {count} {outcome}" for outcome in (GONE, DELETED) if (count := self._outcomes[outcome]))
        say(f"{loaded} loaded ({detail}), {self._private} private, {len(self.refusals)} refused{lost}")
        for kind, count in self._kinds.most_common():
            say(f"  {kind}: {count}")


def say(line: str) -> None:
    tqdm.write(xml_safe(line), sys.stdout)

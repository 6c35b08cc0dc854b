"""A run's operations on their way to the log, and the first of each kind for its report."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from pygeoportal import limits
from pygeoportal.harvest.run_log import Operation


class Operations:
    def __init__(self, hide_secrets: Callable[[str], str]) -> None:
        self._hide_secrets = hide_secrets
        self.unwritten: list[Operation] = []
        self.reported: list[Operation] = []
        # By heading, all that were written.
        self.totals: Counter[str] = Counter()

    def add(self, name: str, status: int, url: str, message: str, advice: str = "") -> None:
        operation = Operation(name, status, self._hide_secrets(url), message, advice)
        # The message of a change is an identifier, which must stay as it is.
        is_change = operation.heading == "Changes"
        self.unwritten.append(operation if is_change else replace(operation, message=self._hide_secrets(message)))

    def mark_written(self, is_last: bool) -> None:
        """The last ones speak of the whole run. They lead, however many others there are."""
        if is_last:
            self.reported[:0] = self.unwritten
        for operation in self.unwritten:
            self.totals[operation.heading] += 1
            if not is_last and self.totals[operation.heading] <= limits.REPORT_LINES:
                self.reported.append(operation)
        self.unwritten = []

"""What a run's report says of a listing, beside its errors."""

from collections import Counter

from pygeoportal import limits

_EXAMPLES = 3


class Remarks:
    def __init__(self) -> None:
        self._warnings: dict[tuple[str, str], None] = {}
        self._passed: Counter[str] = Counter()
        self._examples: dict[str, list[str]] = {}

    def warn(self, message: str, url: str = "") -> None:
        if len(self._warnings) < limits.REPORT_LINES:
            self._warnings[url, message] = None

    def pass_over(self, what: str, name: str) -> None:
        """Count something that is not harvested. `what` is in the plural, such as "links to other hosts"."""
        self._passed[what] += 1
        if self._passed[what] <= _EXAMPLES:
            self._examples.setdefault(what, []).append(name[:300])

    @property
    def passed(self) -> int:
        return self._passed.total()

    def lines(self) -> list[tuple[str, str]]:
        """Each with its address, if it has one."""
        passed = [
            ("", f"{count} passed over, as {what}: {', '.join(self._examples[what])}{', …' * (count > _EXAMPLES)}")
            for what, count in self._passed.items()
        ]
        return [*self._warnings, *passed]

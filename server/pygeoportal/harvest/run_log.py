"""The runs of the harvester, and the log of their operations."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from sqlalchemy import Connection, Row, delete, insert, select, update

from pygeoportal.errors import StorageError
from pygeoportal.harvest.sites import Site
from pygeoportal.model.text.strings import clean, xml_safe
from pygeoportal.model.time import moments
from pygeoportal.store.database import Database
from pygeoportal.store.tables import harvest_log, harvest_runs

RUNNING, DONE, HELD, FAILED = "running", "done", "held", "failed"
COUNTED = ("added", "updated", "unchanged", "deleted", "errors")
# Counts the documents that wait for their system metadata, and is told only where there are some.
HELD_BACK = "held"
# Counts, likewise, the links that were not followed and the documents that gave no record.
PASSED = "passed"
HEADINGS = ("Errors", "Warnings", "Changes")


@dataclass(frozen=True)
class Operation:
    name: str
    # 0 for success and 1 for an error.
    status: int
    url: str
    message: str
    advice: str = ""
    time: int = field(default_factory=lambda: moments.now())

    @property
    def heading(self) -> str:
        """The one of HEADINGS that a report lists it under, if any."""
        if self.name == "harvest":
            return ""
        return "Errors" if self.status else "Warnings" if self.name == "warning" else "Changes"

    def plain(self) -> dict[str, Any]:
        """Without the line breaks and control characters that a site may have put into it."""
        return {key: xml_safe(clean(v))[:2500] if isinstance(v, str) else v for key, v in asdict(self).items()}


@dataclass
class Run:
    # 0 for a dry run, of which nothing is kept.
    id: int
    started: int
    ended: int | None = None
    state: str = RUNNING
    counts: Counter[str] = field(default_factory=Counter)
    # The documents that it has dealt with, and how many there are as far as is known.
    done: int = 0
    expected: int = 0

    @property
    def summary(self) -> str:
        usual = ", ".join(f"{self.counts[name]} {name}" for name in COUNTED).replace(", 1 errors", ", 1 error")
        rare = ((self.counts[HELD_BACK], "held back"), (self.counts[PASSED], "passed over"))
        return ", ".join([usual, *(f"{count} {words}" for count, words in rare if count)])


class RunLog:
    def __init__(self, database: Database) -> None:
        self._database = database

    def begin(self, site: Site) -> Run:
        now = moments.now()
        with self._database.writing() as connection:
            row = insert(harvest_runs).values(site=site.id, started=now, state=RUNNING, counts="{}")
            return Run(connection.execute(row.returning(harvest_runs.c.id)).scalar_one(), now)

    def write(self, connection: Connection, run: Run, operations: Sequence[Operation]) -> None:
        """Part of the transaction that makes the changes, which it fails if the run has lost its site."""
        ours = update(harvest_runs).where(harvest_runs.c.id == run.id, harvest_runs.c.state == RUNNING)
        progress = {"counts": json.dumps(run.counts), "done": run.done, "expected": run.expected}
        if not connection.execute(ours.values(state=run.state, ended=run.ended, **progress)).rowcount:
            raise StorageError("the site was unregistered, or taken over by another harvester")
        _log(connection, run.id, operations)

    def note(self, run: Run, *operations: Operation) -> None:
        with self._database.writing() as connection:
            _log(connection, run.id, operations)

    def fail_abandoned(self, site: Site) -> None:
        """For the holder of the site's lock, who knows that no other run is alive."""
        stopped = Operation(
            "harvest",
            1,
            site.shown_url,
            "the harvester was stopped in the middle of the run",
            "Nothing; the next run carries on.",
        )
        for run in self.runs(site, 5):
            if run.state == RUNNING:
                run.state, run.ended, run.counts["errors"] = FAILED, moments.now(), run.counts["errors"] + 1
                with self._database.writing() as connection:
                    self.write(connection, run, [stopped])

    def runs(self, site: Site, limit: int) -> list[Run]:
        """The latest first."""
        wanted = select(harvest_runs).where(harvest_runs.c.site == site.id).order_by(harvest_runs.c.id.desc())
        with self._database.reading() as connection:
            return list(map(_run, connection.execute(wanted.limit(limit))))

    def operations(self, run: Run, limit: int | None = None) -> list[Operation]:
        """The errors first, and then what was said of the whole run at its end."""
        columns = harvest_log.c["name", "status", "url", "message", "advice", "time"]
        is_remark = (harvest_log.c.name == "warning") & (harvest_log.c.time >= (run.ended or moments.LATEST))
        order = harvest_log.c.status.desc(), is_remark.desc(), harvest_log.c.id
        wanted = select(*columns).where(harvest_log.c.run == run.id).order_by(*order)
        with self._database.reading() as connection:
            return [Operation(*row) for row in connection.execute(wanted.limit(limit))]

    def purge(self, days: float) -> None:
        old = harvest_runs.c.ended < moments.now() - round(days * moments.DAY)
        with self._database.writing() as connection:
            connection.execute(delete(harvest_log).where(harvest_log.c.run.in_(select(harvest_runs.c.id).where(old))))
            connection.execute(delete(harvest_runs).where(old))


def _log(connection: Connection, run: int, operations: Sequence[Operation]) -> None:
    if operations:
        connection.execute(insert(harvest_log), [{"run": run, **operation.plain()} for operation in operations])


def _run(row: Row[Any]) -> Run:
    return Run(row.id, row.started, row.ended, row.state, Counter(json.loads(row.counts)), row.done, row.expected)

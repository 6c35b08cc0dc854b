"""Loading paths as a source: what they hold now, and what they have lost."""

from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pygeoportal.catalog import Catalog
from pygeoportal.cli.report import DELETED, GONE, KEPT, report_load, say, with_csv
from pygeoportal.loading.loader import Choices
from pygeoportal.loading.losses import Losses, prune
from pygeoportal.loading.results import Result
from pygeoportal.store.terms import Terms

_FORCE = "If that is right, `load` with --prune --force deletes them."
_FOLDERS_SHOWN = 5


@dataclass(frozen=True)
class FolderLoad:
    paths: Sequence[Path]
    terms: Terms
    keep_both: bool = False
    prune: bool = False
    force: bool = False


def add_folder_options(parser: ArgumentParser) -> None:
    parser.add_argument("--prune", action="store_true", help="delete the records whose files have left the PATHs")
    parser.add_argument(
        "--keep-both", action="store_true", help="store a second document with one identifier under a derived one"
    )


def load_folders(catalog: Catalog, job: FolderLoad, report: Path | None = None) -> bool:
    """Prints what it does. Tells whether all was done."""
    run = FolderRun(catalog, job)
    accepted = report_load(with_csv(run.results(), report) if report else run.results())
    for line in run.advice:
        say(line)
    return accepted and not (job.prune and run.advice)


class FolderRun:
    """Files that changed in the last `quiet` seconds are left for later."""

    def __init__(self, catalog: Catalog, job: FolderLoad, quiet: float = 0) -> None:
        self._catalog, self._job = catalog, job
        self.loader = catalog.loader(job.paths, job.terms, Choices(keep_both=job.keep_both, tracks=True, quiet=quiet))
        # Why records that have gone are still there.
        self.advice: list[str] = []

    def results(self) -> Iterator[Result]:
        yield from self.loader.load()
        yield from self.lost()

    def lost(self) -> Iterator[Result]:
        """Once the load has ended."""
        losses = self.loader.losses
        self.advice = self._advise(losses)
        doomed = losses.all_gone if self._job.force else losses.gone if self._is_within_guard(losses) else []
        deleted = {facts.id for facts in prune(self._catalog.store, doomed if self._job.prune else [])}
        for facts in losses.all_gone:
            yield Result(facts.origin, DELETED if facts.id in deleted else GONE, facts.id, "it is no longer there")
        for facts in losses.in_failed_files:
            yield Result(facts.origin, KEPT, facts.id, "it was not found, but not all of its file could be loaded")

    def _is_within_guard(self, losses: Losses) -> bool:
        return losses.are_within(self._catalog.settings.harvester.deletion_share)

    def _advise(self, losses: Losses) -> list[str]:
        if self._job.force or not losses.all_gone:
            return []
        if not self._job.prune:
            return ["Records whose files have gone are still in the catalogue; --prune deletes them."]
        advice = []
        if not self._is_within_guard(losses):
            share = f"more than harvester.deletion_share ({self._catalog.settings.harvester.deletion_share:g}) allows"
            advice += [
                f"{len(losses.gone)} of {losses.before} records are gone, {share}, so none was deleted. {_FORCE}"
            ]
        if folders := list(losses.in_empty_folders):
            names = ", ".join(folders[:_FOLDERS_SHOWN] + ["…"] * (len(folders) > _FOLDERS_SHOWN))
            advice += [f"Empty or missing, and perhaps not mounted: {names}. Records from there were kept. {_FORCE}"]
        return advice

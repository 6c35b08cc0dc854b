"""The records whose files have gone, and whether they may be deleted unasked."""

import os
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from pygeoportal.loading.coverage import Coverage
from pygeoportal.model.entry import Facts
from pygeoportal.store.editor import editing
from pygeoportal.store.moves import holders
from pygeoportal.store.store import Store
from pygeoportal.util.batches import batched

_DELETIONS_PER_COMMIT = 4000


@dataclass
class Losses:
    gone: list[Facts] = field(default_factory=list)
    # Also gone, by the folder that is empty or missing, as one is that is not mounted.
    in_empty_folders: dict[str, list[Facts]] = field(default_factory=dict)
    # Not found, but perhaps only because their files did not load.
    in_failed_files: list[Facts] = field(default_factory=list)
    # How many records the paths had before the load.
    before: int = 0
    # Whether the files of `gone` were all read, and so have said it themselves.
    are_stated: bool = False

    @property
    def all_gone(self) -> list[Facts]:
        return [*self.gone, *(facts for found in self.in_empty_folders.values() for facts in found)]

    def are_within(self, share: float) -> bool:
        """As in a harvest, one stated loss always is, or an only file could never change its identifier."""
        return len(self.gone) <= share * self.before or (len(self.gone) == 1 and self.are_stated)


def find_losses(unmet: Iterable[Facts], coverage: Coverage, kept: int) -> Losses:
    """Of the records from a load's paths, it has not met `unmet`, and has met `kept` that were there before it."""
    losses, gone = Losses(before=kept), []
    for facts in unmet:
        losses.before += 1
        if coverage.has_failed(facts.origin):
            losses.in_failed_files.append(facts)
        elif coverage.is_vacated(facts.origin):
            gone.append(facts)
    folders = [_empty_folder(facts.origin, coverage.roots) for facts in gone]
    counts = Counter(folders)
    for facts, folder in zip(gone, folders, strict=True):
        if folder and (folder in coverage.roots or counts[folder] > 1 or not _was_emptied_of(folder, facts)):
            losses.in_empty_folders.setdefault(folder, []).append(facts)
        else:
            losses.gone.append(facts)
    losses.are_stated = all(coverage.was_read(facts.origin) for facts in losses.gone)
    return losses


def prune(store: Store, lost: Iterable[Facts]) -> list[Facts]:
    """Gives those that it has deleted; one that was replaced meanwhile stays."""
    deleted = []
    for batch in batched(lost, _DELETIONS_PER_COMMIT):
        with editing(store) as editor:
            editor.transaction.prefetch(facts.id for facts in batch)
            for facts in batch:
                now = editor.find(facts.id)
                if now and (now.origin, now.digests, now.owner) == (facts.origin, facts.digests, facts.owner):
                    editor.lose(now)
                    deleted.append(now)
    return deleted


def _empty_folder(origin: str, roots: set[str]) -> str:
    """The nearest folder above a file that is there, if it is empty; or the given folder, if that is not there."""
    if any(map(os.path.isfile, holders(origin))):
        return ""
    folder = os.path.dirname(origin)
    while not os.path.isdir(folder):
        # A given archive is a file, and so has no doubt about it.
        if folder in roots and not folder.lower().endswith(".zip"):
            return folder
        folder = os.path.dirname(folder)
    with suppress(OSError), os.scandir(folder) as entries:
        if any(not entry.name.startswith(".") for entry in entries):
            return ""
    return folder


def _was_emptied_of(folder: str, facts: Facts) -> bool:
    """A bare mount point has not changed since before the record came, unlike a folder whose one file was removed."""
    try:
        return os.stat(folder).st_mtime_ns // 10**6 >= facts.created
    except OSError:
        return False

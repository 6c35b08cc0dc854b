"""The order for a site where any file may be the system metadata of any other."""

import pickle
from collections.abc import Iterable, Iterator
from pathlib import Path

from pygeoportal.harvest.run.commits import RunCommits
from pygeoportal.harvest.run.documents import Fetched
from pygeoportal.harvest.run.embargo import Unread
from pygeoportal.loading.contents import Spool


class RulesFirst:
    """Documents that bring no system metadata wait, on disk if they are many, until every file has been fetched."""

    def __init__(self, commits: RunCommits, folder: Path) -> None:
        self._commits, self._spool = commits, Spool(folder)
        self.unread: list[Unread] = []

    def ready(self, documents: Iterable[Fetched]) -> Iterator[Fetched]:
        for document in documents:
            self._note(document)
            if any(submission.system is None for submission in document.submissions):
                self._spool.add(pickle.dumps(document))
            else:
                yield document

    def waiting(self) -> Iterator[Fetched]:
        return map(pickle.loads, self._spool)

    def close(self) -> None:
        self._spool.close()

    def _note(self, document: Fetched) -> None:
        item, embargo = document.item, self._commits.embargo
        for submission in document.submissions:
            embargo.note_read(submission)
        if item.system_url or self._commits.was_document(item):
            return
        if document.unread:
            self.unread.append(document.unread)
        elif not (document.error or document.submissions):
            embargo.note_unchanged(document.holding.records)

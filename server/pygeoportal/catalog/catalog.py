"""The catalogue: one store, the index that follows it, and the ways to read and change it."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

from pygeoportal.catalog.accounts import Accounts
from pygeoportal.catalog.database import Database
from pygeoportal.catalog.editor import Editor, Terms, editing
from pygeoportal.catalog.facets import Facets
from pygeoportal.catalog.index.index import Index
from pygeoportal.catalog.loader import Loader
from pygeoportal.catalog.log import ChangeLog
from pygeoportal.catalog.reader import Reader
from pygeoportal.catalog.reading import Result
from pygeoportal.catalog.store import Store
from pygeoportal.catalog.summaries import SummaryTypes
from pygeoportal.catalog.view import Scope, View
from pygeoportal.errors import StorageError
from pygeoportal.model import moments
from pygeoportal.model.access import Caller
from pygeoportal.model.draft import find_zone
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.settings import Settings

_LONGEST_TRANSACTION = 30_000


class Catalog:
    def __init__(self, folder: Path, settings: Settings) -> None:
        self.folder = folder.absolute()
        self.settings = settings
        self.comparisons = Comparisons(find_zone(settings.timezone))
        self.reader = Reader(settings)
        self.facets = Facets(settings)
        self.summaries = SummaryTypes(settings, self.facets)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self.database = Database(self.folder, settings.database)
        except OSError as error:
            raise StorageError(f"the data folder {folder} cannot be used: {error.strerror}") from error
        self.store = Store(self.database)
        self.accounts = Accounts(self.database)
        self.log = ChangeLog(self.store, self.reader)
        self.index = Index(self.folder, self.log, settings, self.facets)

    def close(self) -> None:
        self.index.close()
        self.database.close()

    def view(self, caller: Caller, scope: Scope = Scope.LISTED) -> View:
        """What the caller may read, with every write acknowledged so far."""
        return View(self.index.snapshot(), self.store, caller, scope)

    def settled(self) -> int:
        """A time before which every change has been committed; a change is dated when its transaction begins."""
        return moments.now() - _LONGEST_TRANSACTION

    def edit(self, keep: bool = True) -> AbstractContextManager[Editor]:
        """All the changes made in the block are kept, or none. Without `keep` they are only tried."""
        return editing(self.store, keep)

    def load(self, paths: Sequence[Path], terms: Terms) -> Iterator[Result]:
        return Loader(self.store, self.reader, terms).load(paths)

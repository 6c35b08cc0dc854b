"""The catalogue: one store, the index that follows it, and the ways to read and change it."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

from pygeoportal.accounts.accounts import Accounts
from pygeoportal.errors import StorageError
from pygeoportal.facets.registry import Facets
from pygeoportal.formats.editors import Editors
from pygeoportal.formats.reader import Reader
from pygeoportal.formats.writers import Writers
from pygeoportal.gazetteer.gazetteer import Gazetteer
from pygeoportal.index.engine import Engine
from pygeoportal.index.tantivy.engine import TantivyEngine
from pygeoportal.loading.loader import Choices, Loader
from pygeoportal.loading.results import Result
from pygeoportal.model.access import Caller
from pygeoportal.model.time import moments
from pygeoportal.model.time.moments import find_zone
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.tree import Scope
from pygeoportal.search.collections import Collections
from pygeoportal.search.summaries import SummaryTypes
from pygeoportal.search.view import View
from pygeoportal.search.words.interpreter import Interpreter
from pygeoportal.settings import Settings
from pygeoportal.store.change_log import ChangeLog
from pygeoportal.store.database import Database, Purpose
from pygeoportal.store.editor import Editor, editing
from pygeoportal.store.history import History
from pygeoportal.store.preferences import Preferences
from pygeoportal.store.store import Store
from pygeoportal.store.terms import Terms

# How far a node's clock may be behind ours, and how far our own may be set back, in milliseconds.
_CLOCK_SKEW, _CLOCK_STEP = 30_000, 1_000


class Catalog:
    def __init__(self, folder: Path, settings: Settings, purpose: Purpose = Purpose.USE) -> None:
        self.folder = folder.absolute()
        self.settings = settings
        self.comparisons = Comparisons(find_zone(settings.timezone))
        self.reader = Reader(settings)
        self.editors = Editors(self.reader)
        self.writers = Writers(settings)
        self.facets = Facets(settings)
        self.summaries = SummaryTypes(settings, self.facets)
        self.gazetteer = Gazetteer(self.folder, settings.places)
        self.interpreter = Interpreter(self.facets.thesauri, self.gazetteer, self.comparisons, settings.language)
        self._collections = Collections()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self.database = Database(self.folder, settings.database, purpose)
        except OSError as error:
            raise StorageError(f"the data folder {folder} cannot be used: {error.strerror}") from error
        self.store = Store(self.database)
        self.history = History(self.database)
        self.preferences = Preferences(self.database)
        self.accounts = Accounts(self.database)
        self.log = ChangeLog(self.store, self.reader)
        self.index: Engine = TantivyEngine(self.folder, self.log, settings, self.facets)

    def close(self) -> None:
        """Let go of connections and threads, as a fork demands. They are made again when they are needed."""
        self.index.close()
        self.gazetteer.close()
        self.database.close()

    def view(self, caller: Caller, scope: Scope = Scope.LISTED) -> View:
        """What the caller may read, with every write acknowledged so far."""
        return View(self.index, self.store, self.interpreter, self._collections, caller, scope)

    def settled(self) -> int:
        """A time before which every change has been committed; a change is dated when its transaction begins."""
        # The clock is read first, so a write that is not seen below is dated later.
        idle = moments.now() - (_CLOCK_SKEW if self.database.is_shared else _CLOCK_STEP)
        return min(idle, self.database.writing_since() or idle)

    def edit(self, keep: bool = True) -> AbstractContextManager[Editor]:
        """All the changes made in the block are kept, or none. Without `keep` they are only tried."""
        return editing(self.store, keep)

    def load(self, paths: Sequence[Path], terms: Terms, upload: str = "") -> Iterator[Result]:
        """For a folder of uploaded files, `upload` stands in their origins for that folder."""
        return self.loader(paths, terms, Choices(upload)).load()

    def loader(self, paths: Sequence[Path], terms: Terms, choices: Choices) -> Loader:
        return Loader(self.store, self.reader, terms, self.folder, paths, choices)

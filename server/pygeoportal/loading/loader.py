"""Loading many files, in batches."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from pygeoportal.errors import ClashError, ForbiddenError, quoted
from pygeoportal.formats.reader import Reader
from pygeoportal.loading.files import find_inputs
from pygeoportal.loading.parallel import ReaderPool
from pygeoportal.loading.results import Read, Result, size_of
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.store.editor import Editor, Outcome, editing
from pygeoportal.store.moves import Moves
from pygeoportal.store.store import Store
from pygeoportal.store.submission import Submission
from pygeoportal.store.terms import Terms

# Each commit rewrites most pages of the tables' indexes, since checksums scatter over them.
_DOCUMENTS_PER_COMMIT = 4000
_BYTES_PER_COMMIT = 64 * 2**20


class _Names:
    """A name for some record numbers. Most are empty, and take one byte."""

    def __init__(self) -> None:
        self._known = bytearray()
        self._written: dict[int, str] = {}

    def __setitem__(self, number: int, name: str) -> None:
        self._known += bytes(max(0, number + 1 - len(self._known)))
        self._known[number] = True
        if name or number in self._written:
            self._written[number] = name

    def __contains__(self, number: int) -> bool:
        return number < len(self._known) and bool(self._known[number])

    def __getitem__(self, number: int) -> str:
        return self._written.get(number, "")


class Loader:
    """One load. Within it, the first document with an identifier wins."""

    def __init__(self, store: Store, reader: Reader, terms: Terms, folder: Path, upload: str = "") -> None:
        self._folder, self._upload = folder, upload
        self._moves = Moves()
        self._store = store
        self._reader = reader
        self._terms = terms
        # By record number, the file that gave it its document, and the one that gave its system metadata.
        # To spare memory, a name is left empty where the record's origin says the same.
        self._document_names = _Names()
        self._system_names = _Names()
        # Results for system metadata, held back until it is known whether their documents come.
        self._waiting: dict[int, Result] = {}

    def load(self, paths: Sequence[Path]) -> Iterator[Result]:
        """Each result comes only once it is durable.

        System metadata goes first, so that no document is ever public for want of its rules.
        """
        with closing(ReaderPool(self._reader, self._folder)) as readers:
            inputs = find_inputs(paths, self._reader.suffixes)
            if self._upload:
                inputs = (source.sent_as(self._upload) for source in inputs)
            yield from self.store(readers.system_metadata(inputs))
            yield from self.store(readers.documents())
        yield from self._waiting.values()

    def store(self, reads: Iterable[Read]) -> Iterator[Result]:
        batch: list[Read] = []
        size = 0
        for read in reads:
            batch.append(read)
            size += size_of(read)
            if len(batch) >= _DOCUMENTS_PER_COMMIT or size >= _BYTES_PER_COMMIT:
                yield from self._commit(batch)
                batch, size = [], 0
        yield from self._commit(batch) if batch else ()

    def _commit(self, batch: list[Read]) -> list[Result]:
        with editing(self._store, moves=self._moves) as editor:
            editor.prefetch([read[1] for read in batch if not isinstance(read, Result)])
            results = [read if isinstance(read, Result) else self._put(editor, *read) for read in batch]
        return [result for result in results if result]

    def _put(self, editor: Editor, name: str, submission: Submission) -> Result | None:
        try:
            if self._repeats(editor, submission):
                return Result(name, Outcome.UNCHANGED, submission.id)
            facts, outcome = editor.put(submission, self._terms)
        except (ClashError, ForbiddenError) as error:
            return Result(name, "clash", submission.id, str(error))
        number, warnings = (
            editor.transaction.number(facts.id),
            submission.warnings + editor.warnings(facts, self._terms),
        )
        if submission.system:
            self._system_names[number] = name
        if submission.body:
            self._document_names[number] = "" if facts.origin == submission.origin else name
            if (earlier := self._waiting.pop(number, None)) and earlier.outcome != Outcome.UNCHANGED:
                outcome = Outcome(earlier.outcome)
        elif not facts.digest and facts.format_type == "METADATA":
            message = f"the system metadata of {quoted(facts.id)} describes a metadata document, but none was found"
            warnings = [*warnings, Notice(Concern.SYSTEM_METADATA, message)]
        result = Result(name, outcome, facts.id, private=not facts.rules.is_public, warnings=warnings)
        if submission.body:
            return result
        self._waiting[number] = result
        return None

    def _repeats(self, editor: Editor, submission: Submission) -> bool:
        """Whether this load has had the same before. Raises ClashError if it has had another under that name."""
        old = editor.target(submission, self._terms)
        if old is None:
            return False
        number, repeated = editor.transaction.number(old.id), []
        for given, names, same in (
            (submission.body, self._document_names, submission.digests == old.digests),
            (submission.system, self._system_names, submission.system == old.system),
        ):
            if given and number in names and not same:
                raise ClashError(
                    f"the identifier {quoted(old.id)} is also that of {names[number] or old.origin}, which was kept"
                )
            repeated += [number in names] if given else []
        return all(repeated)

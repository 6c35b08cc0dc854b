"""Loading many files, in batches."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from dataclasses import replace as replace_terms
from pathlib import Path

from msgspec.structs import replace

from pygeoportal import __version__
from pygeoportal.errors import ClashError, ForbiddenError, quoted
from pygeoportal.formats.reader import Reader
from pygeoportal.loading.coverage import Coverage
from pygeoportal.loading.files import Input, find_inputs
from pygeoportal.loading.identities import Decided, Identities, as_before, kept_beside, may_be_kept_beside
from pygeoportal.loading.losses import Losses, find_losses
from pygeoportal.loading.memory import LoadMemory, memory_file
from pygeoportal.loading.parallel import ReaderPool
from pygeoportal.loading.results import Reading, Result
from pygeoportal.loading.stamps import Stamps
from pygeoportal.model.entry import Facts
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.store import inventory
from pygeoportal.store.editor import Editor, Outcome, editing
from pygeoportal.store.moves import Moves
from pygeoportal.store.store import Store
from pygeoportal.store.submission import Submission
from pygeoportal.store.terms import Terms

# Each commit rewrites most pages of the tables' indexes, since checksums scatter over them.
_DOCUMENTS_PER_COMMIT = 4000
_BYTES_PER_COMMIT = 64 * 2**20
# An input's place in the load, and one of the things read from it.
_Item = Decided | tuple[int, Result]


@dataclass(frozen=True)
class Choices:
    # For a folder of uploaded files, what stands for that folder in their origins.
    upload: str = ""
    keep_both: bool = False
    # Whether to spare unchanged files and to find the records that have lost theirs.
    tracks: bool = False
    # Files that changed less than so many seconds ago are left for a later load.
    quiet: float = 0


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

    def __init__(
        self, store: Store, reader: Reader, terms: Terms, folder: Path, paths: Sequence[Path], choices: Choices
    ) -> None:
        self._store, self._reader, self._terms, self._folder, self._choices = store, reader, terms, folder, choices
        self._inputs = list(find_inputs(paths, reader.suffixes, without=folder))
        if choices.upload:
            self._inputs = [source.sent_as(choices.upload) for source in self._inputs]
        conditions = (__version__, store.database.catalogue, reader.fingerprint, terms, choices.keep_both)
        file = memory_file(folder, paths, terms.owner) if choices.tracks else None
        self._memory = LoadMemory(file, repr((*conditions, sorted(reader.suffixes))), self._inputs)
        self._coverage = Coverage(paths, self._inputs)
        self._identities = Identities(store, terms, choices.keep_both, folder)
        self._moves = Moves()
        # By record number, the file that gave it its document, and the one that gave its system metadata.
        # To spare memory, a name is left empty where the record's origin says the same.
        self._document_names = _Names()
        self._system_names = _Names()
        # Results for system metadata, held back until it is known whether their documents come.
        self._waiting: dict[int, tuple[int, Result]] = {}
        # The records that spared files bear on. A document for one waits, to be stored in its turn among those files.
        self._spared: set[int] = set()
        self._postponed: list[_Item] = []
        self._to_wake: set[int] = set()
        # The records whose source it has met, how many of them it added, and those that others changed meanwhile.
        self._met: set[int] = set()
        self._added = 0
        self._disturbed: set[int] = set()
        self._change = store.latest_change()
        # Known once `load` has ended.
        self.losses = Losses()
        self.left_for_later = 0

    def load(self) -> Iterator[Result]:
        """Each result comes only once it is durable.

        System metadata goes first, so that no document is ever public for want of its rules.
        """
        with self._store.database.reading() as connection:
            places = self._memory.recall(connection)
        places = self._without_recent(places)
        self._spared = self._memory.spared_numbers() if places else set()
        with closing(self._identities):
            with closing(ReaderPool(self._reader, self._folder)) as readers:
                yield from self._store_all(self._items(readers.system_metadata(self._placed(places))))
                yield from self._store_postponed(only_system=True)
                yield from self._store_all(self._items(readers.documents()))
            yield from self._store_postponed()
            for place, outcome in self._memory.spared_outcomes():
                self._coverage.note(place, outcome)
            self._met |= self._memory.spared_sources()
            yield from self._store_all(self._identities.decide(self._coverage, self._met), is_decided=True)
        for place, result in self._waiting.values():
            self._memory.note(place, result)
            yield result
        yield from self._memory.results()
        if self._choices.tracks:
            self._conclude()

    def _without_recent(self, places: list[int]) -> list[int]:
        if not self._choices.quiet:
            return places
        stamps = Stamps(self._choices.quiet)
        recent = {place for place in places if stamps.of(self._inputs[place])[1]}
        for place in recent:
            self._memory.forget(place)
        self.left_for_later = len(recent)
        return [place for place in places if place not in recent]

    def _placed(self, places: Iterable[int]) -> Iterator[Input]:
        return (replace(self._inputs[place], place=place) for place in places)

    def _items(self, readings: Iterable[Reading]) -> Iterator[_Item]:
        for reading in readings:
            if reading.neighbours:
                self._memory.note_neighbours(reading.place, reading.neighbours)
            if reading.may_differ:
                self._memory.forget(reading.place)
            for read in reading.reads:
                self._coverage.note(reading.place, read.outcome if isinstance(read, Result) else "")
                yield (reading.place, read) if isinstance(read, Result) else Decided(reading.place, *read)

    def _store_postponed(self, only_system: bool = False) -> Iterator[Result]:
        """Reads the spared files that turn out to bear on what has changed."""
        while True:
            if places := self._memory.wake(self._to_wake):
                with closing(ReaderPool(self._reader, self._folder)) as readers:
                    self._postponed += self._items(readers.system_metadata(self._placed(places)))
                    self._postponed += self._items(readers.documents())
            self._to_wake.clear()
            waiting = sorted(self._postponed, key=lambda item: (not _is_system_metadata(item), item[0]))
            count = sum(map(_is_system_metadata, waiting)) if only_system else len(waiting)
            self._postponed = waiting[count:]
            if not count:
                return
            yield from self._store_all(waiting[:count], is_postponed=True)

    def _store_all(
        self, items: Iterable[_Item], is_postponed: bool = False, is_decided: bool = False
    ) -> Iterator[Result]:
        batch: list[_Item] = []
        size = 0
        for item in items:
            batch.append(item)
            size += item.submission.size if isinstance(item, Decided) else 0
            if len(batch) >= _DOCUMENTS_PER_COMMIT or size >= _BYTES_PER_COMMIT:
                yield from self._commit(batch, is_postponed, is_decided)
                batch, size = [], 0
        yield from self._commit(batch, is_postponed, is_decided) if batch else ()

    def _commit(self, batch: list[_Item], is_postponed: bool, is_decided: bool) -> list[Result]:
        results: list[Result | None] = []
        with editing(self._store, moves=self._moves) as editor:
            transaction = editor.transaction
            self._disturbed |= inventory.changed_after(transaction.connection, self._change)
            before = transaction.next_change - 1
            editor.prefetch([item.submission for item in batch if isinstance(item, Decided)])
            for item in batch:
                if not isinstance(item, Decided):
                    self._memory.note(*item)
                    results.append(item[1])
                elif is_decided:
                    results.append(self._put(editor, item, editor.target(item.submission, self._terms)))
                else:
                    results.append(self._offer(editor, item, is_postponed))
        self._change = transaction.next_change - 1
        if self._spared:
            # System metadata may have taken over the document of a spared file.
            with self._store.database.reading() as connection:
                self._to_wake |= inventory.changed_after(connection, before) & self._spared
        return [result for result in results if result]

    def _offer(self, editor: Editor, item: Decided, is_postponed: bool) -> Result | None:
        """Stores a document, unless it must wait for others."""
        transaction = editor.transaction
        submission = as_before(item.submission, transaction, self._terms)
        old = editor.target(submission, self._terms)
        if old and not is_postponed and (number := transaction.number(old.id)) in self._spared:
            self._to_wake.add(number)
            self._postponed.append(item)
            return None
        if not self._choices.upload and self._identities.hold_back(item.place, item.name, submission, old, transaction):
            return None
        return self._put(editor, item if submission is item.submission else item._replace(submission=submission), old)

    def _put(self, editor: Editor, item: Decided, old: Facts | None) -> Result | None:
        place, name, submission, notices, private_like = item
        terms, transaction = self._terms, editor.transaction
        if private_like and not (old or terms.private):
            terms = replace_terms(terms, private=True)
            message = f"it may be an edit of {quoted(private_like)}, whose file no longer has it, so it is private too"
            notices = (Notice(Concern.IDENTITY, message),)
        if self._choices.keep_both and old and _is_other_document(submission, old):
            # It is no more public than it would have been in the other's place.
            terms = replace_terms(terms, private=terms.private or (terms.is_own(old) and not old.rules.is_public))
            submission = kept_beside(submission)
            old = editor.target(submission, terms)
        try:
            if submission.clash and not self._choices.keep_both:
                raise ClashError(submission.clash)
            if old and self._repeats(transaction.number(old.id), old, submission):
                result = Result(name, Outcome.UNCHANGED, old.id)
                self._memory.note(place, result, transaction.number(old.id), bool(submission.body) or not old.digest)
                return result
            has_moved = bool(old and old.origin != submission.origin and self._has_moved(old, submission))
            facts, outcome = editor.put(submission, terms, has_moved)
        except (ClashError, ForbiddenError) as error:
            return self._refuse(editor, item, old, str(error))
        number, warnings = transaction.number(facts.id), submission.warnings
        self._added += outcome == Outcome.ADDED
        if is_source := bool(submission.body) or not facts.digest:
            self._met.add(number)
        if submission.system:
            self._system_names[number] = name
        if submission.body:
            self._document_names[number] = "" if facts.origin == submission.origin else name
            if (earlier := self._waiting.pop(number, None)) and earlier[1].outcome != Outcome.UNCHANGED:
                outcome = Outcome(earlier[1].outcome)
        elif not facts.digest and facts.format_type == "METADATA":
            message = f"the system metadata of {quoted(facts.id)} describes a metadata document, but none was found"
            warnings = [*warnings, Notice(Concern.SYSTEM_METADATA, message)]
        result = Result(name, outcome, facts.id, private=not facts.rules.is_public, warnings=warnings)
        self._memory.note(place, result if submission.body else None, number, is_source)
        if once := editor.warnings(facts, terms) or notices:
            result = replace(result, warnings=[*warnings, *once])
        if submission.body:
            return result
        self._waiting[number] = place, result
        return None

    def _has_moved(self, old: Facts, submission: Submission) -> bool:
        """The first document of a load that has a record is where that record now lies."""
        return submission.fixed_id or (not old.derived_id and self._coverage.includes(old.origin))

    def _refuse(self, editor: Editor, item: Decided, old: Facts | None, cause: str) -> Result:
        submission = item.submission
        if not self._choices.upload and (submission.clash or (old and _is_other_document(submission, old))):
            cause += "; --keep-both would store this one too"
        result, other = Result(item.name, "clash", submission.id, cause), old or editor.transaction.get(submission.id)
        self._coverage.note(item.place, result.outcome)
        self._memory.note(item.place, result, editor.transaction.number(other.id) if other else 0)
        return result

    def _repeats(self, number: int, old: Facts, submission: Submission) -> bool:
        """Whether this load has had the same before. Raises ClashError if it has had another under that name."""
        repeated = []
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

    def _conclude(self) -> None:
        coverage, earlier, changed = self._coverage, self._memory.earlier_records(), self._memory.changed
        with self._store.database.frozen() as connection:
            landmarks = inventory.landmarks(connection)
            self._disturbed |= inventory.changed_after(connection, self._change)
            remembered = set() if changed is None else earlier - changed - self._disturbed
            if changed is None:
                changed = inventory.numbers_from(connection, os.path.commonpath(list(coverage.roots)))
            unmet = {
                number: facts
                for number, facts in inventory.facts_of(connection, (earlier | changed | self._disturbed) - self._met)
                if self._terms.is_own(facts) and self._came_from_here(facts, number in remembered)
            }
        self._memory.save(landmarks, self._disturbed, self._met.union(unmet))
        self.losses = find_losses(unmet.values(), coverage, len(self._met) - self._added)

    def _came_from_here(self, facts: Facts, is_remembered: bool) -> bool:
        """By way of a link, a file of these paths may lie anywhere."""
        return is_remembered or self._coverage.includes(facts.origin) or self._coverage.was_read(facts.origin)


def _is_system_metadata(item: _Item) -> bool:
    return isinstance(item, Decided) and not item.submission.body


def _is_other_document(submission: Submission, old: Facts) -> bool:
    """Whether it has a record's identifier, was not found to be that record, and could be stored beside it."""
    is_rival = not submission.fixed_id and old.id == submission.id and old.digest not in ("", submission.digests.sha256)
    return is_rival and may_be_kept_beside(submission)

"""The writes of one run. Each batch of records commits together with their holdings and their lines of the log."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from msgspec import structs

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ClashError, GeoportalError, HarvestError, quoted
from pygeoportal.harvest.fetching.remarks import Remarks
from pygeoportal.harvest.fetching.source import Item
from pygeoportal.harvest.run.documents import Fetched
from pygeoportal.harvest.run.embargo import Embargo
from pygeoportal.harvest.run.holdings import FILTERED, NO_METADATA, Holding, read_holdings, series_of, write_holdings
from pygeoportal.harvest.run.identity import may_share_identifier, renamed
from pygeoportal.harvest.run.losses import Listing, stray
from pygeoportal.harvest.run.operations import Operations
from pygeoportal.harvest.run_log import DONE, HELD_BACK, PASSED, Run, RunLog
from pygeoportal.harvest.sites import Site, require_owner
from pygeoportal.model.notices import Concern
from pygeoportal.model.time import moments
from pygeoportal.store.editor import Editor, Outcome
from pygeoportal.store.submission import Submission
from pygeoportal.store.terms import Terms
from pygeoportal.util.batches import batched

_PER_COMMIT = 200
_SECONDS_PER_COMMIT = 2
_BYTES_PER_COMMIT = 32 * 2**20
_PASSED = {FILTERED: "records outside the site's filter", NO_METADATA: "files or pages that hold no metadata"}


class RunCommits:
    def __init__(self, catalog: Catalog, site: Site, dry: bool) -> None:
        self._catalog, self._site, self._dry = catalog, site, dry
        self._run_log, self._terms = RunLog(catalog.database), Terms(site.owner, site.url)
        self.run = Run(0, moments.now()) if dry else self._run_log.begin(site)
        self.operations, self.remarks = Operations(site.credentials.hidden_in), Remarks()
        # Whether a document failed that a listing of changes would not bring again.
        self.owes_a_listing = False
        with catalog.edit(keep=False) as editor:
            stored = list(filter(self._terms.may_replace, editor.transaction.mentioning("source", site.url)))
        # The identifiers of the site's records here.
        self.own = {facts.id for facts in stored}
        holdings, notes = read_holdings(catalog.database, site)
        self.holdings, self.embargo = series_of(stored) | holdings, Embargo(notes, stored)
        self._origins = {facts.origin for facts in stored if facts.digest and facts.system_xml}
        # The records that documents which were held back would have gone into.
        self.awaiting: set[str] = set()
        # By identifier, the key of the document that has it; and the documents that want another's.
        self._claims = {name: key for key, one in self.holdings.items() if not one.is_lost for name in one.records}
        self._contesting: list[Fetched] = []

    @property
    def lacks_records(self) -> bool:
        """Whether some were deleted here, which a listing of changes would not bring back."""
        return any(self.holding(key).records != one.records for key, one in self.holdings.items() if not one.is_lost)

    def holding(self, key: str) -> Holding:
        """With no signs of its version if a record has been deleted here, so that it is fetched again."""
        old = self.holdings.get(key, Holding(key))
        if self.own.issuperset(old.records if old.revision is None else old.records[-1:]):
            return structs.replace(old, held=False, unlisted=0)
        return Holding(key, [name for name in old.records if name in self.own])

    def stamps(self) -> dict[str, str]:
        current = (self.holding(key) for key, one in self.holdings.items() if not one.is_lost)
        return {one.key: "" if one.retry else one.stamp for one in current}

    def was_document(self, item: Item) -> bool:
        """Whether the file held a document, rather than system metadata, when it was last stored."""
        records = self.holding(item.key).records
        return item.url in self._origins or (bool(records) and not any(map(self.embargo.has_system_metadata, records)))

    def store(self, documents: Iterable[Fetched]) -> None:
        """A document that wants another's identifier waits for `settle`, since that one may have moved or changed."""
        batch, size, since = list[Fetched](), 0, time.monotonic()
        for document in documents:
            key = document.item.key
            contests = [self._claims.setdefault(one.id, key) != key for one in document.submissions if one.body]
            (self._contesting if any(contests) else batch).append(document)
            size += sum(submission.size + len(submission.system_xml) for submission in document.submissions)
            if len(batch) >= _PER_COMMIT or size >= _BYTES_PER_COMMIT or time.monotonic() - since > _SECONDS_PER_COMMIT:
                self._commit(batch)
                batch, size, since = [], 0, time.monotonic()
        self._commit(batch)

    def settle(self, listing: Listing) -> None:
        wanted = {key: set(holding.records) for key, holding in self.holdings.items()}
        wanted |= {one.item.key: {*one.holding.records, *(s.id for s in one.submissions)} for one in self._contesting}
        standing = ((name, key) for name, key in self._claims.items() if not listing.lacks(key))
        self._claims = {name: key for name, key in standing if name in wanted.get(key, ())}
        for batch in batched(self._contesting, _PER_COMMIT):
            self._commit(batch)

    def remember(self, holdings: list[Holding]) -> None:
        with self._batch() as editor:
            write_holdings(editor.transaction.connection, self._site, holdings)

    def write_progress(self) -> None:
        if not self._dry:
            with self._catalog.database.writing() as connection:
                self._run_log.write(connection, self.run, ())

    def delete(self, lost: list[Holding]) -> None:
        for batch in batched(lost, _PER_COMMIT):
            with self._batch() as editor:
                for name in (name for holding in batch for name in holding.records):
                    if (facts := editor.find(name)) and self._terms.may_replace(facts):
                        self.embargo.note_record(facts)
                        editor.lose(facts)
                        self.run.counts["deleted"] += 1
                        self.operations.add("deleted", 0, facts.origin, name)
                write_holdings(editor.transaction.connection, self._site, (Holding(holding.key) for holding in batch))

    def note_error(self, name: str, url: str, error: GeoportalError) -> None:
        self.run.counts["errors"] += 1
        advice = getattr(error, "advice", "") or "Tell the catalogue's administrator."
        self.operations.add(name, 1, url, str(error), advice)

    def finish(self, state: str) -> None:
        self.run.state, self.run.ended = state, moments.now()
        self.run.counts += Counter({PASSED: self.remarks.passed})
        for url, message in self.remarks.lines():
            self.operations.add("warning", 0, url or self._site.url, message)
        self.operations.add("harvest", int(state != DONE), self._site.url, f"{state}: {self.run.summary}")
        self.remember([])

    @contextmanager
    def _batch(self) -> Iterator[Editor]:
        counts, known = self.run.counts.copy(), len(self.operations.unwritten)
        try:
            with self._catalog.edit(keep=not self._dry) as editor:
                require_owner(editor.transaction.connection, self._site)
                yield editor
                write_holdings(editor.transaction.connection, self._site, self.embargo.unsaved())
                if not self._dry:
                    self._run_log.write(editor.transaction.connection, self.run, self.operations.unwritten)
        except BaseException:
            self.run.counts, self.operations.unwritten[known:] = counts, []
            raise
        self.operations.mark_written(is_last=self.run.ended is not None)
        self.embargo.mark_saved()

    def _commit(self, batch: list[Fetched]) -> None:
        with self._batch() as editor:
            editor.prefetch([submission for document in batch for submission in document.submissions])
            holdings = [holding for document in batch for holding in self._put(editor, document)]
            changed = [
                holding for holding in holdings if holding != self.holdings.get(holding.key, Holding(holding.key))
            ]
            write_holdings(editor.transaction.connection, self._site, changed)
        self.holdings |= {holding.key: holding for holding in changed}

    def _put(self, editor: Editor, document: Fetched) -> list[Holding]:
        """Gives the document's holding, and one for each record that it no longer has."""
        item, holding = document.item, document.holding
        earlier = self.holdings.get(item.key, Holding(item.key)).records
        is_listed_whole = item.content is not None or bool(item.error and item.identifier)
        retry = item.url if (is_listed_whole and not item.embedded) or self.holding(item.key).retry else ""
        for error in filter(None, (document.error, *document.faults)):
            self.note_error("fetch", item.url, error)
        if document.error:
            # A source that reports a failure itself has set its cursor knowing of it.
            self.owes_a_listing |= not (retry or item.error)
            return [structs.replace(holding, retry=retry)]
        if holding.passed:
            self.remarks.pass_over(_PASSED[holding.passed], item.identifier or item.url)
        elif not (document.submissions or document.faults):
            self.run.counts[Outcome.UNCHANGED] += max(1, holding.size)
        submissions = sorted(document.submissions, key=lambda submission: submission.system is None)
        stored = [
            "" if self._holds_back(editor, item, one) else self._put_record(editor, item, one) for one in submissions
        ]
        records = list(dict.fromkeys(holding.records + list(filter(None, stored))))
        if document.faults or not all(stored):
            self.owes_a_listing |= not retry
            # With no signs of a version it is tried again, and meanwhile its earlier records stay.
            return [Holding(item.key, list(dict.fromkeys(earlier + records)), retry=retry)]
        return [structs.replace(holding, records=records, retry=""), *map(stray, set(earlier) - set(records))]

    def _holds_back(self, editor: Editor, item: Item, submission: Submission) -> bool:
        if not self.embargo.concerns(submission):
            return False
        target = editor.target(submission, self._terms)
        # A dry run has not kept the system metadata that a real one would have stored by now.
        if self._dry and (name := self.embargo.closed_by(submission)) in self.own and not editor.find(name):
            return False
        if reason := self.embargo.objection(submission, target):
            self.awaiting.add(target.id if target else self.embargo.closed_by(submission))
            self.run.counts[HELD_BACK] += 1
            self.operations.add("warning", 0, item.url, f"held back: {reason}")
        return bool(reason)

    def _put_record(self, editor: Editor, item: Item, submission: Submission) -> str:
        """Gives its identifier, unless it is refused."""
        older = editor.find(submission.system.obsoletes) if submission.system and item.revision is not None else None
        is_taken = self._claims.get(submission.id, item.key) != item.key
        if is_taken and item.identifier not in ("", submission.id) and may_share_identifier(submission):
            submission = renamed(submission, item.identifier)
        try:
            if submission.body and (first := self._claims.setdefault(submission.id, item.key)) != item.key:
                raise ClashError(f"the identifier {quoted(submission.id)} is also that of {first}, which was kept")
            # A new revision never publishes what someone made private.
            hidden = older is not None and older.visibility == "private"
            facts, outcome = editor.put(submission, replace(self._terms, private=hidden))
        except ClashError as error:
            self.note_error("store", item.url, HarvestError(str(error), "Give the document an identifier of its own."))
            return ""
        outcome = Outcome.UPDATED if older and outcome is Outcome.ADDED else outcome
        self.run.counts[outcome] += 1
        self.own.add(facts.id)
        self.embargo.note_record(facts, submission.own_id)
        if outcome is not Outcome.UNCHANGED:
            warnings = (
                notice.message
                for notice in submission.warnings + editor.warnings(facts, self._terms)
                if notice.kind is not Concern.NO_FOOTPRINT
            )
            self.operations.add(outcome, 0, item.url, facts.id)
            for text in warnings:
                self.operations.add("warning", 0, item.url, text)
        return facts.id

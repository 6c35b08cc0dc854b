"""One harvest of one site. Each batch of records commits together with its part of the ledger and the log."""

import logging
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager

from msgspec import structs

from pygeoportal import limits
from pygeoportal.batches import batched
from pygeoportal.catalog.catalog import Catalog
from pygeoportal.catalog.editor import Editor, Outcome, Terms
from pygeoportal.errors import ClashError, GeoportalError, HarvestError, quoted
from pygeoportal.harvest.addresses import host_of, web_url
from pygeoportal.harvest.documents import Fetched, fetch_document
from pygeoportal.harvest.fetcher import Fetcher
from pygeoportal.harvest.journal import DONE, FAILED, HELD, Journal, Operation, Run
from pygeoportal.harvest.ledger import Holding, read_ledger, write_ledger
from pygeoportal.harvest.losses import Listing, find_losses
from pygeoportal.harvest.sites import Site, source_class
from pygeoportal.harvest.source import Item, Source
from pygeoportal.model import moments
from pygeoportal.model.notices import Concern

log = logging.getLogger(__name__)

_PER_COMMIT = 200
_SECONDS_PER_COMMIT = 2


class SiteRun:
    """The caller holds the site's lock."""

    def __init__(self, catalog: Catalog, site: Site, dry: bool) -> None:
        self._catalog, self.site, self._dry = catalog, site, dry
        self._settings, self._journal = catalog.settings.harvester, Journal(catalog.database)
        self._terms = Terms(site.owner, site.url)
        self._fetcher = Fetcher(self._settings, [host_of(web_url(site.url))] * site.trusted)
        self.run = Run(0, moments.now()) if dry else self._journal.begin(site)
        self.operations: list[Operation] = []
        self._written = 0
        with catalog.edit(keep=False) as editor:
            self._own = {f.id for f in editor.transaction.mentioning("source", site.url) if self._terms.may_replace(f)}
        self._ledger = read_ledger(catalog.database, site)
        self._documents_before = len(self._ledger) or len(self._own)
        # The keys in this listing, those that it says are deleted, and the key of the document that has each record.
        self._listed: set[str] = set()
        self._withdrawn: set[str] = set()
        self._claims: dict[str, Item] = {}
        self.cursor = site.cursor

    def harvest(self) -> None:
        try:
            source = source_class(self.site.type)(self.site.url, self._fetcher, self.site.cursor)
            failure = self._take(source)
            if failure:
                raise failure
            self.run.state = self._remove_lost(source.complete)
            self.cursor = source.cursor
        except GeoportalError as error:
            self._note_error("list", self.site.url, error)
            self.run.state = FAILED
        except Exception as error:
            # A fault in one plugin must not end the harvest of other sites.
            log.exception("the harvest of %s failed", self.site.url)
            self._note_error("list", self.site.url, HarvestError(f"the harvester failed: {error!r}"))
            self.run.state = FAILED
        self._finish()

    def confirm(self) -> None:
        """Delete what was held."""
        self._delete([holding for holding in self._ledger.values() if holding.held])
        self.run.state = DONE
        self._finish()

    def _finish(self) -> None:
        self.run.ended = moments.now()
        with self._batch():
            self.operations.append(
                Operation(
                    "harvest", int(self.run.state != DONE), self.site.url, f"{self.run.state}: {self.run.summary}"
                )
            )

    @contextmanager
    def _batch(self) -> Iterator[Editor]:
        counts, known = self.run.counts.copy(), len(self.operations)
        try:
            with self._catalog.edit(keep=not self._dry) as editor:
                yield editor
                if not self._dry:
                    self._journal.write(editor.transaction.connection, self.run, self.operations[self._written :])
        except BaseException:
            self.run.counts, self.operations = counts, self.operations[:known]
            raise
        self._written = len(self.operations)

    def _take(self, source: Source) -> HarvestError | None:
        """Store all that is listed, even if the listing then fails; gives that failure."""
        later: dict[str, Item] = {}
        failures: list[HarvestError] = []

        def with_content() -> Iterator[Item]:
            try:
                for count, item in enumerate(source.items()):
                    if count >= limits.SITE_DOCUMENTS:
                        raise HarvestError(f"it lists more than the limit of {limits.SITE_DOCUMENTS:,} documents")
                    if item.deleted:
                        self._withdrawn.add(item.key)
                        self._listed.discard(item.key)
                    elif item.content is not None or item.key not in self._listed:
                        self._listed.add(item.key)
                        self._withdrawn.discard(item.key)
                        if item.content is None:
                            later[item.key] = item
                        else:
                            yield item
            except HarvestError as error:
                failures.append(error)

        self._store(self._fetch(item) for item in with_content())
        for key, item in later.items():
            self._claims |= {
                name: item for name in self._ledger.get(key, Holding(key)).records if name not in self._claims
            }
        self._store(self._fetch_several(later.values()))
        return next(iter(failures), None)

    def _fetch(self, item: Item) -> Fetched:
        old = structs.replace(self._ledger.get(item.key, Holding(item.key)), held=False)
        # A record that was deleted here is fetched again.
        if not self._own.issuperset(old.records[-1:] if item.revision is not None else old.records):
            old = Holding(item.key, [name for name in old.records if name in self._own])
        return fetch_document(item, old, self._fetcher, self._catalog.reader)

    def _fetch_several(self, items: Iterable[Item]) -> Iterator[Fetched]:
        pool, pending = ThreadPoolExecutor(self._settings.concurrency), deque[Future[Fetched]]()
        try:
            for item in items:
                pending.append(pool.submit(self._fetch, item))
                if len(pending) > 4 * self._settings.concurrency:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _store(self, documents: Iterable[Fetched]) -> None:
        batch, since = [], time.monotonic()
        for document in documents:
            batch.append(document)
            if len(batch) >= _PER_COMMIT or time.monotonic() - since > _SECONDS_PER_COMMIT:
                self._commit(batch)
                batch, since = [], time.monotonic()
        self._commit(batch)

    def _commit(self, batch: list[Fetched]) -> None:
        with self._batch() as editor:
            editor.prefetch([submission for document in batch for submission in document.submissions])
            holdings = [self._put(editor, document) for document in batch]
            changed = [
                holding for holding in holdings if holding != self._ledger.get(holding.key, Holding(holding.key))
            ]
            write_ledger(editor.transaction.connection, self.site, changed)
        self._ledger |= {holding.key: holding for holding in changed}

    def _put(self, editor: Editor, document: Fetched) -> Holding:
        item, refused = document.item, set[str]()
        if document.error:
            self._note_error("fetch", item.url, document.error)
        elif not document.submissions:
            self.run.counts[Outcome.UNCHANGED] += 1
        for submission in document.submissions:
            try:
                if (first := self._claims.setdefault(submission.id, item)).key != item.key and submission.body:
                    raise ClashError(
                        f"the identifier {quoted(submission.id)} is also that of {first.url}, which was kept"
                    )
                facts, outcome = editor.put(submission, self._terms)
            except ClashError as error:
                self._note_error(
                    "store", item.url, HarvestError(str(error), "Give the document an identifier of its own.")
                )
                refused.add(submission.id)
                continue
            outcome = (
                Outcome.UPDATED
                if outcome is Outcome.ADDED and facts.system and facts.system.obsoletes and item.revision is not None
                else outcome
            )
            self.run.counts[outcome] += 1
            self._own.add(facts.id)
            if outcome is not Outcome.UNCHANGED:
                warnings = (notice.message for notice in submission.warnings if notice.kind is not Concern.NO_FOOTPRINT)
                self.operations += [
                    Operation(outcome, 0, item.url, facts.id),
                    *(Operation("warning", 0, item.url, text) for text in warnings),
                ]
        if not refused:
            return document.holding
        # With no signs of a version it is tried again, and meanwhile its earlier records stay.
        earlier = self._ledger.get(item.key, Holding(item.key)).records
        return Holding(
            item.key, [name for name in dict.fromkeys(earlier + document.holding.records) if name not in refused]
        )

    def _remove_lost(self, complete: bool) -> str:
        """Gives the state that the run ends in."""
        listing = Listing(self._listed, self._withdrawn, complete)
        losses = find_losses(self._ledger, listing, self._own, bool(self.run.counts["errors"]))
        before = max(self._documents_before, losses.count)
        if losses.are_within(self._settings.deletion_share, before):
            self._delete(losses.holdings)
            return DONE
        with self._batch() as editor:
            held = (structs.replace(holding, held=True) for holding in losses.holdings)
            write_ledger(editor.transaction.connection, self.site, held)
            cause = f"{losses.count} of {before} documents are gone, so none was deleted"
            advice = f"An administrator can confirm it on the site's page, or by `harvest confirm {self.site.id}`."
            self._note_error("delete", self.site.url, HarvestError(cause, advice))
        return HELD

    def _delete(self, lost: list[Holding]) -> None:
        for batch in batched(lost, _PER_COMMIT):
            with self._batch() as editor:
                for name in (name for holding in batch for name in holding.records):
                    if (facts := editor.find(name)) and self._terms.may_replace(facts):
                        editor.delete(name)
                        self.run.counts["deleted"] += 1
                        self.operations.append(Operation("deleted", 0, facts.origin, name))
                write_ledger(editor.transaction.connection, self.site, (Holding(holding.key) for holding in batch))

    def _note_error(self, name: str, url: str, error: GeoportalError) -> None:
        self.run.counts["errors"] += 1
        advice = getattr(error, "advice", "") or "Tell the catalogue's administrator."
        self.operations.append(
            Operation(name, 1, url if name == "fetch" else getattr(error, "url", "") or url, str(error), advice)
        )

"""One harvest of one site: listing, fetching, and then deleting what is lost."""

import logging
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass

from msgspec import structs

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.errors import GeoportalError, HarvestError
from pygeoportal.harvest.fetching.addresses import host_of, web_url
from pygeoportal.harvest.fetching.answers import GoneError
from pygeoportal.harvest.fetching.fetcher import Fetcher, SignIn
from pygeoportal.harvest.fetching.source import Item, Source
from pygeoportal.harvest.reports import Report
from pygeoportal.harvest.run.commits import RunCommits
from pygeoportal.harvest.run.documents import Documents, Fetched
from pygeoportal.harvest.run.embargo import Unread
from pygeoportal.harvest.run.holdings import Holding
from pygeoportal.harvest.run.losses import Listing, Losses, find_losses, held_losses
from pygeoportal.harvest.run.rules_first import RulesFirst
from pygeoportal.harvest.run.second_look import Verdict, look_again
from pygeoportal.harvest.run_log import DONE, FAILED, HELD, HELD_BACK
from pygeoportal.harvest.sites import Site, source_class
from pygeoportal.model.time import moments
from pygeoportal.store.editor import Outcome
from pygeoportal.util.loops import is_interrupt
from pygeoportal.util.progress import gauge

log = logging.getLogger(__name__)

# How long a record is kept that sound listings lack and its site does not deny. A weekly run falls after this.
_GRACE = 6 * moments.DAY
_SECONDS_PER_PROGRESS = 1
_KEPT = {
    Verdict.LISTED: "the listing lacked {}, but a second one had it; the record stays",
    Verdict.SERVED: "the listing lacks {}, but the site still serves it; the record stays for now",
    Verdict.UNKNOWN: "the listing lacks {}, but the site does not deny it; the record stays for now",
}


@dataclass(frozen=True)
class Manner:
    # Nothing is stored.
    dry: bool = False
    # What cannot be read now holds no document back.
    ignore_unread: bool = False
    # Everything is fetched, even if that is not due.
    full: bool = False


class SiteRun:
    """The caller holds the site's lock."""

    def __init__(self, catalog: Catalog, site: Site, manner: Manner) -> None:
        self._site, self._manner, self._catalog, self._settings = site, manner, catalog, catalog.settings.harvester
        self._commits = RunCommits(catalog, site, manner.dry)
        self._size_before = sum(holding.size for holding in self._commits.holdings.values()) or len(self._commits.own)
        self._listing, self._failures = Listing(), list[HarvestError]()
        self.run = self._commits.run
        self._full = manner.full or self.run.started - site.fetched_all >= self._settings.full_every * moments.DAY
        self._show: Callable[[int, int, str], None] = lambda *_: None
        self._shown = time.monotonic()
        # What the site is to remember of this run.
        self.bookmarks: dict[str, object] = {}

    def harvest(self) -> None:
        state, site, commits = FAILED, self._site, self._commits
        try:
            with gauge(f"site {site.id}") as self._show:
                state = self._harvest()
        except GeoportalError as error:
            commits.note_error("list", getattr(error, "url", "") or site.url, error)
        # A fault in one plugin, even a library's panic, is reported as that of its site.
        except BaseException as error:
            if is_interrupt(error):
                raise
            log.exception("the harvest of %s failed", site.shown_url)
            commits.note_error("list", site.url, HarvestError(f"the harvester failed: {error!r}"))
        commits.finish(state)

    def confirm(self) -> None:
        """Delete what was held."""
        self._commits.delete(held_losses(self._commits.holdings))
        self._commits.finish(DONE)

    def report(self) -> Report:
        return Report(self._site, self.run, self._commits.operations.reported, self._commits.operations.totals)

    def _harvest(self) -> str:
        """Gives the state that the run ends in."""
        site, commits, kind = self._site, self._commits, source_class(self._site.type)
        sign_in = SignIn(site.url, site.credentials.headers(kind.token_headers))
        fetcher = Fetcher(self._settings, [host_of(web_url(site.url))] * site.trusted, sign_in)
        self._documents = Documents(fetcher, self._catalog.reader, site.selection, self._full)

        def new_source(cursor: str = "") -> Source:
            return kind(site.url, fetcher, cursor).prepared(site.selection, self._catalog.reader)

        source = new_source("" if self._full or commits.lacks_records else site.cursor)
        source.remarks, source.held = commits.remarks, commits.stamps()
        self._take(source)
        losses = find_losses(commits.holdings, self._listing, commits.own, bool(self.run.counts["errors"]))
        # A file that has moved keeps its record while it is held back.
        losses = losses.sparing(commits.awaiting)
        kept = self._still_there(losses, source, new_source)
        state = self._remove(losses.without(kept))
        self._count_unmentioned()
        is_settled = source.steady and not (kept or commits.owes_a_listing)
        self.bookmarks = {"cursor": source.cursor if is_settled else ""}
        self.bookmarks |= {"fetched_all": self.run.started} if self._full else {}
        return state

    def _take(self, source: Source) -> None:
        """Stores all that is listed and need not be held back, even if the listing then fails."""
        commits = self._commits
        if source.mixed:
            with closing(RulesFirst(commits, self._catalog.folder)) as order:
                commits.store(order.ready(self._fetched(source)))
                commits.embargo.wait_for([*self._unlisted(source), *order.unread], self._manner.ignore_unread)
                commits.store(order.waiting())
        else:
            commits.store(self._fetched(source))
        commits.settle(self._listing)
        for cause in commits.embargo.causes(self._site.id) if self.run.counts[HELD_BACK] else ():
            commits.operations.add("hold", 1, cause.url, str(cause), cause.advice)
        for url, error in source.unread.items():
            if error not in self._failures:
                commits.note_error("list", url, error)
        if self._failures:
            raise self._failures[0]

    def _fetched(self, source: Source) -> Iterator[Fetched]:
        """Those that the listing holds as they come, and then the others."""
        listing, later = self._listing, dict[str, Item]()
        try:
            for count, item in enumerate(source.items()):
                if count >= limits.SITE_DOCUMENTS:
                    raise HarvestError(f"it lists more than the limit of {limits.SITE_DOCUMENTS:,} documents")
                is_repeat = item.key in listing.present
                listing.note(item)
                if item.deleted or item.content is not None:
                    later.pop(item.key, None)
                    yield from () if item.deleted else [self._fetch(item)]
                elif not is_repeat:
                    later[item.key] = item
                self._progress(
                    len(listing.present) - len(later), source.total or (len(listing.present) if later else 0)
                )
        except HarvestError as error:
            self._failures.append(error)
        listing.complete, listing.steady = source.complete and not (self._failures or source.unread), source.steady
        for key, holding in self._commits.holdings.items():
            # A listing of changes alone would never name it again.
            if holding.retry and key not in listing.present and not listing.lacks(key):
                later[key] = Item(key, holding.retry, identifier=key)
                listing.present.add(key)
        for count, document in enumerate(self._fetch_several(later.values()), len(listing.present) - len(later) + 1):
            yield document
            self._progress(count, len(listing.present))

    def _progress(self, done: int, expected: int) -> None:
        self.run.done, self.run.expected = done, expected and max(done, expected)
        if time.monotonic() - self._shown >= _SECONDS_PER_PROGRESS:
            self._commits.write_progress()
            self._show(done, self.run.expected, self.run.summary)
            self._shown = time.monotonic()

    def _unlisted(self, source: Source) -> list[Unread]:
        """The parts of the listing that failed."""
        failed = [*source.unread.items()]
        failed += [(self._site.url, error) for error in self._failures if error not in source.unread.values()]
        return [Unread(url, url, isinstance(error, GoneError)) for url, error in failed]

    def _fetch(self, item: Item) -> Fetched:
        return self._documents.fetch(item, self._commits.holding(item.key))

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

    def _still_there(self, losses: Losses, source: Source, new_source: Callable[[], Source]) -> set[str]:
        """The keys of the lost documents that a second look finds, or cannot rule out."""

        def fetch(item: Item) -> Fetched:
            return self._documents.fetch(item, Holding(item.key))

        now, commits = self.run.started, self._commits
        doubtful = {one.key: commits.holdings[one.key] for one in losses.unexplained(self._listing)}
        # What waits for an administrator has had its second look.
        keys = [key for key, holding in doubtful.items() if not holding.held]
        kept = []
        for key, verdict in look_again(keys, source, new_source, fetch, self._settings.concurrency).items():
            since = (doubtful[key].unlisted or now) if verdict is not Verdict.LISTED and source.steady else 0
            if verdict is not Verdict.GONE and not (since and now - since >= _GRACE):
                commits.remarks.warn(_KEPT[verdict].format(doubtful[key].records[-1]))
                kept.append(structs.replace(doubtful[key], unlisted=since))
        commits.remember(kept)
        return {holding.key for holding in kept}

    def _remove(self, losses: Losses) -> str:
        commits, before = self._commits, max(self._size_before, losses.count)
        if losses.are_within(self._settings.deletion_share, before):
            commits.delete(losses.holdings)
            return DONE
        commits.remember([structs.replace(holding, held=True) for holding in losses.holdings])
        cause = f"{losses.count} of {before} records are gone, so none was deleted"
        advice = f"An administrator can confirm it on the site's page, or by `harvest confirm {self._site.id}`."
        commits.note_error("delete", self._site.url, HarvestError(cause, advice))
        return HELD

    def _count_unmentioned(self) -> None:
        """What a listing of changes does not name is unchanged."""
        listing, holdings = self._listing, self._commits.holdings.values()
        if not (listing.complete or self.run.counts["errors"]):
            silent = (
                one for one in holdings if not (one.key in listing.present or one.is_lost or listing.lacks(one.key))
            )
            self.run.counts[Outcome.UNCHANGED] += sum(one.size for one in silent)

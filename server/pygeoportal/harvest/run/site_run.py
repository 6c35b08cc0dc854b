"""One harvest of one site: listing, fetching, and then deleting what is lost."""

import logging
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing

from msgspec import structs

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.errors import GeoportalError, HarvestError
from pygeoportal.harvest.fetching.addresses import host_of, web_url
from pygeoportal.harvest.fetching.fetcher import Fetcher, GoneError
from pygeoportal.harvest.fetching.source import Item, Source
from pygeoportal.harvest.run.commits import RunCommits
from pygeoportal.harvest.run.documents import Fetched, fetch_document
from pygeoportal.harvest.run.embargo import Unread
from pygeoportal.harvest.run.losses import Listing, find_losses, held_losses
from pygeoportal.harvest.run.rules_first import RulesFirst
from pygeoportal.harvest.run_log import DONE, FAILED, HELD, HELD_BACK, Operation
from pygeoportal.harvest.sites import Site, source_class
from pygeoportal.util.loops import is_interrupt

log = logging.getLogger(__name__)


class SiteRun:
    """The caller holds the site's lock."""

    def __init__(self, catalog: Catalog, site: Site, dry: bool) -> None:
        self._site, self._reader, self._settings = site, catalog.reader, catalog.settings.harvester
        self._fetcher = Fetcher(self._settings, [host_of(web_url(site.url))] * site.trusted)
        self._commits = RunCommits(catalog, site, dry)
        self._size_before = sum(holding.size for holding in self._commits.holdings.values()) or len(self._commits.own)
        self._listing, self._folder = Listing(), catalog.folder
        self._failures: list[HarvestError] = []
        self.run, self.operations, self.cursor = self._commits.run, self._commits.operations, site.cursor

    def harvest(self, ignore_unread: bool) -> None:
        state, url = FAILED, self._site.url
        try:
            source = source_class(self._site.type)(url, self._fetcher, self._site.cursor)
            self._take(source, ignore_unread)
            state, self.cursor = self._remove_lost(), source.cursor
        except GeoportalError as error:
            self._commits.note_error("list", getattr(error, "url", "") or url, error)
        # A fault in one plugin, even a library's panic, is reported as that of its site.
        except BaseException as error:
            if is_interrupt(error):
                raise
            log.exception("the harvest of %s failed", url)
            self._commits.note_error("list", url, HarvestError(f"the harvester failed: {error!r}"))
        self._commits.finish(state)

    def confirm(self) -> None:
        """Delete what was held."""
        self._commits.delete(held_losses(self._commits.holdings))
        self._commits.finish(DONE)

    def _take(self, source: Source, ignore_unread: bool) -> None:
        """Stores all that is listed and need not be held back, even if the listing then fails."""
        commits = self._commits
        if source.mixed:
            with closing(RulesFirst(commits, self._folder)) as order:
                commits.store(order.ready(self._documents(source)))
                commits.embargo.wait_for([*self._unlisted(source), *order.unread], ignore_unread)
                commits.store(order.waiting())
        else:
            commits.store(self._documents(source))
        commits.settle(self._listing)
        for cause in commits.embargo.causes(self._site.id) if self.run.counts[HELD_BACK] else ():
            self.operations.append(Operation("hold", 1, cause.url, str(cause), cause.advice))
        if self._failures:
            raise self._failures[0]

    def _documents(self, source: Source) -> Iterator[Fetched]:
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
        except HarvestError as error:
            self._failures.append(error)
        listing.complete = source.complete and not self._failures
        for key, holding in self._commits.holdings.items():
            # A listing of changes alone would never name it again.
            if holding.retry and key not in listing.present and not listing.lacks(key):
                later[key] = Item(key, holding.retry, identifier=key)
        yield from self._fetch_several(later.values())

    def _unlisted(self, source: Source) -> list[Unread]:
        """The parts of the listing that failed."""
        failed = [*source.unread.items()]
        failed += [(self._site.url, error) for error in self._failures if error not in source.unread.values()]
        return [Unread(url, url, isinstance(error, GoneError)) for url, error in failed]

    def _fetch(self, item: Item) -> Fetched:
        return fetch_document(item, self._commits.holding(item.key), self._fetcher, self._reader)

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

    def _remove_lost(self) -> str:
        """Gives the state that the run ends in."""
        commits = self._commits
        losses = find_losses(commits.holdings, self._listing, commits.own, bool(self.run.counts["errors"]))
        # A file that has moved keeps its record while it is held back.
        losses = losses.sparing(commits.awaiting)
        before = max(self._size_before, losses.count)
        if losses.are_within(self._settings.deletion_share, before):
            commits.delete(losses.holdings)
            return DONE
        commits.remember([structs.replace(holding, held=True) for holding in losses.holdings])
        cause = f"{losses.count} of {before} records are gone, so none was deleted"
        advice = f"An administrator can confirm it on the site's page, or by `harvest confirm {self._site.id}`."
        commits.note_error("delete", self._site.url, HarvestError(cause, advice))
        return HELD

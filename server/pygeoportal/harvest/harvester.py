"""Harvesting sites, one harvester to a site at a time, and telling people of it."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace

from sqlalchemy import update

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ClashError, NotFoundError, RequestError
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.reports import Report, mail
from pygeoportal.harvest.run.holdings import forget_documents, read_holdings
from pygeoportal.harvest.run.losses import held_losses
from pygeoportal.harvest.run.site_run import Manner, SiteRun
from pygeoportal.harvest.run_log import FAILED, HELD_BACK, RUNNING, Operation, Run, RunLog
from pygeoportal.harvest.sites import NEVER, Site, Sites, columns_of
from pygeoportal.model.time import moments
from pygeoportal.model.values.site_names import without_keys
from pygeoportal.settings.harvester import mail_addresses
from pygeoportal.store import tables
from pygeoportal.util.loops import is_interrupt, log_failure

log = logging.getLogger(__name__)

# A daily site would otherwise miss every other daily harvest by some seconds.
_EARLY = 3_600_000


def is_due(site: Site) -> bool:
    return not site.suspended and (site.requested or site.due <= moments.now() + _EARLY)


class Harvester:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog, self._settings = catalog, catalog.settings.harvester
        self.sites, self.run_log = Sites(catalog.database), RunLog(catalog.database)
        # The numbers of the sites whose harvest ended in an error that left no report.
        self.given_up: set[int] = set()

    def harvest(
        self,
        sites: Iterable[Site],
        only_due: bool,
        trial: bool = False,
        ignore_unread: bool = False,
        full: bool = False,
    ) -> list[Report]:
        """Gives no report for a suspended site, or one that another harvester is at.

        A `trial` stores and mails nothing. With `ignore_unread`, what cannot be read now holds no document back.
        """
        manner = Manner(trial or not self._settings.connect_to_catalog, ignore_unread, full)
        reports = []
        for site in sites:
            try:
                report = self._harvest(site, only_due, manner)
                if report:
                    reports.append(report)
                    self._mail([report] * (not trial), report.site.contacts.split(", "))
            except BaseException as error:
                if is_interrupt(error):
                    raise
                log_failure(f"the harvest of {site.shown_url} was given up", error)
                if not isinstance(error, NotFoundError):
                    self.given_up.add(site.id)
        if not trial:
            self._mail(reports, self._settings.administrator)
            self.run_log.purge(self._settings.log_period)
        return reports

    def held(self, site: Site) -> list[str]:
        """The records whose deletion waits for an administrator."""
        holdings, _ = read_holdings(self._catalog.database, site)
        return [name for holding in held_losses(holdings) for name in holding.records]

    def confirm(self, site: Site) -> Report:
        with self._idle(site):
            self.run_log.fail_abandoned(site)
            (work := SiteRun(self._catalog, site, Manner())).confirm()
        return work.report()

    def change(self, site: Site, wanted: Site, by_operator: bool) -> Site:
        """Takes the type, contacts, frequency, filter and credentials of `wanted`; with no type, it is detected.

        Raises RequestError.
        """
        if not wanted.type:
            kind, url, found = detect(site.url, self._settings, site.trusted, wanted.credentials, self._catalog.reader)
            if url != site.url:
                raise RequestError(f"{found} was found at another address, {without_keys(url)}; register that", "type")
            wanted = replace(wanted, type=kind, found=found)
        elif wanted.type != site.type:
            wanted = replace(wanted, found="")
        may_import = by_operator or wanted.type == site.type
        values = columns_of(
            wanted.type, [wanted.contacts], wanted.every, wanted.selection, wanted.credentials, may_import
        )
        values["found"] = wanted.found
        with self._idle(site):
            if wanted.every != site.every:
                last = [run.started for run in self.run_log.runs(site, 1) if run.state != FAILED]
                is_waiting = last or wanted.every == NEVER
                values["due"] = wanted.due_after(max(last, default=0)) if is_waiting else moments.now()
            if (wanted.type, wanted.selection, wanted.credentials) != (site.type, site.selection, site.credentials):
                values |= {"cursor": "", "fetched_all": 0}
            with self._catalog.database.writing() as connection:
                connection.execute(update(tables.sites).where(tables.sites.c.id == site.id).values(values))
                if wanted.type != site.type:
                    forget_documents(connection, site)
        return self.sites.get(site.id)

    def runs(self, site: Site, limit: int) -> list[Run]:
        """The latest first. One whose harvester has died is marked failed."""
        if any(run.state == RUNNING for run in self.run_log.runs(site, 1)):
            with self._lock(site) as ours:
                if ours:
                    self.run_log.fail_abandoned(site)
        return self.run_log.runs(site, limit)

    def _lock(self, site: Site) -> AbstractContextManager[bool]:
        return self._catalog.database.alone(f"harvest-{site.id}")

    @contextmanager
    def _idle(self, site: Site) -> Iterator[None]:
        site.require_active()
        with self._lock(site) as ours:
            if not ours:
                raise ClashError(f"{site.shown_url} is being harvested; try again when that has ended")
            yield

    def _harvest(self, site: Site, only_due: bool, manner: Manner) -> Report | None:
        dry = manner.dry
        with self._lock(site) as ours:
            # Another harvester may have dealt with it since it was listed.
            site = self.sites.get(site.id)
            if not ours or site.suspended or (only_due and not is_due(site)):
                return None
            if not dry:
                self.run_log.fail_abandoned(site)
            if site.requested and not (dry and self._settings.connect_to_catalog):
                self.sites.change(site, requested=False, due=min(site.due, moments.now()))
            (work := SiteRun(self._catalog, site, manner)).harvest()
            if not dry:
                unfinished = work.run.state == FAILED or work.run.counts[HELD_BACK]
                due = min(site.due, work.run.started) if unfinished else site.due_after(work.run.started)
                self.sites.change(site, due=moments.LATEST if site.every == NEVER else due, **work.bookmarks)
        return work.report()

    def _mail(self, reports: Sequence[Report], addresses: Sequence[str]) -> None:
        recipients: list[str] = []
        for address in addresses:
            try:
                recipients += mail_addresses(address)
            except ValueError as error:
                self._note_unsent(reports, address, error)
        if not (reports and recipients):
            return
        try:
            mail(reports, recipients, self._catalog.settings)
        # Python's mail library raises errors of many kinds over a header that it cannot write.
        except Exception as error:  # noqa: BLE001
            self._note_unsent(reports, ", ".join(recipients), error)
        else:
            self._note(reports, Operation("mail", 0, "", "the report was sent"))

    def _note_unsent(self, reports: Sequence[Report], recipients: str, error: Exception) -> None:
        advice = "Check the addresses, and the harvester's smtp settings. The harvest itself is not affected."
        outcome = Operation("mail", 1, "", f"the report cannot be sent: {error}", advice)
        for report in reports:
            log.error("the report on %s cannot be sent to %s: %s", report.site.shown_url, recipients, error)
            report.operations.append(outcome)
        self._note(reports, outcome)

    def _note(self, reports: Sequence[Report], outcome: Operation) -> None:
        for report in reports:
            if report.run.id:
                self.run_log.note(report.run, outcome)

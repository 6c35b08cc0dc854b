"""Reports of runs, and mailing them."""

import smtplib
import ssl
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from email.message import EmailMessage
from email.utils import formatdate, make_msgid

from pygeoportal.harvest.run_log import DONE, FAILED, HEADINGS, HELD, HELD_BACK, Operation, Run
from pygeoportal.harvest.sites import Site
from pygeoportal.model.text.strings import clean
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings

_STATES = {DONE: "", HELD: " Deletions wait for an administrator.", FAILED: " The harvest FAILED; nothing was deleted."}
_LINES = {
    "Errors": "{url}\n  Cause: {message}\n  What to do: {advice}",
    "Warnings": "{url}\n  {message}",
    "Changes": "{name} {message}",
}


@dataclass(frozen=True)
class Report:
    site: Site
    run: Run
    # The first under each heading, and how many there are in all.
    operations: list[Operation]
    totals: Counter[str]

    @property
    def is_clean(self) -> bool:
        return self.run.state == DONE and not (self.run.counts["errors"] or self.run.counts[HELD_BACK])

    def text(self, with_changes: bool = True) -> str:
        trial = "" if self.run.id else " This was a dry run; nothing was stored."
        lines = [f"{self.run.summary}.{_STATES[self.run.state]}{trial}"]
        lines += [f"Site {self.site.id}, {self.site.shown_url}, {moments.iso_seconds(self.run.started)}"]
        for heading in HEADINGS if with_changes else HEADINGS[:-1]:
            texts = [_LINES[heading].format(**one.plain()) for one in self.operations if one.heading == heading]
            lines += ["", f"{heading}:", *texts] if texts else []
            lines += (
                [f"and {more} more, which the log lists"] if (more := self.totals[heading] - len(texts)) > 0 else []
            )
        return "\n".join(lines) + "\n"


def mail(reports: Sequence[Report], recipients: Sequence[str], settings: Settings) -> None:
    """Raises OSError."""
    smtp, message = settings.harvester, EmailMessage()
    total = Run(0, 0, counts=sum((report.run.counts for report in reports), Counter()))
    sender = next(filter(None, (*smtp.sender, *smtp.administrator)), "pygeoportal@localhost")
    message["From"], message["To"] = sender, ", ".join(recipients)
    message["Subject"] = f"[{clean(settings.service.title)}] Harvest: {total.summary}"
    message["Date"], message["Message-ID"] = formatdate(usegmt=True), make_msgid(domain=sender.partition("@")[2])
    message["Auto-Submitted"] = "auto-generated"
    # The sites that need attention come first.
    texts = [report.text() for report in sorted(reports, key=lambda report: report.is_clean)]
    heading = [f"{total.summary}, at {len(reports)} sites.\n"] * (len(reports) > 1)
    message.set_content("\n\n".join(heading + texts), cte="quoted-printable")
    with smtplib.SMTP(smtp.smtp_server, smtp.smtp_port, timeout=smtp.timeout) as server:
        if smtp.smtp_starttls:
            server.starttls(context=ssl.create_default_context())
        if smtp.smtp_user:
            server.login(smtp.smtp_user, smtp.smtp_password)
        if refused := server.send_message(message):
            raise smtplib.SMTPRecipientsRefused(refused)

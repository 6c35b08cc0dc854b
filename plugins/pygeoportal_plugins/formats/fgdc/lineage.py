"""How the data of an FGDC document were made: methods, process steps and sources."""

import re
from datetime import date

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.text import distinct, is_placeholder
from pygeoportal.plugin.xml import Branch, find, find_all, first_text, prose_of
from pygeoportal_plugins.formats.fgdc.citations import stated

_MONTHS = "January February March April May June July August September October November December".split()


def read_lineage(root: Branch, draft: Draft) -> None:
    record, parts = draft.record, []
    for step in find_all(root, "dataqual/lineage/method|procstep"):
        when = _in_words(first_text(step, "procdate"))
        for text in map(prose_of, find_all(step, "methdesc|procdesc")):
            if draft.stated(text):
                parts.append(f"{when}: {text}" if when else text)
    record.lineage = "\n\n".join(distinct(parts))
    for source in find_all(root, "dataqual/lineage/srcinfo"):
        name = _cited(find(source, "srccite/citeinfo")) or " ".join(stated(source, "srccitea"))
        record.sources.append(": ".join(distinct([name, *stated(source, "srccontr")])))


def _cited(work: xml.Element | None) -> str:
    """`Title (Originator, 1999)`."""
    year = re.match(r"\d{4}", first_text(work, "pubdate"))
    title, details = (
        " ".join(stated(work, "title")),
        distinct(["; ".join(stated(work, "origin")), year[0] if year else ""]),
    )
    return f"{title} ({', '.join(details)})" if title and details else title


def _in_words(text: str) -> str:
    """`20030512` is `12 May 2003`. What is in no such form stays as it is, if it has a year."""
    if not (parts := re.fullmatch(r"(\d{4})-?(\d\d)(?:-?(\d\d))?", text)):
        return text if re.search(r"\d{4}", text) and not is_placeholder(text) else ""
    try:
        day = date(*(int(part or 1) for part in parts.groups()))
    except ValueError:
        return text
    month = f"{_MONTHS[day.month - 1]} {day.year}"
    return f"{day.day} {month}" if parts[3] else month

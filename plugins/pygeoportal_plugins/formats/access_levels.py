"""Who may have a record's data, for the formats that must say so in one word."""

import re

from pygeoportal.plugin import Publication

_LEVEL = re.compile(r"(?:access: )?(restricted|non-public|confidential)(?: public)?\.?", re.I)


def access_condition(level: str) -> str:
    """A level as one of a record's conditions."""
    return f"Access: {level.lower()}"


def is_access_condition(text: str) -> bool:
    return _LEVEL.fullmatch(text) is not None


def access_level(publication: Publication) -> str:
    """`public`, `restricted public` or `non-public`: as its conditions say, else as the record is shared here."""
    stated = {match[1].lower() for text in publication.record.rights if (match := _LEVEL.fullmatch(text))}
    if stated:
        return "restricted public" if stated == {"restricted"} else "non-public"
    facts = publication.entry.facts
    # A file that is only converted has no rules at all.
    has_rules = facts.visibility or facts.rules.readers
    return "non-public" if has_rules and not facts.rules.is_public else "public"

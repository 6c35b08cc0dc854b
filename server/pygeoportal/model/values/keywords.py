"""Keywords, and lists of them that were typed as one."""

import re

from msgspec import Struct

_LONGEST_LISTED = 4


class Keyword(Struct, frozen=True, array_like=True):
    """`kind` is an ISO keyword type, such as `theme` or `place`; `translations` are pairs of a language and a text."""

    text: str
    uri: str = ""
    thesaurus: str = ""
    thesaurus_uri: str = ""
    kind: str = ""
    translations: tuple[tuple[str, str], ...] = ()
    # The thesaurus's date of publication, in ISO 8601. INSPIRE demands it.
    thesaurus_date: str = ""


def split_keywords(text: str) -> list[str]:
    """`reed, sedge, rush` is three. `Hunting, fishing`, `Ng, Ann, 1900-1980` and `Reno, Nevada, USA` are one."""
    if "://" in text:
        return [text]
    # One semicolon with no space after it is more likely part of a code.
    if ("; " in text or text.count(";") > 1) and text.count("(") == len(re.findall(r"\([^;()]*\)", text)):
        return [word for part in text.split(";") if part.strip() for word in split_keywords(part.strip())]
    parts = [part.strip() for part in re.split(r"(?<!\d),|,(?!\d)", text) if part.strip()]
    if (
        len(parts) < 3
        or re.search(r"[()>|]", text)
        or any(len(part) < 2 or part.startswith(("as ", "in ")) for part in parts)
    ):
        return [text]
    is_phrase = any(len(part.split()) > _LONGEST_LISTED for part in parts) or re.search(
        r"(?i)(?:^| )(?:and|or|&|etc)(?: |\.|$)", parts[-1]
    )
    is_name = len(parts) < 5 and not any(part[0].islower() for part in parts)
    return [text] if is_phrase or is_name else parts

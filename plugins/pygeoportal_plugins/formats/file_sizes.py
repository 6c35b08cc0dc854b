"""Sizes of files as catalogues write them."""

import re

_SIZE = re.compile(r"(\d{1,18}(?:[.,]\d{1,2}|\.\d+)?)\s*(?:([kmgt])(i?))?(?:b|bytes?|o|octets?)?", re.I)


def byte_size(text: str) -> int | None:
    """Of `2048`, `1,5 MB` or `42 octets`."""
    if not (match := _SIZE.fullmatch(text.strip())):
        return None
    power = " kmgt".index((match[2] or " ").lower())
    return round(float(match[1].replace(",", ".")) * float((1024 if match[3] else 1000) ** power))

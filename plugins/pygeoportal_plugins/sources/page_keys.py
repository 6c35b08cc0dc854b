"""Keys for documents that are known by their addresses."""

import re


def without_scheme(address: str) -> str:
    """The same before and after a site moves to https."""
    return re.sub(r"(?i)^https?://", "", address)

"""A category as one term of an index: its facet, its depth, and its path."""

_SEPARATOR = "\x1f"


def term_prefix(facet: str, depth: int | None = None) -> str:
    """The start of the terms of a facet's categories, or of those at one depth."""
    return f"{facet}{_SEPARATOR}{'' if depth is None else f'{depth}{_SEPARATOR}'}"


def term(facet: str, path: tuple[str, ...]) -> str:
    return term_prefix(facet, len(path)) + _SEPARATOR.join(path)


def path_of(term: str) -> tuple[str, ...]:
    return tuple(filter(None, term.split(_SEPARATOR)[2:]))

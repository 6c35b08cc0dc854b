"""`timeperiod.analyze` descriptors, such as `tp.begin.2001.end.2005` or `tp.position.20010506.fgdctime.1230`."""

import re

from pygeoportal.model.time.periods import Position

_QUALIFIER = re.compile(r"\.(fgdctime|indeterminate)(?:\.|$)")


def read_descriptor(descriptor: str) -> tuple[Position, Position | None] | None:
    """The position, or the begin and the end, that a descriptor declares; None if it is no descriptor."""
    descriptor = descriptor.strip()
    if descriptor.startswith("tp.position."):
        return _position(descriptor.removeprefix("tp.position.")), None
    begin, joint, end = descriptor.removeprefix("tp.begin.").partition(".end.")
    if descriptor.startswith("tp.begin.") and joint:
        return _position(begin), _position(end)
    return None


def _position(text: str) -> Position:
    date, *rest = _QUALIFIER.split(text.replace(".fgdctime..", ".fgdctime. ."))
    qualifiers = dict(zip(rest[::2], rest[1::2], strict=True))
    return Position(date, qualifiers.get("fgdctime", ""), qualifiers.get("indeterminate", ""))

"""The records of an answer, which are written one by one into what pycsw has made of the rest."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import IO

from lxml import etree
from pycsw.core.formats.fmt_json import xml2dict

from pygeoportal.model.text.xml import Element
from pygeoportal.web import spooling

_SEPARATORS = (",", ": ")


class RecordStream:
    def __init__(self, holder: Element, records: Iterable[Element], as_json: bool) -> None:
        self._holder, self._records, self._as_json = holder, records, as_json
        if as_json:
            # pycsw's JSON has no comments.
            etree.SubElement(holder, "records")
            self._gap = b'"records": null'
        else:
            self._gap = spooling.leave_gap(holder)

    def within(self, frame: bytes, namespaces: dict[str, str]) -> Iterator[bytes]:
        shells = (spooling.wrapped(record, self._holder) for record in self._records)
        pieces = _json_members(shells, namespaces) if self._as_json else map(spooling.inner_xml, shells)
        return spooling.spliced(frame, self._gap, pieces)


def _json_members(shells: Iterable[Element], namespaces: dict[str, str]) -> Iterator[bytes]:
    """As pycsw has it: a member for each name of an element, which is a list only if there are several."""
    spools: dict[str, IO[bytes]] = {}
    counts = Counter[str]()
    with ExitStack() as closing:
        for shell in shells:
            (members,) = xml2dict(etree.tostring(shell, encoding="unicode"), namespaces).values()
            name = next(name for name in members if not name.startswith(("@", "#")))
            if name in spools:
                spools[name].write(b",")
            else:
                spools[name] = closing.enter_context(spooling.new_spool())
            spools[name].write(json.dumps(members[name], separators=_SEPARATORS).encode())
            counts[name] += 1
            # Between pieces, the work is dropped if the caller has gone.
            yield b""
        for number, (name, spool) in enumerate(spools.items()):
            opening, ending = (b"[", b"]") if counts[name] > 1 else (b"", b"")
            yield (b"," if number else b"") + json.dumps(name).encode() + b": " + opening
            spool.seek(0)
            yield from iter(partial(spool.read, 2**16), b"")
            yield ending

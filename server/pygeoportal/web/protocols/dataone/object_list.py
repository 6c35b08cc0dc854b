"""listObjects: every entry that the caller may read, in the order of change."""

import re
from collections.abc import Iterator
from datetime import UTC
from functools import partial

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text.markup import add
from pygeoportal.model.text.xml import Element
from pygeoportal.model.time import moments
from pygeoportal.query.fields import BY_NAME, ID
from pygeoportal.query.tree import NOTHING, Exists, Not, Numbered, Query, Range, Sort, all_of, any_of
from pygeoportal.search.related import having
from pygeoportal.search.view import View
from pygeoportal.web.context import whole_number
from pygeoportal.web.matches import Matches
from pygeoportal.web.protocols.dataone.parameters import accepted
from pygeoportal.web.protocols.dataone.system_metadata import ObjectInfo
from pygeoportal.web.protocols.dataone.vocabulary import V1, new_document, node_identifier

_MODIFIED = BY_NAME["dateModified"]
_DEFAULT_COUNT = 1000
_LARGEST_XML_INT = 2**31 - 1


def object_list(view: View) -> Element:
    given = accepted("fromDate", "toDate", "formatId", "identifier", "replicaStatus", "start", "count")
    start = whole_number(given["start"], "start", 0, most=_LARGEST_XML_INT)
    # A node may give fewer than were asked for, and says how many.
    count = min(whole_number(given["count"], "count", _DEFAULT_COUNT), limits.PAGE_SIZE)
    entries = Matches(partial(view.search, all_of(_tests(given, view)), [Sort(_MODIFIED), Sort(ID)]), start, count)
    root = new_document(V1, "objectList", count=len(entries), start=start, total=entries.total)
    for info in map(ObjectInfo.of, entries):
        element = add(root, "objectInfo")
        add(element, "identifier", info.identifier)
        add(element, "formatId", info.format_id)
        add(element, "checksum", info.checksum, algorithm=info.algorithm)
        add(element, "dateSysMetadataModified", moments.iso(info.modified))
        add(element, "size", info.size)
    return root


def _tests(given: dict[str, str], view: View) -> Iterator[Query]:
    if given["fromDate"] or given["toDate"]:
        yield Range(_MODIFIED, _instant(given, "fromDate"), _instant(given, "toDate"), with_high=False)
    if given["formatId"]:
        yield having("formatId", given["formatId"])
    if name := given["identifier"]:
        named = view.find(name)
        yield any_of([Numbered((named.number,)) if named else NOTHING, having("seriesId", name)])
    if not _wants_replicas(given["replicaStatus"]):
        yield any_of([Not(Exists(BY_NAME["authoritativeMN"])), having("authoritativeMN", node_identifier())])


def _instant(given: dict[str, str], name: str) -> int | None:
    if not given[name]:
        return None
    # The plus sign of a zone arrives as a space unless it was encoded.
    moment = moments.read_iso(re.sub(r"(T[\d:.]+) (?=\d\d:?\d\d$)", r"\1+", given[name]))
    if moment is None:
        raise RequestError(f"{name} must be a time such as 2020-01-31T12:00:00Z, not {quoted(given[name])}", name)
    return moment.start(UTC)


def _wants_replicas(text: str) -> bool:
    if text.lower() not in ("", "true", "1", "false", "0"):
        raise RequestError(f"replicaStatus must be true or false, not {quoted(text)}", "replicaStatus")
    return text.lower() not in ("false", "0")

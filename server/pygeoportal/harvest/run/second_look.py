"""Asking a site again for the documents that its listing lacked, before their records are deleted."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from enum import Enum, auto

from pygeoportal import limits
from pygeoportal.errors import HarvestError
from pygeoportal.harvest.fetching.answers import StatusError
from pygeoportal.harvest.fetching.source import Item, Source
from pygeoportal.harvest.run.documents import Fetched
from pygeoportal.util.batches import batched

# What has been closed to us is as good as withdrawn.
_NOT_THERE = (401, 403, 404, 410)


class Verdict(Enum):
    GONE = auto()
    LISTED = auto()
    # The site gives it to whoever asks for it, but does not list it.
    SERVED = auto()
    UNKNOWN = auto()


def look_again(
    keys: list[str], source: Source, anew: Callable[[], Source], fetch: Callable[[Item], Fetched], threads: int
) -> dict[str, Verdict]:
    if not keys:
        return {}
    if type(source).find is Source.find:
        return _list_again(keys, anew())
    return dict.fromkeys(keys, Verdict.UNKNOWN) | dict(_ask_for_each(keys, source, fetch, threads))


def _list_again(keys: list[str], source: Source) -> dict[str, Verdict]:
    wanted, listed, otherwise = set(keys), set[str](), Verdict.GONE
    try:
        for count, item in enumerate(source.items()):
            listed |= {item.key} & wanted if not item.deleted else set()
            # One that cannot be named may be any of them.
            if count >= limits.SITE_DOCUMENTS or (item.error and item.key.startswith("#") and not source.steady):
                otherwise = Verdict.UNKNOWN
            if count >= limits.SITE_DOCUMENTS:
                break
    except HarvestError:
        otherwise = Verdict.UNKNOWN
    otherwise = otherwise if source.complete and not source.unread else Verdict.UNKNOWN
    return {key: Verdict.LISTED if key in listed else otherwise for key in keys}


def _ask_for_each(
    keys: list[str], source: Source, fetch: Callable[[Item], Fetched], threads: int
) -> Iterator[tuple[str, Verdict]]:
    def ask(key: str) -> Verdict:
        try:
            item = source.find(key)
        except HarvestError as error:
            return _of_error(error)
        if item is None or item.deleted:
            return Verdict.GONE
        if item.error:
            return Verdict.UNKNOWN
        found = fetch(item)
        if found.error:
            # Many servers answer a page of their own, with status 200, for what they no longer have.
            return Verdict.GONE if found.is_no_record else _of_error(found.error)
        return Verdict.SERVED if found.submissions else Verdict.GONE

    with ThreadPoolExecutor(threads) as pool:
        for batch in batched(keys, limits.FAILED_IN_A_ROW * 2):
            verdicts = list(pool.map(ask, batch))
            yield from zip(batch, verdicts, strict=True)
            if set(verdicts) == {Verdict.UNKNOWN}:
                return


def _of_error(error: HarvestError) -> Verdict:
    return Verdict.GONE if isinstance(error, StatusError) and error.answer.status in _NOT_THERE else Verdict.UNKNOWN

"""A CKAN portal, through package_search."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from functools import cached_property, partial
from typing import Any

from pygeoportal.plugin import Finding, GoneError, HarvestError, Item, Probe, Source, by_offset
from pygeoportal.plugin.data import objects_at, text_at, texts_at, to_json
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import instant_text
from pygeoportal_plugins.formats.ckan.reader import NO_DATA_SETS
from pygeoportal_plugins.sources.ckan.address import Address, phrase, read_address

_ADVICE = "Check that the address is that of a CKAN portal, and that its search works."
_PACKAGES, _IDENTIFIERS = 100, 1_000
# In milliseconds. A change is dated some time before the search shows it.
_OVERLAP = 600_000
# Every package has this stamp, so one that is listed by its identifier alone is fetched only if it is unknown.
_LISTED = "listed"


class CkanPortal(Source):
    """The cursor is the time of the latest change, and the number of packages."""

    title = "CKAN portal"
    sets = "an organisation or a group"
    rank = 40

    # In milliseconds: the latest change that was seen, and the server's time at its first answer.
    _latest = 0
    _began = 0

    def items(self) -> Iterator[Item]:
        since, _, count = self.cursor.partition(" ")
        changed = self._count_changes(int(since)) if since.isdecimal() else None
        if changed == 0 and count == str(self._search(rows=0)[1]):
            self.complete = False
            return
        if changed is None:
            yield from self._list()
        else:
            self._latest = int(since)
            taken = set()
            for item in self._list(_changed_since(self._latest - _OVERLAP)) if changed else ():
                taken.add(item.key)
                yield item
            # A search never shows what was deleted, but all the identifiers fit on a few pages.
            yield from (item for item in self._list(size=_IDENTIFIERS, fl="id") if item.key not in taken)
        latest = min(self._latest, self._began or self._latest)
        self.cursor = f"{latest} {self.total}" if latest else ""
        if not self.total and (part := self.selection.set or self._address.part):
            self.remarks.warn(f"no data set is in {quoted(part)}; give the name that the address of its page has")

    def find(self, key: str) -> Item | None:
        try:
            package = self._call(self._address.action("package_show", id=key))
        except GoneError:
            return None
        if not text_at(package, "id") and not text_at(package, "name"):
            raise HarvestError("the answer is no package", _ADVICE, self.url)
        return None if self._objection(package) else self._item(package, 0)

    @classmethod
    def token_headers(cls, token: str) -> dict[str, str]:
        """With no scheme. The header's name is a setting, whose default has been each of these."""
        return {"Authorization": token, "X-CKAN-API-Key": token}

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        metas = () if probe.page is None else probe.page.iter("meta")
        is_page = any(m.get("name") == "generator" and m.get("content", "").lower().startswith("ckan") for m in metas)
        is_api = "/action/" in probe.url and "success" in probe.fields and "package_show" not in probe.url
        return cls.seek(probe) if is_page or is_api else None

    @classmethod
    def seek(cls, probe: Probe) -> Finding | None:
        roots = [] if probe.page is None else [body.get("data-site-root", "") for body in probe.page.iter("body")]
        stated = [root for root in roots if root and probe.answer.url.startswith(root)]
        for url in dict.fromkeys([probe.url, probe.answer.url, *stated]):
            address = read_address(url)
            search = address.action("package_search", q=address.words, fq=_filter(address), rows=0)
            result = probe.at(search).fields.get("result")
            if isinstance(result, dict) and isinstance(result.get("count"), int) and "results" in result:
                return Finding(address.part, result["count"], "" if url == probe.url else url)
        return None

    @cached_property
    def _address(self) -> Address:
        return read_address(self.url)

    def _count_changes(self, since: int) -> int | None:
        """None if the portal cannot tell."""
        with suppress(HarvestError):
            return self._search(_changed_since(since + 1), rows=0)[1]
        return None

    def _list(self, clause: str = "", size: int = _PACKAGES, fl: str = "") -> Iterator[Item]:
        def ask(start: int, rows: int) -> tuple[list[Item], int]:
            packages, total = self._search(clause, sort="id asc", start=start, rows=rows, fl=fl)
            return [self._item(package, number) for number, package in enumerate(packages, start + 1)], total

        return by_offset(self, ask, size, partial(self._identifier_at, clause))

    def _identifier_at(self, clause: str, start: int) -> str:
        with suppress(HarvestError), self.fetcher.without_retries():
            return text_at(self._search(clause, sort="id asc", start=start, rows=1, fl="id")[0], "id")
        return ""

    def _search(self, clause: str = "", **parameters: object) -> tuple[list[Any], int]:
        name = self.selection.set and phrase(self.selection.set)
        clauses = _filter(self._address, name and f"+(organization:{name} OR groups:{name})", clause)
        url = self._address.action("package_search", q=self._address.words, fq=clauses, **parameters)
        result = self._call(url)
        if not (isinstance(result.get("results"), list) and isinstance(result.get("count"), int)):
            raise HarvestError("the answer has no results, or no count", _ADVICE, url)
        return result["results"], result["count"]

    def _call(self, url: str) -> dict[str, Any]:
        answer = self.fetcher.get(url, {"Accept": "application/json"})
        data = self.parse_json(answer)
        self._began = self._began or int((answer.time() or 0) * 1000)
        if isinstance(data, dict) and data.get("success") is not False and (results := objects_at(data, "result")):
            return results[0]
        kind = text_at(data, "error", "__type")
        said = text_at(data, "error", "message") or kind or text_at(data, "error")
        cause = f"the portal answered with the error {quoted(said)}" if said else "the answer is none of CKAN's"
        raise GoneError(cause, _ADVICE, answer) if kind == "Not Found Error" else HarvestError(cause, _ADVICE, url)

    def _item(self, package: Any, number: int) -> Item:
        if not (key := text_at(package, "id") or text_at(package, "name")) or not isinstance(package, dict):
            return Item(f"#{number}", self.url, error=f"record {number} of the listing is no package with an id")
        url = self._address.action("package_show", id=key)
        if package.keys() == {"id"}:
            return Item(key, url, stamp=_LISTED)
        self._latest = max(self._latest, _instant(text_at(package, "metadata_modified")))
        if objection := self._objection(package):
            self.remarks.pass_over(objection, text_at(package, "name") or key)
            return Item(key, url, deleted=True)
        for one in (package, *objects_at(package, "resources")):
            # These count visits, and would make an update of each.
            one.pop("tracking_summary", None)
        return Item(key, url, to_json(package), _LISTED)

    def _objection(self, package: dict[str, Any]) -> str:
        if text_at(package, "type") in NO_DATA_SETS:
            return "packages that are no data sets"
        if package.get("private") in (True, "true", "True") or text_at(package, "state") in ("deleted", "draft"):
            return "packages that are private, drafts or deleted"
        parts = {*texts_at(package, "organization", "name"), *texts_at(package, "groups", "name")}
        is_outside = {self.selection.set, self._address.part} - {""} - parts
        return "packages of other organisations and groups" if is_outside else ""


def _filter(address: Address, *clauses: str) -> str:
    """Portals have types of their own for data sets, so the other types are named."""
    return " ".join(filter(None, [*address.filters, *clauses, *(f"-dataset_type:{name}" for name in NO_DATA_SETS)]))


def _changed_since(instant: int) -> str:
    return f"+metadata_modified:[{instant_text(instant)} TO *]"


def _instant(stamp: str) -> int:
    """CKAN's stamps are in UTC, and Solr keeps their milliseconds."""
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(stamp)
        whole = moment.replace(microsecond=0, tzinfo=moment.tzinfo or UTC)
        return int(whole.timestamp()) * 1000 + moment.microsecond // 1000
    return 0

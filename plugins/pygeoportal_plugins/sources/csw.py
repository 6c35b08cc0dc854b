"""A CSW 2.0.2 catalogue. OWSLib would make connections of its own, past the fetcher's rules."""

from collections.abc import Iterator

from pygeoportal.plugin import HarvestError, Item, Source, with_parameters, xml

_CSW, _GMD = "http://www.opengis.net/cat/csw/2.0.2", "http://www.isotc211.org/2005/gmd"
_SORT = (
    "<ogc:SortBy><ogc:SortProperty><ogc:PropertyName>dc:identifier</ogc:PropertyName></ogc:SortProperty></ogc:SortBy>"
)
_PAGE = f"""<GetRecords xmlns="{_CSW}" xmlns:csw="{_CSW}" xmlns:ogc="http://www.opengis.net/ogc"
  xmlns:dc="http://purl.org/dc/elements/1.1/" service="CSW" version="2.0.2" resultType="results" outputSchema="{_CSW}"
  startPosition="{{start}}" maxRecords="200">
  <Query typeNames="csw:Record"><ElementSetName>summary</ElementSetName>{{sort}}</Query>
</GetRecords>"""
_AGAIN = "If this goes on, check the catalogue's paging. It is tried again at the next run."


class Csw(Source):
    title = "CSW 2.0.2 catalogue"

    def items(self) -> Iterator[Item]:
        self._endpoint = with_parameters(self.url, service=None, version=None, request=None, acceptversions=None)
        schema = self._best_schema()
        try:
            sort, page = _SORT, self._page(1, _SORT)
        except HarvestError:
            # Not every catalogue can sort.
            sort, page = "", self._page(1, "")
        matched, start, seen = _number(page, "numberOfRecordsMatched"), 1, set[str]()
        while True:
            before = len(seen)
            for record in page:
                identifier = (record.findtext("{*}identifier") or "").strip()
                seen.add(identifier or f"#{len(seen)}")
                url = self._request("GetRecordById", id=identifier, elementSetName="full", outputSchema=schema)
                stamp, error = xml.first_text(record, "modified"), "" if identifier else "a record has no identifier"
                yield Item(identifier, url, stamp=stamp, identifier=identifier, error=error)
            # A server may give fewer than it was asked for, and its nextRecord is often wrong.
            start += len(page)
            if len(seen) == before or start > matched:
                break
            page = self._page(start, sort)
            # Records then shift between pages, and one that is still there may be missed.
            self.complete &= _number(page, "numberOfRecordsMatched") == matched
            matched = _number(page, "numberOfRecordsMatched")
        if self.complete and len(seen) < matched:
            raise HarvestError(f"the catalogue has {matched} records, but its pages gave only {len(seen)}", _AGAIN)

    def _request(self, operation: str, **parameters: str) -> str:
        return with_parameters(self._endpoint, service="CSW", version="2.0.2", request=operation, **parameters)

    def _best_schema(self) -> str:
        url = self._request("GetCapabilities")
        capabilities = self._answer(self.fetcher.get(url).content, url, "Capabilities")
        operations = xml.find_all(capabilities, "OperationsMetadata/Operation")
        offered = {
            text
            for one in operations
            if one.get("name") == "GetRecordById"
            for text in xml.texts(one, "Parameter/Value")
        }
        return _GMD if _GMD in offered else _CSW

    def _page(self, start: int, sort: str) -> xml.Element:
        answer = self.fetcher.post(self._endpoint, _PAGE.format(start=start, sort=sort).encode())
        results = xml.find(self._answer(answer.content, self._endpoint, "GetRecordsResponse"), "SearchResults")
        if results is None:
            raise HarvestError("the catalogue's answer has no SearchResults", _AGAIN)
        return results

    def _answer(self, content: bytes, url: str, expected: str) -> xml.Element:
        root = self.parse(content, url)
        if xml.local_name(root) == expected:
            return root
        reported = xml.first_text(root, "Exception/ExceptionText")
        cause = (
            f"the catalogue reports: {reported}"
            if reported
            else f"the answer is {xml.local_name(root)}, not {expected}"
        )
        raise HarvestError(cause, "Check that the address is that of a working CSW 2.0.2 service.", url)


def _number(results: xml.Element, name: str) -> int:
    if not (text := results.get(name, "").strip()).isdecimal():
        raise HarvestError(f"the catalogue's answer has no {name}", _AGAIN)
    return int(text)

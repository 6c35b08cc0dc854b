"""A harvest list: an XML file that names each document, its revision and its URL."""

from collections.abc import Iterator

from pygeoportal.plugin import DocumentError, Finding, HarvestError, Item, Probe, Source, read_harvest_list, xml


class HarvestList(Source):
    title = "Harvest list"

    @classmethod
    def recognise(cls, probe: Probe) -> Finding | None:
        return Finding(count=len(xml.find_all(probe.root, "document"))) if probe.root_name == "harvestList" else None

    def items(self) -> Iterator[Item]:
        try:
            rows = read_harvest_list(self.fetcher.get(self.url).content)
        except DocumentError as error:
            raise HarvestError(f"the file is {error}", "Correct it; the harvest list editor can check it.") from error
        newest: dict[str, Item] = {}
        faulty: list[Item] = []
        for number, row in enumerate(rows, 1):
            if faults := row.faults():
                # It may be any of the documents that seem to be gone.
                self.complete &= bool(row.series)
                cause = f"in document {number} of the list, {'; '.join(faults.values())}"
                faulty.append(Item(row.series or f"#{number}", self.url, error=cause))
            elif row.series not in newest or int(row.revision) > (newest[row.series].revision or 0):
                newest[row.series] = Item(row.series, row.url, revision=int(row.revision))
        yield from newest.values()
        yield from (
            Item(f"#{item.error}", item.url, error=item.error) if item.key in newest else item for item in faulty
        )

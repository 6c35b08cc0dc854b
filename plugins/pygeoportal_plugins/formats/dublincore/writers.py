"""Records in Dublin Core: CSW's brief, summary and full records, and OAI-PMH's."""

from collections.abc import Callable, Iterable

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.time import EARLIEST, LATEST, date_text, instant_text, interval_ends, timestamp
from pygeoportal.plugin.xml import NAMESPACES, Element, add, add_each, new_root


def _dates(publication: Publication) -> list[str]:
    date = publication.record.date()
    return [date_text(date.start)] if date and date.start is not None else []


def _periods(publication: Publication) -> list[str]:
    return ["start={}; end={};".format(*interval_ends(interval)) for interval in publication.record.period.intervals]


# In the order that the schemas of the brief and the summary record demand.
TERMS: dict[str, Callable[[Publication], Iterable[str]]] = {
    "dc:identifier": lambda e: [e.id],
    "dc:title": lambda e: [e.record.title],
    "dc:type": lambda e: [e.record.written_type or e.record.type],
    "dc:subject": lambda e: distinct(e.record.keywords + e.record.topics),
    "dc:format": lambda e: e.record.data_formats,
    "dc:relation": lambda e: e.record.relations,
    "dct:modified": lambda e: [timestamp(e.modified)],
    "dct:abstract": lambda e: [e.record.abstract],
    # QGIS takes a dct:spatial with exactly three commas for a box, even if it is a name.
    "dct:spatial": lambda e: [place for place in e.record.places if place.count(",") != 3],
    "dc:coverage": lambda e: [place for place in e.record.places if place.count(",") == 3],
    "dct:alternative": lambda e: e.record.alternative_titles,
    "dc:date": _dates,
    "dc:creator": lambda e: e.record.authors,
    "dc:publisher": lambda e: e.record.names("publisher"),
    "dc:contributor": lambda e: e.record.names("contributor"),
    "dc:source": lambda e: e.record.sources,
    "dc:language": lambda e: [e.record.language],
    "dc:rights": lambda e: e.record.rights,
    "dct:temporal": _periods,
}
_SIMPLIFIED = {"dct:modified": "", "dct:abstract": "dc:description", "dct:alternative": "dc:title"}
_SIMPLIFIED |= {"dct:spatial": "dc:coverage", "dct:temporal": "dc:coverage"}
LINKS, BOX = "dct:references", "ows:BoundingBox"
ELEMENT_SETS = {
    "brief": ("BriefRecord", [*list(TERMS)[:3], BOX]),
    "summary": ("SummaryRecord", [*list(TERMS)[:9], BOX]),
    "full": ("Record", [*TERMS, LINKS, BOX]),
}


class CswRecord(Writer):
    name = "dc"
    media_type = "application/xml"
    title = "Dublin Core"
    namespace = NAMESPACES["csw"]
    schema_location = "http://schemas.opengis.net/csw/2.0.2/record.xsd"
    oai_prefix = "csw-record"
    elements = tuple(ELEMENT_SETS["full"][1])

    def write(self, publication: Publication) -> Element:
        return _csw_record(publication, "csw")


class Csw3Record(Writer):
    name = "csw30"
    media_type = "application/xml"
    title = None
    namespace = NAMESPACES["csw30"]
    protocols = ("csw",)
    elements = CswRecord.elements

    def write(self, publication: Publication) -> Element:
        return _csw_record(publication, "csw30")


class OaiDc(Writer):
    name = "oai_dc"
    media_type = "application/xml"
    title = None
    namespace = NAMESPACES["oai_dc"]
    schema_location = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
    protocols = ("oaipmh",)

    def write(self, publication: Publication) -> Element:
        """Only the fifteen simple elements, with boxes and periods in DCMI's notation."""
        location = f"{self.namespace} {self.schema_location}"
        root, record = new_root("oai_dc:dc", "oai_dc", "dc", "xsi", xsi__schemaLocation=location), publication.record
        for name, values in TERMS.items():
            if simple := _SIMPLIFIED.get(name, name):
                add_each(root, simple, values(publication))
        boxes = record.footprint.all_boxes()
        add_each(
            root, "dc:coverage", ("westlimit={}; southlimit={}; eastlimit={}; northlimit={}".format(*b) for b in boxes)
        )
        add_each(root, "dc:relation", (link.url for link in publication.links))
        return root


def _csw_record(publication: Publication, csw: str) -> Element:
    """`csw` is the prefix of the version. Where elements are named, a full record is cut down to those."""
    element_set, only = publication.element_set, publication.elements
    tag, names = ELEMENT_SETS["full" if only else element_set]
    ows = "ows" if csw == "csw" else "ows20"
    record = new_root(f"{csw}:{tag}", csw, "dc", "dct", ows)
    for name in names:
        if only and name not in only and name != "dc:identifier":
            continue
        if name == "dc:title" and not only:
            add(record, name, publication.record.title)
        elif name == LINKS:
            for link in publication.links:
                add(record, LINKS, link.url, scheme=link.protocol)
        elif name == BOX:
            _add_boxes(record, publication, ows)
        else:
            add_each(record, name, TERMS[name](publication))
    if csw == "csw30" and element_set != "brief" and not only:
        _add_temporal_extents(record, publication)
    return record


def _add_boxes(record: Element, publication: Publication, ows: str) -> None:
    for box in publication.record.footprint.all_boxes():
        element = add(record, f"{ows}:BoundingBox", crs="urn:ogc:def:crs:EPSG::4326", dimensions=2)
        add(element, f"{ows}:LowerCorner", f"{box.south} {box.west}")
        add(element, f"{ows}:UpperCorner", f"{box.north} {box.east}")


def _add_temporal_extents(record: Element, publication: Publication) -> None:
    for interval in publication.record.period.intervals:
        extent = add(record, "csw30:TemporalExtent")
        for name, bound in (("begin", interval.lower), ("end", interval.upper)):
            if bound is not None and EARLIEST < bound < LATEST:
                add(extent, f"csw30:{name}", instant_text(bound))

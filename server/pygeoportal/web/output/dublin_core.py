"""Records in Dublin Core: CSW's brief, summary and full records, and OAI-PMH's."""

from collections.abc import Callable, Iterable, Sequence

from pygeoportal.model import moments
from pygeoportal.model.entry import Entry
from pygeoportal.model.text import distinct
from pygeoportal.model.xml import Element
from pygeoportal.web import markup
from pygeoportal.web.markup import NAMESPACES, add, add_each
from pygeoportal.web.output.dates import date_text, interval_ends
from pygeoportal.web.output.links import typed_links


def _dates(entry: Entry) -> list[str]:
    date = entry.record.date()
    return [date_text(date.start)] if date and date.start is not None else []


def _periods(entry: Entry) -> list[str]:
    return ["start={}; end={};".format(*interval_ends(interval)) for interval in entry.record.period.intervals]


# In the order that the schemas of the brief and the summary record demand.
TERMS: dict[str, Callable[[Entry], Iterable[str]]] = {
    "dc:identifier": lambda e: [e.id],
    "dc:title": lambda e: [e.record.title],
    "dc:type": lambda e: [e.record.type],
    "dc:subject": lambda e: distinct(e.record.keywords + e.record.topics),
    "dc:format": lambda e: e.record.data_formats,
    "dc:relation": lambda e: e.record.relations,
    "dct:modified": lambda e: [moments.iso_seconds(e.stamp)],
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


def csw_record(entry: Entry, element_set: str, csw: str, only: Sequence[str] = ()) -> Element:
    """`csw` is the prefix of the version. With `only`, a full record is cut down to those elements."""
    tag, names = ELEMENT_SETS["full" if only else element_set]
    ows = "ows" if csw == "csw" else "ows20"
    record = markup.root(f"{csw}:{tag}", csw, "dc", "dct", ows)
    for name in names:
        if only and name not in only and name != "dc:identifier":
            continue
        if name == "dc:title" and not only:
            add(record, name, entry.record.title)
        elif name == LINKS:
            for link in typed_links(entry):
                add(record, LINKS, link.url, scheme=link.protocol)
        elif name == BOX:
            _add_boxes(record, entry, ows)
        else:
            add_each(record, name, TERMS[name](entry))
    if csw == "csw30" and element_set != "brief" and not only:
        _add_temporal_extents(record, entry)
    return record


def oai_dc(entry: Entry) -> Element:
    """Only the fifteen simple elements, with boxes and periods in DCMI's notation."""
    location = f"{NAMESPACES['oai_dc']} http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
    root, record = markup.root("oai_dc:dc", "oai_dc", "dc", "xsi", xsi__schemaLocation=location), entry.record
    for name, values in TERMS.items():
        if simple := _SIMPLIFIED.get(name, name):
            add_each(root, simple, values(entry))
    boxes = record.footprint.all_boxes()
    add_each(
        root, "dc:coverage", ("westlimit={}; southlimit={}; eastlimit={}; northlimit={}".format(*b) for b in boxes)
    )
    add_each(root, "dc:relation", (link.url for link in typed_links(entry)))
    return root


def _add_boxes(record: Element, entry: Entry, ows: str) -> None:
    for box in entry.record.footprint.all_boxes():
        element = add(record, f"{ows}:BoundingBox", crs="urn:ogc:def:crs:EPSG::4326", dimensions=2)
        add(element, f"{ows}:LowerCorner", f"{box.south} {box.west}")
        add(element, f"{ows}:UpperCorner", f"{box.north} {box.east}")


def _add_temporal_extents(record: Element, entry: Entry) -> None:
    for interval in entry.record.period.intervals:
        extent = add(record, "csw30:TemporalExtent")
        for name, bound in (("begin", interval.lower), ("end", interval.upper)):
            if bound is not None and moments.EARLIEST < bound < moments.LATEST:
                add(extent, f"csw30:{name}", moments.iso(bound))

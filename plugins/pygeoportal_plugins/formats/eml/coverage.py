"""The places, periods and taxa that an EML resource covers."""

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.text import is_placeholder
from pygeoportal.plugin.time import Position
from pygeoportal.plugin.xml import find, find_all, first_text
from pygeoportal_plugins.formats.eml.package import DataPackage
from pygeoportal_plugins.formats.rings import add_polygon
from pygeoportal_plugins.formats.taxa import add_taxa

_BOUNDS = [f"{side}BoundingCoordinate" for side in ("west", "south", "east", "north")]
# A cited work or a source data set has a coverage, but not this resource's.
_FOREIGN = [
    f"{{*}}{name}"
    for name in ("dataSource", "citation", "literatureCited", "usageCitation", "referencePublication", "relatedProject")
]


def read_coverage(package: DataPackage) -> None:
    """Coverage at any level, the resource's own first. Tables often repeat it, which adds nothing."""
    draft = package.draft
    own = dict.fromkeys(package.find_all(package.resource, "coverage"))
    done: set[xml.Element] = set()
    for scope in own | dict.fromkeys(map(package.resolve, _lower_coverage(package.element))):
        found = list(xml.descendants(scope, "geographicCoverage", "temporalCoverage", "taxonomicCoverage"))
        # A sampling unit's `coverage` is itself a geographic coverage.
        for element in map(package.resolve, found or [scope]):
            if element not in done:
                done.add(element)
                _read_place(element, draft)
                _read_period(element, draft, once=scope not in own)
                taxa = xml.descendants(element, "taxonomicClassification")
                add_taxa(draft, taxa, "taxonRankName", "taxonRankValue", "commonName")


def _lower_coverage(resource: xml.Element) -> list[xml.Element]:
    return [
        coverage
        for coverage in xml.descendants(resource, "coverage")
        if next(coverage.iterancestors(*_FOREIGN), resource) is resource
    ]


def _read_place(coverage: xml.Element, draft: Draft) -> None:
    if (site := first_text(coverage, "geographicDescription")) and not is_placeholder(site):
        draft.add_extra("site", site)
    for bounds in find_all(coverage, "boundingCoordinates"):
        draft.add_box(*(first_text(bounds, side) for side in _BOUNDS))
    for polygon in find_all(coverage, "datasetGPolygon"):
        rings = find_all(polygon, "datasetGPolygonOuterGRing|datasetGPolygonExclusionGRing")
        add_polygon(draft, rings, "gRing", "gRingPoint", "gRingLongitude", "gRingLatitude")


def _read_period(coverage: xml.Element, draft: Draft, once: bool) -> None:
    for single in find_all(coverage, "singleDateTime"):
        draft.add_period(_position(single), once=once)
    for dates in find_all(coverage, "rangeOfDates"):
        draft.add_period(_position(find(dates, "beginDate")), _position(find(dates, "endDate")), once=once)


def _position(element: xml.Element | None) -> Position:
    if age := first_text(element, "alternativeTimeScale/timeScaleAgeEstimate"):
        # An age such as 12000 counts back from the present; as a year it would be misread.
        return Position(indeterminate=f"geological age {age}")
    return Position(first_text(element, "calendarDate"), first_text(element, "time"))

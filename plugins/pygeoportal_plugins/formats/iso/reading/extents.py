"""Where and when."""

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import Position
from pygeoportal_plugins.formats.iso.reading.properties import anchored, code, properties, value, value_of

_BOUNDS = ("westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude")
_PARTS = ("EX_GeographicBoundingBox", "EX_GeographicDescription", "polygon", "TimePeriod", "TimeInstant")


def read_extents(root: xml.Element, infos: list[xml.Branch], draft: Draft) -> None:
    draft.set_update_frequency(code(infos[0], "resourceMaintenance/*/maintenanceAndUpdateFrequency", ("continual",)))
    for position, info in enumerate(infos):
        _read(xml.find_all(info, "extent"), draft, repeated=position > 0)
    # The scope of a quality report or a lineage is a part of the resource; the extent of a source is not.
    _read(xml.find_all(root, "dataQualityInfo|resourceLineage/*/scope/*/extent"), draft, repeated=True)
    sources = list(xml.descendants(root, "sourceExtent"))
    for name in ("EX_GeographicBoundingBox", "EX_TemporalExtent") if sources else ():
        found = [element for source in sources for element in xml.descendants(source, name)]
        if found and len(found) == len(list(xml.descendants(root, name))):
            draft.warn(f"{quoted(xml.text_of(found[0]))} is the extent of a source, so it is not indexed")


def _read(extents: list[xml.Element], draft: Draft, repeated: bool) -> None:
    for element in (part for extent in extents for part in xml.descendants(extent, *_PARTS)):
        match xml.local_name(element):
            case "EX_GeographicBoundingBox":
                bounds = properties(element)
                if not _excludes(value_of(bounds.get("extentTypeCode"))):
                    draft.add_box(*[value_of(bounds.get(name)) for name in _BOUNDS])
            case "EX_GeographicDescription":
                names = xml.find_all(element, "geographicIdentifier/*/code")
                draft.record.places += [anchored(name, draft) for name in names]
            case "polygon" if len(element) and not _excludes(value(element.getparent(), "extentTypeCode")):
                draft.add_gml(element)
            case "TimePeriod":
                ends = xml.Branch(element)
                draft.add_period(_end(ends, "begin"), _end(ends, "end"), once=repeated)
            case "TimeInstant" if not _ends_a_period(element):
                draft.add_period(_position(xml.find(element, "timePosition")), once=repeated)


def _excludes(extent_type: str) -> bool:
    """Whether an area of this type is one that the data leave out."""
    return extent_type.lower() in ("false", "0")


def _ends_a_period(instant: xml.Element) -> bool:
    parent = instant.getparent()
    return parent is not None and xml.local_name(parent) in ("begin", "end")


def _end(period: xml.Branch, which: str) -> Position:
    found = xml.find_all(period, f"{which}Position") or xml.find_all(period, f"{which}/*/timePosition")
    return _position(found[0] if found else None)


def _position(element: xml.Element | None) -> Position:
    return Position(xml.text_of(element), indeterminate=xml.attribute(element, "indeterminatePosition"))

"""What a layer's MetadataURL leads to: its record in ISO 19139, or one made for it."""

from urllib.parse import quote

from pygeoportal.formats.citation import Citation
from pygeoportal.formats.writer import Addresses, Publication
from pygeoportal.formats.writers import write_element
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.model.entry import Entry, Facts
from pygeoportal.model.place.footprint import Footprint
from pygeoportal.model.record import Record
from pygeoportal.model.text.xml import Element
from pygeoportal.model.time import moments
from pygeoportal.model.values.links import Link
from pygeoportal.model.values.parts import Party
from pygeoportal.web import context
from pygeoportal.web.publishing import shipped_writer

MEDIA_TYPE = "application/xml"


def address(layer: Layer) -> str:
    if layer.provenance.record:
        return f"{context.record_url(layer.provenance.record)}?f=iso"
    return f"{context.base_url()}/wms/metadata/{quote(layer.name)}.xml"


def describe(layer: Layer) -> Element:
    """For a layer that has no record in the catalogue."""
    service, url = context.catalog().settings.service, f"{context.base_url()}/wms?service=WMS&request=GetCapabilities"
    names = {"originator": layer.provenance.attribution, "pointOfContact": service.provider}
    record = Record(
        type="dataset",
        title=layer.title,
        abstract=layer.abstract,
        keywords=list(layer.provenance.keywords),
        parties=[Party(role, organisation=name) for role, name in names.items() if name],
        links=[Link(url, "OGC:WMS", layer.name, role="service", layer=layer.name)],
        footprint=Footprint((layer.extent,)),
    )
    entry = Entry(Facts(address(layer), now := moments.now(), now), record)
    citation = Citation.of(entry, [record], 0, "", service.provider)
    return write_element(shipped_writer("iso"), Publication(entry, Addresses(), lambda: None, lambda: citation))

"""Whom a layer's tiles credit."""

from pygeoportal.maps.layers.layer import Layer
from pygeoportal.web import context


def credit(layer: Layer) -> tuple[str, str]:
    """A name and perhaps an address: the layer's own, or else the service's."""
    if layer.provenance.attribution:
        return layer.provenance.attribution, layer.provenance.attribution_url
    service = context.catalog().settings.service
    return service.provider or service.title, service.website

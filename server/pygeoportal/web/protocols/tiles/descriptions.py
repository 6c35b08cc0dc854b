"""What TileJSON and OGC API Tiles both say of a layer."""

from markupsafe import Markup, escape

from pygeoportal.maps.layers.layer import Layer
from pygeoportal.web import context


def attribution(layer: Layer) -> str:
    """As HTML, which is how web maps show it."""
    name, url = layer.provenance.attribution, layer.provenance.attribution_url
    if not name:
        service = context.catalog().settings.service
        name, url = service.provider or service.title, service.website
    return str(Markup('<a href="{}">{}</a>').format(url, name) if url else escape(name))

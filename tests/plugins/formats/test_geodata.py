"""Records made from vector data."""

import json

from pygeoportal.plugin import Attribute, Identifier
from support import read


def test_a_layer_gives_its_attributes_and_reference_system():
    feature = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [4, 50]}, "properties": {"height": 2}}
    record = read(json.dumps({"type": "FeatureCollection", "name": "beds", "features": [feature]}).encode())
    assert record.attributes == [Attribute("height", table="beds")]
    assert record.reference_systems == [Identifier("EPSG:4326")]

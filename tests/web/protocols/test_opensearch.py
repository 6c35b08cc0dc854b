import re

import pytest
from lxml import etree

from pygeoportal.settings import Settings
from support import identifiers, iso, store


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"searchTerms": "roads"}, ["a"]),
        ({"geo:box": "175,41,-175,42"}, ["b"]),
        ({"geo:box": "-5,-5,5,5", "geo:relation": "disjoint"}, ["b"]),
        ({"geo:lat": "1.05", "geo:lon": "1", "geo:radius": "10000"}, ["a"]),
        ({"geo:geometry": "POINT(0.5 0.5)"}, ["a"]),
        ({"time:start": "2007-01-01", "time:end": "2007-12-31"}, ["a"]),
        ({"time:start": "2020-01-01"}, []),
        ({"count": "1", "startIndex": "2"}, ["b"]),
    ],
)
def test_the_described_template_searches(catalog, client, values, expected):
    store(
        catalog,
        iso("a", "Roads", boxes=[(0, 0, 1, 1)], periods=[("2006", "2008")]),
        iso("b", boxes=[(170, 40, -170, 50)]),
    )
    template = etree.fromstring(client.get("/opensearch").data).find("{*}Url").get("template")
    url = re.sub(r"\{([\w:]+)\?\}", lambda match: values.get(match[1], ""), template)
    assert identifiers(client.get(url).data) == expected


@pytest.mark.parametrize(
    ("settings", "tags"),
    [
        (Settings(service={"keywords": ["sea ice", "2020", "R&D"]}), "sea ice R D"),
        (Settings(service={"keywords": []}), "catalogue"),
    ],
)
def test_the_description_always_has_tags_that_are_xml_names(client, tags):
    assert etree.fromstring(client.get("/opensearch").data).findtext("{*}Tags") == tags

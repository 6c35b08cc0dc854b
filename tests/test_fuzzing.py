"""Our parsers on random mixtures of their own syntax: each gives a result or a clear refusal, never a crash.

The runs are seeded. FUZZ=30000 makes them that long, and different each time.
"""

import math
import os
from contextlib import closing

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pygeoportal.catalog import Catalog
from pygeoportal.formats.draft import Draft
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import iso, map_parameters, store

fuzz = settings(
    max_examples=int(os.environ.get("FUZZ", 150)),
    derandomize="FUZZ" not in os.environ,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
NUMBERS = (
    "0 1 -1 12 90 -90 180 -180 360 1984 0000 9999 -0 1e9 1e-300 1e400 nan inf 0.5 ² ٣ 99999999999999999999".split()
)
DATES = [
    *NUMBERS,
    *"- / . : T Z + , ? [ ] s ca. BC B.C.E. Spring Jan February present now 30 02 00 24:00 th century to 2001-02-03 u".split(),
]
FIELDS = "id title text abstract size isPublic dateUploaded timeperiod timeperiod.within timeperiod.l.1 timeperiod.u.99 footprint northBoundCoord keywords".split()
DEGREES = [*NUMBERS, *"° ′ ″ ' \" N S E W , . - -- / ( ) ; d m s W1221500".split()]


def mixture(pieces, most=8):
    return st.lists(st.sampled_from([*pieces, " ", " "]) | st.characters(codec="utf-8"), max_size=most).map("".join)


def joined(*parts):
    return st.tuples(*(st.just(part) if isinstance(part, str) else part for part in parts)).map("".join)


numbers, fields = st.sampled_from(NUMBERS), st.sampled_from(FIELDS)
values = numbers | mixture(
    [*NUMBERS, *r'a * ? \ NOW NOW/DAY NOW-1YEAR +99999999MONTHS 2001-02-03T04:05:06Z "a b" , 1,2'.split()], 3
)
clauses = joined(fields, ":", values, st.sampled_from(["", "~", "^"]), numbers | st.just("")) | joined(
    fields, ":[", values, " TO ", values, st.sampled_from("]}")
)
lucene = st.recursive(
    clauses | mixture('( ) [ ] { } " : ~ ^ + - ! AND OR NOT TO * /'.split()),
    lambda inner: joined("(", inner, st.sampled_from([" ", " AND ", " || -", " NOT "]), inner, ")"),
    max_leaves=4,
)
cql = joined(
    fields, st.sampled_from(["=", "<>", "<", ">=", " LIKE ", " DURING ", " AFTER "]), "'", values, "'"
) | joined(
    st.sampled_from(["BBOX(geom,", "DWITHIN(geom,POINT(", "WITHIN(geom,POLYGON((", "S_INTERSECTS(geom,BBOX("]),
    mixture([*NUMBERS, ",", ")", "))", "km"], 14),
)
boxes = st.lists(numbers | st.floats().map(str), min_size=4, max_size=4).map(",".join) | mixture([*NUMBERS, ","])


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with closing(Catalog(tmp_path_factory.mktemp("fuzzing"), Settings())) as catalog:
        store(
            catalog,
            iso("a", "a b", keywords=["a > b"], boxes=[(170, -90, -170, 90), (1, 1, 1, 1)], periods=[("1990", "now")]),
        )
        store(catalog, iso("b", polygons=[[(0, 0), (90, 0), (0, 89)]], periods=["1984"]))
        (app := create_app(catalog)).testing = True
        yield app.test_client()


@fuzz
@given(lucene)
def test_lucene_syntax(client, text):
    assert client.post("/solr/select", data={"q": text}).status_code in (200, 400)


@fuzz
@given(cql)
def test_cql(client, text):
    assert client.get("/ogcapi/collections/records/items", query_string={"filter": text}).status_code in (200, 400)


@fuzz
@given(mixture(DATES), mixture(DATES))
def test_dates(one, other):
    draft = Draft(Settings(timezone="Europe/Oslo"))
    draft.add_date("issued", one)
    draft.add_period(one)
    draft.add_period(one, other)
    draft.add_descriptor(f"tp.begin.{one}.end.{other}")
    assert all(None in (i.lower, i.upper) or i.lower <= i.upper for i in draft.finish().period.intervals)


@fuzz
@given(st.lists(numbers | mixture(DEGREES, 6), min_size=4, max_size=4))
def test_coordinates(texts):
    draft = Draft(Settings())
    draft.add_box(*texts)
    draft.add_place(" ".join(texts))
    draft.add_corners(" ".join(texts[:2]), " ".join(texts[2:]))
    for west, south, east, north in draft.finish().footprint.boxes:
        assert -90 <= south <= north <= 90 and max(abs(west), abs(east)) <= 180 and math.isfinite(west + east)


@fuzz
@given(mixture(["keywordPath/", "year/", "/", "&", "%", "%2F", "%00", "%1F", "%ED%A0%80", "+", "a", "b"]))
def test_facet_paths(client, text):
    assert all(
        client.get(path, query_string={"facet.q": text}).status_code in (200, 400)
        for path in ("/xml.search.facet", "/")
    )


@fuzz
@given(boxes, mixture(DATES, 3), mixture(DATES, 3), values)
def test_the_portals_parameters(client, box, start, end, text):
    for query in ({"bbox": box}, {"from": start}, {"to": end}, {"q": text}):
        assert client.get("/", query_string=query).status_code in (200, 400)
    assert client.get("/suggest", query_string={"q": text}).status_code == 200


@fuzz
@given(
    st.fixed_dictionaries(
        {
            "BBOX": boxes
            | st.sampled_from(["-3e6,-3e6,3e6,3e6", "-1e11,-1e11,1e11,1e11", "0,0,1e-9,1e-9", "170,-100,200,100"]),
            "CRS": st.sampled_from(["CRS:84", "EPSG:4326", "EPSG:3857", "EPSG:3031", "EPSG:4807", "EPSG:2263"])
            | st.integers(2000, 33000).map("EPSG:{}".format),
            "LAYERS": st.sampled_from(["data_bounds", "data_points", "density", "basemap"]),
            "REQUEST": st.sampled_from(["GetMap", "GetMap", "GetFeatureInfo"]),
            "FORMAT": st.sampled_from(["image/png", "image/png", "application/vnd.ogc.gml"]),
            "WIDTH": st.sampled_from([1, 40]),
        },
        optional={
            "DPI": numbers,
            "TIME": mixture(DATES, 3),
            "HEIGHT": numbers,
            "I": numbers,
            "EXCEPTIONS": st.just("INIMAGE"),
        },
    )
)
def test_wms_parameters(client, given):
    query = map_parameters(**{"QUERY_LAYERS": given["LAYERS"], "I": 0, "J": 0, "HEIGHT": 30} | given)
    assert client.get("/wms", query_string=query).status_code == 200

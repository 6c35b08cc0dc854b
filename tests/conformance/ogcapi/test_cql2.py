"""The abstract tests of CQL2 and of filtering in OGC API Features, in text and in JSON."""

import json
import random

import pytest
import shapely

from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.parsers.cql import CqlParser
from pygeoportal.query.places import Axes
from pygeoportal.query.tree import Not

ITEMS = "/ogcapi/collections/records/items"
ALL = {"bare", "lake/1", "mast", "reef", "viewer"}
MOMENT = "2020-05-06T07:08:09Z"
LITERALS = {
    "string": ("'reef'", "reef"),
    "boolean": ("true", True),
    "number": ("3.14", 3.14),
    "integer": ("1", 1),
    "date-time": (f"TIMESTAMP('{MOMENT}')", {"timestamp": MOMENT}),
}


def op(name, *arguments):
    return {"op": name, "args": list(arguments)}


def prop(name):
    return {"property": name}


@pytest.fixture(scope="module")
def matching(found):
    """What a filter finds, which must be the same in both languages."""

    def matching(text, tree):
        matches = found(filter=text, properties="id")
        assert found(**{"filter": json.dumps(tree), "filter-lang": "cql2-json", "properties": "id"}) == matches, text
        return set(matches)

    return matching


@pytest.fixture(scope="module")
def queryables(api):
    schemas = api.get("/ogcapi/collections/records/queryables").json["properties"]
    return {name: schema.get("format") or schema["type"] for name, schema in schemas.items()}


def test_every_queryable_is_null_or_is_not(matching, queryables):
    for name in queryables:
        null = matching(f'"{name}" IS NULL', op("isNull", prop(name)))
        assert matching(f'"{name}" is not null', op("not", op("isNull", prop(name)))) == ALL - null, name


@pytest.mark.parametrize("signs", [("=", "<>"), (">", "<="), ("<", ">=")])
def test_opposite_comparisons_share_out_the_records_that_have_a_value(found, matching, queryables, signs):
    for name, kind in queryables.items():
        if kind in LITERALS:
            text, value = LITERALS[kind]
            one, other = (matching(f'"{name}" {sign} {text}', op(sign, prop(name), value)) for sign in signs)
            assert sorted([*one, *other]) == found(filter=f'"{name}" IS NOT NULL', properties="id"), name


def test_like_between_and_in_take_every_queryable_of_their_types(found, matching, queryables):
    for name, kind in queryables.items():
        if kind == "string":
            present = set(found(filter=f'"{name}" IS NOT NULL', properties="id"))
            for pattern, expected in (("%", present), ("%%", present), ("_%", present), ("", set())):
                assert set(found(filter=f"\"{name}\" like '{pattern}'", properties="id")) == expected, name
        if kind in ("number", "integer"):
            matching(f'"{name}" BETWEEN 0 AND 100', op("between", prop(name), 0, 100))
            assert matching(f'"{name}" between 100.0 and 1.0', op("between", prop(name), 100.0, 1.0)) == set()
        if kind in LITERALS:
            text, value = LITERALS[kind]
            among = matching(f'"{name}" IN ({text}, {text})', op("in", prop(name), [value, value]))
            assert among == set(found(filter=f'"{name}" = {text}', properties="id")), name


# Each with the records for which it is true, and those for which it is false. For the others it is unknown.
TESTS = [
    ("true", True, ALL, set()),
    ("false", False, set(), ALL),
    ("description = 'Counts'", op("=", prop("description"), "Counts"), {"reef"}, {"lake/1"}),
    ("abstract <> 'x'", op("<>", prop("abstract"), "x"), {"reef", "lake/1"}, set()),
    ("abstract NOT LIKE 'G%'", op("not", op("like", prop("abstract"), "G%")), {"reef"}, {"lake/1"}),
    ("abstract LIKE 'g%'", op("like", prop("abstract"), "g%"), set(), {"reef", "lake/1"}),
    ("abstract IS NULL", op("isNull", prop("abstract")), {"bare", "mast", "viewer"}, {"reef", "lake/1"}),
    ("license NOT IN ('other')", op("not", op("in", prop("license"), ["other"])), {"viewer"}, {"bare"}),
    (
        "northBoundCoord NOT BETWEEN 0 AND 45",
        op("not", op("between", prop("northBoundCoord"), 0, 45)),
        {"mast", "reef"},
        {"lake/1"},
    ),
    (
        "S_INTERSECTS(geometry, BBOX(170,-90,-170,90))",
        op("s_intersects", prop("geometry"), {"bbox": [170, -90, -170, 90]}),
        {"reef"},
        {"lake/1", "mast"},
    ),
    (
        "T_INTERSECTS(INTERVAL('..', '2005-01-01'), time)",
        op("t_intersects", {"interval": ["..", "2005-01-01"]}, prop("time")),
        {"lake/1"},
        {"mast", "reef"},
    ),
]


@pytest.mark.parametrize(("text", "tree", "true", "false"), TESTS, ids=[test[0] for test in TESTS])
def test_a_test_of_a_missing_value_is_unknown_and_so_is_its_negation(matching, text, tree, true, false):
    assert matching(text, tree) == matching(f"NOT NOT {text}", op("not", op("not", tree))) == true
    assert matching(f"NOT ({text})", op("not", tree)) == false


@pytest.mark.parametrize("seed", range(20))
def test_combinations_follow_three_valued_logic(matching, seed):
    def negated(test):
        return f"NOT ({test[0]})", op("not", test[1]), test[3], test[2]

    def both(a, b):
        return f"({a[0]}) AND ({b[0]})", op("and", a[1], b[1]), a[2] & b[2], a[3] | b[3]

    def either(a, b):
        return f"({a[0]}) or ({b[0]})", op("or", a[1], b[1]), a[2] | b[2], a[3] & b[3]

    a, b, c, d = random.Random(seed).sample(TESTS, 4)
    whole = either(either(both(negated(a), b), both(c, negated(d))), negated(both(a, d)))
    for text, tree, true, _ in (whole, negated(whole)):
        assert matching(text, tree) == true


def test_not_stays_the_plain_complement_in_the_cql_of_csw():
    parser = CqlParser(Comparisons(None), Axes(False))
    assert parser.parse("NOT abstract = 'x'") == Not(parser.parse("abstract = 'x'"))


@pytest.mark.parametrize(
    ("text", "tree", "expected"),
    [
        ("title = 'Reef''s fish'", op("=", prop("title"), "Reef's fish"), {"reef"}),
        (r"title = 'Reef\'s fish'", op("=", prop("title"), "Reef's fish"), {"reef"}),
        (r"description LIKE '%shore.\n\nRead%'", op("like", prop("description"), "%shore.\n\nRead%"), {"lake/1"}),
        (r"title LIKE '%\%%\_%'", op("like", prop("title"), r"%\%%\_%"), {"mast"}),
        (r"title LIKE '%\\'", op("like", prop("title"), r"%\\"), {"viewer"}),
        (r"title = 'Viewer in D:\'", op("=", prop("title"), "Viewer in D:\\"), {"viewer"}),
    ],
)
def test_strings_and_patterns_have_escapes(matching, text, tree, expected):
    assert matching(text, tree) == expected


SQUARE = "(0 30, 20 30, 20 60, 0 60, 0 30)"


@pytest.mark.parametrize(
    ("wkt", "expected"),
    [
        ("POINT(11 41)", {"lake/1"}),
        ("MULTIPOINT((5 50), (-179 -16))", {"mast", "reef"}),
        ("LINESTRING(0 41, 20 41)", {"lake/1"}),
        ("MULTILINESTRING((0 50, 9 50), (170 -16, 180 -16))", {"mast", "reef"}),
        (f"POLYGON({SQUARE}, (4 49, 6 49, 6 51, 4 51, 4 49))", {"lake/1"}),
        (f"MULTIPOLYGON(({SQUARE}), ((176 -19, 177 -19, 177 -18, 176 -19)))", {"lake/1", "mast", "reef"}),
        (f"GEOMETRYCOLLECTION(POINT(179 -16), POLYGON({SQUARE}))", {"lake/1", "mast", "reef"}),
        (f"GeometryCollection(POLYGON({SQUARE}), POLYGON((1 1, 50 1, 11 45, 1 1)))", {"lake/1", "mast"}),
        ("GEOMETRYCOLLECTION Z (POINT Z (5 50 1), GEOMETRYCOLLECTION Z (POINT Z (0 0 0)))", {"mast"}),
    ],
)
def test_every_kind_of_geometry_is_a_literal(matching, wkt, expected):
    geometry = json.loads(shapely.to_geojson(shapely.from_wkt(wkt)))
    assert matching(f"S_INTERSECTS(geometry, {wkt})", op("s_intersects", prop("geometry"), geometry)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "S_INTERSECTS(geometry, POINT(90 180))",
        "S_INTERSECTS(geometry, MULTIPOINT(7 49, 90 180))",
        "S_INTERSECTS(geometry, GEOMETRYCOLLECTION(title))",
        f"S_INTERSECTS(geometry, {'GEOMETRYCOLLECTION(' * 200}POINT(0 0){')' * 200})",
        "title = GEOMETRYCOLLECTION(POINT(0 0))",
        "NOT colour = 'red'",
        "NOT 1 = 1",
        "title = description",
        "A_CONTAINS(keywords, ('Fish'))",
        "NOT " * 500 + "true",
    ],
    ids=lambda text: text[:50],
)
def test_an_invalid_or_unsupported_filter_is_refused(api, text):
    response = api.get(ITEMS, query_string={"filter": text})
    assert response.status_code == 400 and "filter" in response.json["description"]


def test_the_filter_has_a_reference_system_of_its_own(found):
    latitude_first = {"filter-crs": "http://www.opengis.net/def/crs/EPSG/0/4326"}
    assert found(filter="S_INTERSECTS(geometry, GEOMETRYCOLLECTION(POINT(-16 179)))", **latitude_first) == ["reef"]


@pytest.mark.parametrize("query", [{}, {"filter": "title <> 'x'"}])
def test_the_next_page_of_a_posted_filter_keeps_it(api, query):
    first = api.post(ITEMS, query_string={"limit": 1, **query}, json=op("like", prop("description"), "%")).json
    second = api.get(next(link["href"] for link in first["links"] if link["rel"] == "next")).json
    assert ([one["id"] for one in second["features"]], second["numberMatched"]) == (["reef"], 2)

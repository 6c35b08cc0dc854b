import pytest

from support import iso, map_parameters, painted, picture, store

PLACES = {"birds": (195, 45), "fish": (225, 45), "secret": (255, 45), "shape": (282, 48)}


@pytest.fixture(autouse=True)
def records(catalog):
    store(catalog, iso("birds", "Birds", keywords=["Life > Air"], boxes=[(10, 40, 20, 50)], periods=[("2006", "2008")]))
    store(
        catalog,
        iso("fish", "Fish", boxes=[(40, 40, 50, 50)], periods=["1990"]),
        iso("far", "Fish", boxes=[(1, 1, 2, 2)]),
    )
    secret, shape = (
        iso("secret", "Birds", boxes=[(70, 40, 80, 50)]),
        iso(
            "shape",
            "Birds",
            polygons=[[(99, 39), (105, 39), (99, 45)], [(101, 41), (105, 41), (105, 45)]],
            boxes=[(99, 39, 105, 45)],
        ),
    )
    store(catalog, secret, shape, owner="alice", private=True)


def drawn(client, layer, headers=None, **more):
    image = picture(client.get("/wms", query_string=map_parameters(LAYERS=layer, **more), headers=headers).data)
    return [name for name, pixel in PLACES.items() if painted(image, *pixel)]


@pytest.mark.parametrize("layer", ["search_points", "search_bounds", "density"])
@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, ["birds", "fish"]),
        ({"Q": "title:birds"}, ["birds"]),
        ({"Q": "-title:birds"}, ["fish"]),
        ({"Q": "footprint:[41,41 TO 42,42]"}, ["fish"]),
        ({"Q": 'footprint:"IsWithin(ENVELOPE(0, 45, 60, 30))"'}, ["birds"]),
        ({"facet.q": "keywordPath/Life"}, ["birds"]),
        ({"TIME": "2007-03-01/2012/P1D"}, ["birds"]),
        ({"TIME": "1990,2006"}, ["birds", "fish"]),
        ({"TIME": "2020"}, []),
        ({"skin": "ocean"}, []),
    ],
)
def test_only_the_matches_are_drawn(client, layer, given, expected):
    assert drawn(client, layer, **given) == expected


@pytest.mark.parametrize("layer", ["search_points", "search_bounds", "density"])
def test_one_callers_picture_never_reaches_another(client, user, layer):
    assert drawn(client, layer, user("alice"), Q="birds") == ["birds", "secret", "shape"]
    assert drawn(client, layer, user("bob"), Q="birds") == drawn(client, layer, Q="birds") == ["birds"]


def test_the_data_layers_are_public_even_for_an_administrator(client, user):
    assert drawn(client, "data_bounds,data_points", user("root", admin=True), Q="nothing") == ["birds", "fish"]


def test_density_darkens_with_each_footprint_even_under_many_global_ones(catalog, client):
    store(
        catalog,
        *(iso(f"world{n}", boxes=[(-180, -90, 180, 90)]) for n in range(50)),
        iso("more", boxes=[(12, 42, 18, 48)]),
    )
    image = picture(
        client.get("/wms", query_string=map_parameters(LAYERS="density", TRANSPARENT="false")).data
    ).convert("L")
    assert 255 > image.getpixel((5, 5)) > image.getpixel(PLACES["fish"]) > image.getpixel(PLACES["birds"])


@pytest.mark.parametrize(
    ("given", "code"), [({"TIME": "soon"}, b"InvalidDimensionValue"), ({"Q": "("}, b"InvalidParameterValue")]
)
def test_a_bad_search_gets_a_service_exception(client, given, code):
    assert code in client.get("/wms", query_string=map_parameters(LAYERS="density", **given)).data

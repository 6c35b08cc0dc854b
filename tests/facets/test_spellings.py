from pygeoportal.facets.categories import without_spelling
from support import iso, store


def categories(client, facet, **headers):
    dimensions = client.get("/xml.search.facet?f=json", headers=headers).json["summary"]["dimensions"]
    (found,) = [one["categories"] for one in dimensions if one["name"] == facet]
    return [(one["value"], one["count"]) for one in found]


def test_spellings_are_one_category_shown_as_the_commonest_and_found_by_any(catalog, client):
    spellings = ["Land use", "land-use", "land-use", "LAND USÉ"]
    store(
        catalog,
        *(
            iso(f"r{n}", keywords=[word], organisation="U.S. Survey" if n else "US survey")
            for n, word in enumerate(spellings)
        ),
    )
    assert categories(client, "keyword") == [("land-use", 4)]
    assert categories(client, "organisation") == [("U.S. Survey", 4)]
    for word in spellings:
        assert (
            client.get("/xml.search.facet", query_string={"f": "json", "facet.q": f"keyword/{word}"}).json["summary"][
                "count"
            ]
            == 4
        )


def test_private_records_have_no_say_in_a_spelling(catalog, client, user):
    store(catalog, iso("open", keywords=["ice"]))
    store(catalog, iso("a", keywords=["ICE"]), iso("b", keywords=["ICE"]), private=True)
    assert categories(client, "keyword") == [("ice", 1)]
    assert categories(client, "keyword", **user("root", admin=True)) == [("ICE", 3)]


def test_numbers_and_symbols_keep_categories_apart():
    different = ["1.5 m", "15 m", "1 5 m", "-10", "10", "C", "C++", "C#", "?", "!"]
    assert len(set(map(without_spelling, different))) == len(different)

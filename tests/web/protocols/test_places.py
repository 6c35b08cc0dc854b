import pytest


def test_places_come_best_first_with_their_boxes_and_the_credit(client):
    answer = client.get("/places?q=baltic&limit=2")
    assert answer.json["places"][0] == {
        "name": "Baltic Sea",
        "within": "",
        "label": "Baltic Sea",
        "kind": "sea",
        "bbox": [9.4, 53.6, 30.4, 65.9],
    }
    assert len(answer.json["places"]) == 2
    assert "GeoNames" in answer.json["attribution"] and "CC BY 4.0" in answer.json["attribution"]
    assert answer.headers["Access-Control-Allow-Origin"] == "*"


@pytest.mark.parametrize(
    ("parameter", "accepted", "name"),
    [("", "", "Germany"), ("", "tlh, fr;q=0.8, en;q=0.5", "Allemagne"), ("ger", "fr", "Deutschland")],
)
def test_names_are_in_the_first_known_language_asked_for(client, parameter, accepted, name):
    answer = client.get(f"/places?q=Germany&lang={parameter}", headers={"Accept-Language": accepted})
    assert answer.json["places"][0]["name"] == name
    assert "Accept-Language" in answer.vary


@pytest.mark.parametrize("query", ["", "q=", "q=%00%22%25", "q=qqqqzzzz"])
def test_no_name_gives_an_empty_list(client, query):
    assert client.get(f"/places?{query}").json["places"] == []


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("q=a&limit=x", 'limit must be a whole number of at least 1, not "x"'),
        ("q=a&limit=101", "limit is over the limit of 100"),
        ("q=" + "a" * 301, "q is over the limit of 300 characters"),
    ],
)
def test_a_bad_parameter_is_named(client, query, message):
    answer = client.get(f"/places?{query}")
    assert (answer.status_code, answer.json["error"]) == (400, message)

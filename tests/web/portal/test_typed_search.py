"""What the portal makes of the words in its search box, and how it says so."""

import csv
import io
import json

import pytest
from lxml import html

from pygeoportal import limits
from support import identifiers, iso, store

IN_ALASKA, IN_NORWAY, GLOBAL = (-150, 60, -148, 62), (7, 61, 8, 62), (-180, -90, 180, 90)


class Results:
    def __init__(self, client, path="/", headers=None, **query):
        self.client, self.response = client, client.get(path, query_string=query or None, headers=headers)
        assert self.response.status_code < 500
        self.page = html.fromstring(self.response.data)
        self.ids = [link.rpartition("/")[2] for link in self.page.xpath("//h3/a/@href")]
        self.said = " ".join(self.page.xpath("string(//*[@id='explanation'])").split())
        self.chips = [" ".join(chip.text_content().split()) for chip in self.page.find_class("mention")]

    @property
    def map(self):
        return json.loads(self.page.get_element_by_id("map").get("data-settings"))

    def follow(self, text):
        return Results(
            self.client,
            self.page.xpath("//a[normalize-space()=$text or @title=$text]/@href", text=text)[0].partition("#")[0],
        )

    def facet(self, name):
        links = self.page.xpath("//*[@id=$id]//a[@title]", id=f"facet-{name}")
        return {link.get("title"): int(link[-1].text) for link in links}


@pytest.fixture
def search(client):
    return lambda q="", **more: Results(client, q=q, **more)


@pytest.fixture
def birds(catalog):
    store(
        catalog,
        iso("a", "Heron temperature", keywords=["Wet"], boxes=[IN_ALASKA], periods=[("1991", "1993")]),
        iso("b", "Otter temperature logger", keywords=["Wet"], boxes=[IN_NORWAY]),
        iso("c", "Otter and heron counts", keywords=["Dry"]),
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("heron OR logger", "abc"),
        ("temperature heron OR logger", "ab"),
        ("otter -logger", "c"),
        ("otter -loggers", "c"),
        ('temperature -"heron temperature"', "b"),
        ("-otter", "a"),
        ("otter AND heron", "c"),
        ('"otter temperature" OR "heron counts"', "bc"),
        ("otter - heron", "c"),
        ('otter "heron', "c"),
        ("AND", "c"),
    ],
)
def test_or_and_a_minus_work_and_a_stray_sign_is_a_word(birds, search, text, expected):
    assert ("".join(sorted(search(text).ids)), search(text).said) == (expected, "")


@pytest.mark.parametrize(
    "text", ["OR", "-", '"', '""', "otter OR", "OR OR otter", "+", "- -", "\\", "(", "\ue000", "\x00"]
)
def test_a_lone_operator_is_no_error(birds, search, text):
    assert search(text).response.status_code == 200


@pytest.mark.parametrize(
    "text", ["heron " + " ".join(f"w{n}* x," for n in range(1500)), "heron " + "地図" * 900, "heron/" * 2000]
)
def test_a_page_of_pasted_text_is_searched_by_its_first_words_and_says_so(birds, search, text):
    found = search(text)
    assert sorted(found.ids) == ["a", "c"] and f"Only the first {limits.SEARCH_WORDS} words" in found.said


@pytest.mark.parametrize(
    ("text", "expected", "said"),
    [
        ("otter temp", ["b"], "words that begin with them"),
        ("temprature", ["a", "b"], "Showing results for temperature"),
        ("Otter remperature", ["b"], "Showing results for Otter temperature"),
        (
            "temprature log",
            ["b"],
            "Showing results for temperature log No record has all of these words. Showing records with words that begin",
        ),
        ("otter heron logger", ["b", "c", "a"], "most of them"),
        ("what is the logger of a xylophone", ["b"], "none has xylophone"),
        ("xylophone Alaska", ["a"], "none has xylophone"),
    ],
)
def test_each_step_is_announced_has_a_way_back_and_holds_for_the_files_the_map_and_the_facets(
    birds, client, search, text, expected, said
):
    found = search(text)
    assert found.ids == expected and said in found.said
    back = found.follow(text)
    assert (back.ids, back.said) == ([], "")
    rows = csv.DictReader(io.StringIO(client.get("/", query_string={"q": text, "f": "csv"}).data.decode("utf-8-sig")))
    assert [row["id"] for row in rows] == expected
    assert sum(found.facet("keyword").values()) == len(expected)
    assert sorted(identifiers(client.get(found.page.get_element_by_id("url-CSW").value).data)) == sorted(expected)
    on_map = client.get("/solr/select", query_string={"q": found.map["search"]["Q"], "wt": "json"}).json
    assert [one["id"] for one in on_map["response"]["docs"]] == expected


def test_no_step_is_taken_while_a_record_has_all_the_words_nor_for_a_filters_sake(birds, catalog, search):
    store(catalog, iso("temp", "Temp"))
    assert (search("temp").ids, search("temp", **{"facet.any": "keyword/Wet"}).ids) == (["temp"], [])
    assert search("temprature").follow("Wet").ids == ["a", "b"]


def test_an_unknown_doi_finds_nothing_rather_than_its_digits(catalog, search):
    store(catalog, iso("a", "10 org 5555"))
    assert search("https://doi.org/10.5555/none").ids == []


def test_private_words_move_no_correction_no_step_and_no_similar_record(birds, catalog, client, search, user):
    def seen():
        pages = [
            search(text).response.text for text in ("temprature", "secrat", "secr", "otter temprature", "heron secret")
        ]
        return pages, client.get("/records/b").text

    before = seen()
    hidden = (iso(f"p{n}", "Secret tempratura otter temperature logger", keywords=["Wet"]) for n in range(5))
    store(catalog, *hidden, owner="ana", private=True)
    assert seen() == before
    assert "Showing results for secret" in search("secrat", headers=user("ana")).said


@pytest.fixture
def glaciers(catalog):
    store(
        catalog,
        iso("both", "Glacier survey", boxes=[IN_ALASKA], periods=[("1992", "1996")]),
        iso("long", "Glacier survey", boxes=[IN_ALASKA], periods=[("1900", "now")]),
        iso("later", "Glacier survey", boxes=[(172, 52, 174, 53)], periods=["2015"]),
        iso("named", "Glaciers unlike Alaska's in the 1990s", boxes=[IN_NORWAY], periods=["1850"]),
        iso("global", "Glacier survey", boxes=[GLOBAL], periods=["1995"]),
        iso("bears", "Bears", boxes=[IN_ALASKA, (10, -70, 11, -69)], periods=["1995"]),
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("glaciers Alaska 1990s", ["both", "long", "named"]),
        ("glaciers in alaska during the 1990s", ["both", "long", "named"]),
        ("survey since 2010", ["later", "long"]),
        ("glacier 19th century", ["named"]),
        ("survey 1990-1995", ["both", "global", "long"]),
        ("glaciers Norway", ["named"]),
        ("survey -Alaska 2015", ["later", "long"]),
    ],
)
def test_a_place_and_a_period_also_find_what_lies_there_and_rank_it_first_by_fit(glaciers, search, text, expected):
    assert (search(text).ids, search(text).said) == (expected, "")


def test_a_place_only_adds_results_and_global_records_do_not_lie_in_it(glaciers, search):
    found = search("Alaska")
    assert sorted(found.ids[:4]) == ["bears", "both", "later", "long"] and found.ids[4:] == ["named"]
    assert found.map["focus"][0] > 170 and found.map["focus"][2] < -120
    assert sorted(search("survey Norway OR Alaska").ids) == ["both", "later", "long"]


def test_of_those_in_a_places_box_one_that_names_it_comes_first(catalog, search):
    montana, manitoba = (-110, 48.5, -109, 49.1), (-99, 55, -98, 56)
    store(
        catalog,
        iso("near", "Land cover", boxes=[montana]),
        iso("in", "Images", "Land cover, Canada", boxes=[manitoba]),
    )
    assert search("land cover Canada").ids == ["in", "near"]


def test_a_chip_makes_a_strict_filter_or_turns_it_off_and_back(glaciers, search):
    found = search("glaciers in Alaska")
    assert found.chips == ["Place: Alaska, United States Only here Off"]
    strict, off = found.follow("Only here"), found.follow("Off")
    assert (sorted(strict.ids), off.ids) == (["both", "later", "long"], ["named"])
    assert strict.follow("Not strictly").ids == off.follow("Read as the place Alaska, United States").ids == found.ids
    period = search("glaciers from 1990 to 1995")
    assert period.chips == ["Period: 1990 to 1995 Only then Off"]
    assert period.follow("Only then").chips == ["Only period: 1990 to 1995 Not strictly Off"]


def test_a_strict_or_a_switched_off_place_only_narrows_also_where_no_record_has_all_the_words(glaciers, search):
    assert sorted(search("survey kelp +Alaska").ids) == ["both", "later", "long"]
    assert search("bears +Norway").ids == search('bears "Alaska"').ids == search("xylophone -bears").ids == []
    assert search('"glacier survey" unlike').ids and search("glaciers +unlike").ids == ["named"]


def test_a_switched_off_period_is_words_in_any_order_and_can_be_switched_on_again(catalog, search):
    store(catalog, iso("words", "Soil: 1995, 1990"), iso("covers", "Soil", periods=["1993"]))
    found = search("soil 1990 - 1995")
    assert found.ids == found.follow("Off").follow("Read as the period 1990 to 1995").ids == ["covers", "words"]
    assert found.follow("Off").ids == ["words"]


def test_a_plus_makes_no_filter_of_a_word_that_some_small_town_is_called(catalog, search):
    store(catalog, iso("a", "Forest soil"))
    assert search("soil +forest").ids == ["a"]


def test_what_is_far_inland_does_not_lie_in_an_ocean(catalog, search):
    places = {"kansas": (-97, 39), "hawaii": (-158, 21), "fiji": (178, -18), "sudan": (32, 15), "maldives": (73, 4)}
    store(catalog, *(iso(id, boxes=[(x, y, x + 0.5, y + 0.5)]) for id, (x, y) in places.items()))
    assert (sorted(search("Pacific Ocean").ids), search("Indian Ocean").ids) == (["fiji", "hawaii"], ["maldives"])


def test_a_name_that_is_also_a_word_spoils_no_search(catalog, search):
    store(
        catalog,
        iso("bird", "Wild turkey counts", boxes=[(-90, 35, -89, 36)]),
        iso("there", "Wild goats", boxes=[(33, 38, 34, 39)]),
        iso("meter", "Meter reading 2000 m"),
        iso("town", "Meter sites", boxes=[(-0.98, 51.45, -0.97, 51.46)], periods=["2000"]),
    )
    assert (search("wild turkey").ids, search("meter reading").ids, search("meter 2000 m").ids) == (
        ["bird"],
        ["meter"],
        ["meter"],
    )
    assert search("Wild Turkey").ids == ["bird", "there"]
    assert (
        search("wild in Turkey").ids
        == search("wild turkey").follow("Read as the place Türkiye").ids
        == ["there", "bird"]
    )


def test_words_and_the_fit_of_the_filters_give_the_order_together(catalog, search):
    store(
        catalog,
        iso("a-wide", "Glacier", boxes=[GLOBAL], periods=[("1800", "2020")]),
        iso("b-here", "Glacier", boxes=[IN_ALASKA], periods=[("1800", "2020")]),
        iso("c-then", "Glacier", boxes=[GLOBAL], periods=[("1995", "1995")]),
    )
    assert search("glacier", bbox="-151,59,-147,63").ids == ["b-here", "a-wide", "c-then"]
    assert search("glacier", **{"from": "1994", "to": "1996"}).ids[0] == "c-then"


def test_pages_of_a_search_with_several_ranks_hold_each_record_once(catalog, client):
    boxes, years = [IN_ALASKA, IN_NORWAY], ["1995", "2015"]
    titles = (f"A glacier{'s' * (n % 3 == 0)} Alaska 1990s {'more ' * (n % 4)}" for n in range(45))
    store(
        catalog,
        *(iso(f"r{n}", title, boxes=[boxes[n % 2]], periods=[years[n % 5 == 0]]) for n, title in enumerate(titles)),
    )
    found = [one for page in range(1, 6) for one in Results(client, q="glaciers Alaska 1990s", page=page).ids]
    ranks = [(n % 2, n % 5 == 0, n % 3 > 0) for n in (int(one[1:]) for one in found)]
    assert len(set(found)) == 45 and ranks == sorted(ranks)


def test_the_place_field_takes_a_name_and_offers_near_ones_for_an_unknown_one(glaciers, search):
    found = search("glaciers", bbox="norway")
    assert found.ids == ["named", "global"] and found.map["box"] == found.map["focus"]
    unknown = search("glaciers", bbox="Norwey")
    assert unknown.response.status_code == 400 and 'no place called "Norwey"' in unknown.page.xpath(
        "string(//*[@role='alert'])"
    )
    assert unknown.follow("Norway").ids == found.ids == search("glaciers", bbox="6 60 9 63").ids
    assert search(bbox="Norwey", f="csv").response.status_code == 400
    assert '"x" is no number' in search(bbox="1,2,x,4").page.xpath("string(//*[@role='alert'])")


def test_the_map_fits_the_results_that_are_somewhere_across_the_dateline_too(glaciers, search):
    assert search("survey").map["focus"] == [172, 52, -148, 62]
    assert search("unlike").map["focus"] == list(IN_NORWAY)
    assert search().map["focus"] is None


def test_the_passage_that_matched_is_marked_and_stays_text(catalog, search):
    store(catalog, iso("a", "Otters &lt;b&gt;", "Filler. " * 80 + "An otter where x <y", keywords=["Heron"]))
    assert search("otter").page.xpath("//mark/text()") == ["Otters", "otter"]
    assert "An otter where x <y" in search("otter").page.xpath("string(//*[@id='results']//p)")
    assert search("herons").page.xpath("string(//*[@id='results']//p)") == "Keywords: Heron"


def test_a_records_page_lists_those_that_share_its_rarer_words(catalog, client):
    store(catalog, *(iso(f"other{n}", f"Road network data {n}") for n in range(30)))
    store(
        catalog,
        iso("a", "Permafrost borehole temperature data", "Active layer"),
        iso("b", "Boreholes in permafrost: temperatures", "Active layer depth"),
        iso("c", "Permafrost borehole temperature"),
        iso("far", "Sea temperature data"),
    )
    links = html.fromstring(client.get("/records/a").data).xpath("//*[@id='similar']//a/@href")
    assert sorted(links) == ["/records/b", "/records/c"]


@pytest.fixture
def many(catalog):
    words = [f"Word {n:02}" for n in range(15)]
    store(catalog, *(iso(f"r{n}", keywords=[*words[n:], "Même"], issued=str(2000 + n * 7 % 5)) for n in range(15)))


def test_values_of_one_facet_are_alternatives_and_facet_q_still_demands_all(birds, client, search):
    wet = search().follow("Wet")
    assert sorted(wet.ids) == ["a", "b"] and wet.facet("keyword") == {"Wet": 2, "Dry": 1}
    both = wet.follow("Dry")
    assert sorted(both.ids) == ["a", "b", "c"] and both.follow("Wet").ids == ["c"]
    assert len(identifiers(client.get(both.page.get_element_by_id("url-CSW").value).data)) == 3
    assert search(**{"facet.q": "keyword/Wet&keyword/Dry"}).ids == []
    assert search(**{"facet.any": "keyword/Wet&keyword/Dry&type/nothing"}).ids == []


@pytest.mark.parametrize(
    ("path", "count"),
    [
        ("/ogcapi/collections/records/items?", lambda answer: answer.json["numberMatched"]),
        ("/solr/select?q=*:*&wt=json&", lambda answer: answer.json["response"]["numFound"]),
        ("/xml.search.facet?f=json&", lambda answer: answer.json["summary"]["count"]),
        ("/opensearch?", lambda answer: len(identifiers(answer.data))),
    ],
)
def test_each_protocol_takes_facet_any(birds, catalog, client, path, count):
    store(catalog, iso("d", keywords=["Damp"]))
    assert count(client.get(f"{path}facet.any=keyword/Wet&facet.any=keyword/Dry")) == 3


def test_more_lists_the_rest_of_a_facet_and_its_box_filters_them(many, search):
    assert len(search().facet("keyword")) == 10 and len(search().follow("More…").facet("keyword")) == 16
    assert search(more="keyword", **{"more.q": "word 00"}).facet("keyword") == {"Word 00": 1}
    assert search(more="keyword", **{"more.q": "meme"}).facet("keyword") == {"Même": 15}
    assert search(**{"facet.any": "keyword/Word 00"}).facet("keyword")["Word 00"] == 1
    assert search(more="nothing").response.status_code == 400


def test_years_stand_in_order(many, search):
    assert list(search().facet("year")) == ["2004", "2003", "2002", "2001", "2000"]


def test_a_large_tree_comes_branch_by_branch(catalog, search):
    store(catalog, iso("a", keywords=[f"Top {a} > Middle {a}{b} > Leaf" for a in range(8) for b in range(8)]))
    assert len(search().facet("keywordPath")) == 8
    assert len(search().follow("Show these…").facet("keywordPath")) == 16
    assert "Leaf" in search(**{"facet.any": "keywordPath/Top 3/Middle 31"}).facet("keywordPath")

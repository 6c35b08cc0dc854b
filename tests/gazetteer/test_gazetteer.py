import pytest

from pygeoportal.gazetteer.common_words import ALSO_WORDS, ONLY_WORDS
from pygeoportal.gazetteer.keys import key_of


def labels(places):
    return [place.label for place in places]


@pytest.mark.parametrize(
    ("label", "kind", "texts"),
    [
        ("Germany", "country", ["Deutschland", "ALLEMAGNE", "Tyskland", "Германия", "ドイツ"]),
        ("United States", "country", ["USA", "U.S.A.", "the United States", "États-Unis"]),
        ("United Kingdom", "country", ["UK", "Great Britain"]),
        ("Côte d’Ivoire", "country", ["cote d'ivoire", "Cote d Ivoire", "Ivory Coast"]),
        ("Munich, Bavaria, Germany", "town", ["München", "Munchen", "Muenchen", "Mnichov", "München, Deutschland"]),
        ("Paris, Île-de-France, France", "town", ["Paris", "Paris, France"]),
        ("Paris, Texas, United States", "town", ["Paris, Texas", "paris texas", "Paris, TX, USA"]),
        ("St. Louis, Missouri, United States", "town", ["Saint Louis, Missouri", "St Louis MO"]),
        ("Madrid, Madrid, Spain", "town", ["Madrid"]),
        ("Quebec, Canada", "division", ["Québec"]),
        ("Tuscany, Italy", "division", ["Toscana", "Toskana"]),
        ("Georgia", "country", ["Georgia"]),
        ("Georgia, United States", "division", ["Georgia USA"]),
        ("Baltic Sea", "sea", ["Ostsee", "mer baltique"]),
        ("Pacific Ocean", "ocean", ["Pacific", "Pazifik"]),
        ("Antarctica", "continent", ["Antarctic", "Antarktis"]),
        ("Alps", "region", ["the Alps", "Alpen"]),
    ],
)
def test_a_place_is_found_by_its_names_however_they_are_typed(world, label, kind, texts):
    assert [(place.label, place.kind) for text in texts for place in world.named(text)[:1]] == [(label, kind)] * len(
        texts
    )


@pytest.mark.parametrize("text", ["", " ,. ", "Alask", "Paris, Alaska", "TX", "%", "\x00\ud800", "Paris " * 1000])
def test_what_is_no_name_names_nothing(world, text):
    assert world.named(text) == []
    assert world.prominent(text) is None


@pytest.mark.parametrize(
    ("language", "label"),
    [
        ("de", "München, Bayern, Deutschland"),
        ("fre", "Munich, Bavière, Allemagne"),
        ("de-AT", "München, Bayern, Deutschland"),
        ("tlh", "Munich, Bavaria, Germany"),
    ],
)
def test_names_are_in_the_language_asked_for_or_else_english(world, language, label):
    assert world.named("Munich", language)[0].label == label


@pytest.mark.parametrize("language", ["en", "de", "ru"])
def test_every_label_leads_back_to_its_place(world, language):
    texts = ["Berlin", "Georgia", "Luxembourg", "Springfield", "Kyiv", "Lima", "San", "Congo", *"abcdefghijklm"]
    places = [place for text in texts for place in world.search(text, 60, language)]
    assert len(places) > 500
    assert [place.label for place in places if world.named(place.label, language)[0].box != place.box] == []


def test_a_search_gives_whole_names_and_then_beginnings(world):
    assert labels(world.search("Niger", 3)) == ["Niger", "Niger, Nigeria", "Nigeria"]
    assert labels(world.search("alas", 1)) == ["Alaska, United States"]
    assert labels(world.search("Paris, Te")) == ["Paris, Texas, United States", "Paris, Tennessee, United States"]


def test_beginnings_in_the_language_asked_for_come_first(world):
    assert "Germany" not in labels(world.search("alle", 2))
    assert labels(world.search("alle", 1, "fr")) == ["Allemagne"]


@pytest.mark.parametrize(
    ("text", "name"),
    [("Alsaka", "Alaska"), ("Germny", "Germany"), ("Mediteranean sea", "Mediterranean Sea"), ("Oslo, Narnia", "Oslo")],
)
def test_a_search_that_finds_nothing_gives_near_spellings(world, text, name):
    assert world.search(text)[0].name == name


def test_near_spellings_are_not_mixed_with_what_was_found(world):
    assert labels(world.search("Greenland Sea")) == ["Greenland Sea"]
    assert world.search("qqqqzzzz") == world.search("") == []


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("alaska", "Alaska, United States"),
        ("uk", "United Kingdom"),
        ("ostsee", "Baltic Sea"),
        ("gulf of mexico", "Gulf of Mexico"),
        ("köln", "Cologne, North Rhine-Westphalia, Germany"),
        ("western australia", "Western Australia, Australia"),
        ("türkiye", "Türkiye"),
        ("paris texas", "Paris, Texas, United States"),
    ],
)
def test_well_known_places_are_prominent(world, text, label):
    place = world.prominent(text)
    assert (place.label, place.ambiguous) == (label, False)


def test_ordinary_words_codes_and_obscure_names_are_not_prominent(world):
    words = """ice, snow, land, rain, air, sea, surface, temperature, flow, wing, mach, data, modis, normal, central, north,
        western, split, mobile, orange, bar, sale, man, nice, police, university, delta, plateau, equator, island, coast,
        the north, central region, nord, laval, aurora, terra, aqua, to go, MUC, DE, CAN, Monachium, Big Apple,
        forest virginia, paris in, the alps, tyskland"""
    assert [word for word in words.split(",") if world.prominent(word)] == []


@pytest.mark.parametrize("text", ["Reading", "Turkey", "Jordan", "Georgia", "China", "Chad", "us", "Potsdam"])
def test_a_name_that_may_mean_something_else_is_ambiguous(world, text):
    assert world.prominent(text).ambiguous


def test_a_country_is_prominent_by_its_name_in_the_callers_language(world):
    assert world.prominent("tyskland", "sv").name == "Tyskland"
    iceland = world.prominent("island", "de")
    assert (iceland.box, iceland.ambiguous) == (world.named("Iceland")[0].box, True)


def test_the_listed_words_are_keys_and_are_in_one_list():
    assert [word for word in ONLY_WORDS | ALSO_WORDS if key_of(word) != word] == []
    assert not ONLY_WORDS & ALSO_WORDS


def test_the_operators_places_come_first_and_hide_those_of_the_same_label(with_file):
    gazetteer = with_file(
        "name,within,west,south,east,north\nParis,Our park,1,2,3,4\nGermany,,5,6,7,8\nMill Pond,,0,0,1,1"
    )
    assert labels(gazetteer.named("paris")[:2]) == ["Paris, Our park", "Paris, Île-de-France, France"]
    assert gazetteer.named("Paris, Our park")[0].box == gazetteer.prominent("paris").box == (1, 2, 3, 4)
    assert [place.box for place in gazetteer.named("Germany") if place.label == "Germany"] == [(5, 6, 7, 8)]
    assert "Mill Pond" in labels(gazetteer.search("mill"))
    assert labels(gazetteer.search("mill p", 1)) == labels(gazetteer.search("Mlil Pond", 1)) == ["Mill Pond"]


def test_a_label_goes_before_the_operators_place_of_that_name(with_file):
    assert labels(with_file("name,within,west,south,east,north\nJordan,Our park,1,2,3,4").named("Jordan")[:2]) == [
        "Jordan",
        "Jordan, Our park",
    ]

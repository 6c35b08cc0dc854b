import pytest
from lxml import html

from support import dublin_core, iso, store


@pytest.fixture
def page(client, user):
    headers = user("root", admin=True)
    return lambda path: html.fromstring(client.get(path, headers=headers).text)


def test_each_count_leads_to_its_records(catalog, page):
    licensed = "<dc:title>Licensed</dc:title><dct:license>https://creativecommons.org/licenses/by/4.0/</dct:license>"
    whole = iso("whole", "Whole", boxes=[(1, 1, 2, 2)], periods=["1990"], links=[("https://example.org/", "")])
    store(catalog, whole, dublin_core(licensed))
    store(catalog, iso("a/b&c", "<b>Odd", boxes=[(1, 1, 2, 2)], issued="some day"), owner="ana", private=True)
    found = {}
    for row in page("/admin").xpath("//tbody/tr"):
        found[row.findtext("th/a")] = page(row.find("th/a").get("href")).xpath("//article/h2/a/text()")
        assert int(row.findtext("td")) == len(found[row.findtext("th/a")])
    assert {name: set(titles) for name, titles in found.items()} == {
        "No place": {"Licensed"},
        "No period": {"Licensed", "<b>Odd"},
        "No licence": {"Whole", "<b>Odd"},
        "No link": {"Licensed", "<b>Odd"},
        "No footprint": {"Licensed"},
        "Unreadable date": {"<b>Odd"},
    }
    [odd] = page("/admin/records?warning=unreadable date").xpath("//article")
    assert odd.xpath(".//a/@href") == ["/records/a%2Fb%26c", "/editor?id=a/b%26c"] and "some day" in odd.text_content()


def test_a_long_list_has_pages(catalog, page):
    store(catalog, *(iso(f"r{number}", f"Record {number:02}") for number in range(27)))
    [following] = page("/admin/records?no=place").xpath("//a[@rel='next']/@href")
    assert page(following).xpath("//article/h2/a/text()") == ["Record 25", "Record 26"]
    assert "ends before" in page("/admin/records?no=place&page=999999999").text_content()


def test_an_empty_catalogue_has_nothing_to_follow(page):
    assert page("/admin").xpath("//tbody//a") == [] and "0 records" in page("/admin").text_content()


@pytest.mark.parametrize("query", ["", "no=sense", "warning=x", "no=place&warning=other", "no=place&page=0"])
def test_a_list_that_there_is_not_is_an_error(page, query):
    assert page(f"/admin/records?{query}").findtext(".//h1") == "Bad Request"

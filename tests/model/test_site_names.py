import pytest

from pygeoportal.model.values.site_names import site_name


@pytest.mark.parametrize(
    ("url", "name"),
    [
        ("https://example.org/", "example.org"),
        ("HTTP://Example.ORG:80/Geo/csw/#top", "example.org/Geo/csw"),
        ("https://[::1]:8443/csw", "[::1]:8443/csw"),
        ("https://example.org/donn%C3%A9es%20SIG/R&D/", "example.org/données SIG/R&D"),
        ("https://example.org/oai?verb=ListRecords&SET=a%3Ab", "example.org/oai?set=a:b"),
        ("https://example.org/ows?map=/maps/a.map&layers=x", "example.org/ows?layers=x&map=/maps/a.map"),
        ("https://example.org/oai?set=", "example.org/oai"),
        ("", ""),
        ("/srv/records", ""),
        ("file:///srv/records", ""),
    ],
)
def test_a_site_is_named_as_people_read_it(url, name):
    assert site_name(url) == name


@pytest.mark.parametrize(
    "url",
    [
        "https://example.org/oai?api_key=SECRET&set=a",
        "https://example.org/oai?SECRET&set=a#SECRET",
        "https://example.org/oai?set=a;token=SECRET",
        "https://example.org/oai?set=a?token=SECRET",
        "https://ana:SECRET@example.org/oai?set=a",
        "https://example.org/oai;jsessionid=SECRET?set=a",
        "https://example.org/oai%3Fkey=SECRET?set=a",
        "https://example.org/oai&key=SECRET?set=a",
        "https://example.org/oai?set=a&map=postgresql://ana:SECRET@db/maps",
        "https://example.org/oai?set=a&dataset=b%26key%3DSECRET",
    ],
)
def test_a_key_is_no_part_of_the_name(url):
    assert site_name(url) == "example.org/oai?set=a"

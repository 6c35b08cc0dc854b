import pytest

from support import eml, harvest_list, titles


@pytest.mark.parametrize(
    "content",
    [
        b"name,lat,lon\nA,50.5,10.5\n",
        b"II*\0" + bytes(20),
        b'{"type": "Point", "coordinates": [1, 2]}',
        b'{"pygeoportal:dataDescription": {"format": "CSV"}}',
    ],
)
def test_a_data_file_is_refused_unread_and_costs_no_record(content, site, harvest, client):
    site.files = {"/one": eml("demo.1.1"), "/two": content}
    site.files["/list"] = harvest_list((1, 1, f"{site.url}/one"), (2, 1, f"{site.url}/two"))
    assert "only metadata are harvested" in harvest(f"{site.url}/list", "list").text()
    assert set(titles(client)) == {"demo.1.1"}

"""What INSPIRE's publishers really write."""

import re

from samples import periods, published, published_files
from support import read, warnings_of


def content_of(name):
    return next(path for path in published_files("inspire") if path.stem == name).read_bytes()


def test_every_published_file_loads():
    assert all(published(path.name).title for path in published_files("inspire"))


def test_an_anchor_gives_its_text_and_its_address():
    record = published("inspire-nl-04")
    assert record.anchors["Nederland (land)"] == "http://epsg.io/1275-area"
    assert record.reference_systems[0].url == "http://www.opengis.net/def/crs/EPSG/0/28992"
    assert record.identifiers[0].url
    assert record.identifiers[0].value != record.identifiers[0].url
    assert "http://data.europa.eu/eli/reg/2010/1089" in [
        one.url for one in record.conformance if one.specification.startswith("VERORDENING")
    ]


def test_now_in_a_comment_is_no_end():
    record = published("inspire-deims-01")
    assert periods(record) == [("1988-08-08", "1988-08-08")]
    assert "one end only" in warnings_of(record)


def test_an_end_in_2999_is_ongoing():
    assert [end for _, end in periods(published("inspire-owslib-01"))] == ["now"]


def test_a_start_after_a_date_counts_only_where_that_is_allowed():
    record = published("inspire-nl-07")
    assert (periods(record), "allow_after_and_before" in warnings_of(record)) == ([], True)
    allowed = read(content_of("inspire-nl-07"), timeperiod={"allow_after_and_before": True})
    assert [begin[:10] for begin, _ in periods(allowed)] == ["2019-10-01"]


def test_locales_of_any_name_and_data_known_only_by_an_address():
    record = published("inspire-semic-04")
    assert (record.language, {one.language for one in record.translations}) == ("cze", {"eng", "fre"})
    assert [one.value for one in record.service.operates_on] == ["CZ-CUZK-DATA50-V"]


def test_the_address_and_not_the_uuidref_names_the_record_served():
    in_addresses = re.findall(r"operatesOn [^>]*;id=([\w-]+)", content_of("inspire-nl-13").decode())
    assert len(in_addresses) == 9
    assert {one.value for one in published("inspire-nl-13").service.operates_on} == set(in_addresses)

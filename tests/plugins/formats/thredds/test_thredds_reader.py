import pytest

from pygeoportal.errors import NoRecordError
from support import SHARED, ms, need, read, store, titles, warnings_of


def saved(number):
    path = SHARED / f"formats/capabilities/cap-thredds-{number:02}.xml"
    need(path.exists(), "the folder of real descriptions")
    return path.read_bytes()


def described(metadata):
    namespace = "http://www.unidata.ucar.edu/namespaces/thredds/InvCatalog/v1.0"
    return read(f'<catalog xmlns="{namespace}"><dataset name="A">{metadata}</dataset></catalog>'.encode())


def coverage(west, width, south, height, units="degrees_east"):
    return described(
        f"<geospatialCoverage><northsouth><start>{south}</start><size>{height}</size></northsouth>"
        f"<eastwest><start>{west}</start><size>{width}</size><units>{units}</units></eastwest></geospatialCoverage>"
    )


@pytest.mark.parametrize(("number", "count"), list(enumerate([15, 1, 14, 2, 10, 2, 163], 1)))
def test_a_saved_catalogue_loads_with_its_data_sets(catalog, client, number, count):
    store(catalog, saved(number))
    assert len(titles(client)) == count


def test_coverage_is_a_start_and_a_size():
    assert read(saved(4)).footprint.envelope() == pytest.approx((-139.91, 16.28, -57.16, 55.55), abs=0.006)


def test_a_moving_window_has_no_fixed_date_and_references_are_no_data_sets(catalog):
    record = read(saved(3))
    assert [(one.lower, one.upper) for one in record.period.intervals] == [(None, None)]
    assert "the 45 days up to the present" in record.abstract
    *_, catalogue = catalog.reader.submissions(saved(3), "saved")
    assert "58 passed over, as references" in warnings_of(catalogue)


def test_variables_are_attributes_and_a_stated_title_is_the_title():
    record = read(saved(6))
    assert (record.title, record.alternative_titles) == ("METAR Data from NWS", ["Feature Collection"])
    assert (record.attributes[1].name, record.attributes[1].unit) == ("air_temperature", "Celsius")


@pytest.mark.parametrize(
    ("ranges", "box"),
    [((170, 30, 10, -20), (170, -10, -160, 10)), ((-0.5, 361, -90.5, 181), (-180, -90, 180, 90))],
)
def test_ranges_may_run_backwards_or_past_the_edges(ranges, box):
    assert coverage(*ranges).footprint.envelope() == box


@pytest.mark.parametrize(("ranges", "cause"), [((1, 2, 3, 4, "km"), "not in degrees"), ((1, "", 3, 4), "two numbers")])
def test_an_unusable_coverage_is_left_out_with_its_cause(ranges, cause):
    record = coverage(*ranges)
    assert not record.footprint
    assert cause in warnings_of(record)


@pytest.mark.parametrize(
    ("period", "lower", "upper"),
    [
        ("<start>2020-01-31</start><duration>P1M</duration>", "2020-01-31", "2020-02-29"),
        ("<end>2020-01-03 00:00:00</end><duration>1.5 days</duration>", "2020-01-01T12:00", "2020-01-03"),
        ("<start>2020-01-01</start><end>present</end>", "2020-01-01", None),
    ],
)
def test_a_period_is_any_two_of_start_end_and_duration(period, lower, upper):
    (interval,) = described(f"<timeCoverage>{period}</timeCoverage>").period.intervals
    assert (interval.lower, interval.upper) == (ms(lower), upper and ms(upper))


def test_an_unreadable_duration_is_warned_of():
    record = described("<timeCoverage><start>2020-01-01</start><duration>ages</duration></timeCoverage>")
    assert '"ages" cannot be counted' in warnings_of(record)


@pytest.mark.parametrize(
    ("base", "links", "warning"),
    [("https://data.example/", 1, ""), ("/wms/", 0, "does not name its server"), ("http://[", 0, "none of the web")],
)
def test_a_saved_file_has_links_only_where_it_gives_whole_addresses(base, links, warning):
    record = described(f'<service name="s" serviceType="WMS" base="{base}"/><access serviceName="s" urlPath="a.nc"/>')
    assert len(record.links) == links
    assert warning in warnings_of(record)


def test_another_kind_of_catalog_is_not_accepted():
    with pytest.raises(NoRecordError):
        read(b'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><dataset name="A"/></catalog>')

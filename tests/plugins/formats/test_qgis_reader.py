"""The layer metadata of QGIS."""

import pytest

from pygeoportal.plugin import DocumentError, NoRecordError
from samples import boxes, periods, published, published_files, reader
from support import read, warnings_of


def qgis(inner):
    return read(f"<qgis><identifier>reeds</identifier>{inner}</qgis>".encode())


def test_every_published_file_loads():
    assert {published(path.name).format for path in published_files("qgis")} == {"qgis"}


def test_what_was_never_filled_in_is_nothing():
    record = published("qgis-railways-01")
    assert (record.id, boxes(record), periods(record), record.parties) == ("", [], [], [])
    assert (record.language, record.topics) == ("eng", ["society", "transportation"])


def test_a_projected_extent_is_transformed_and_a_country_is_no_language():
    record = published("qgis-planscape-01")
    assert boxes(record, 2) == [(-124.39, 32.54, -114.13, 42.00)]
    assert (record.licence.spdx, record.names("distributor")) == ("ODbL-1.0", ["Joe Doe"])
    assert (record.language, '"USA"' in warnings_of(record)) == ("", True)


@pytest.mark.parametrize(("content", "error"), [
    (b"---\ntitle: Reeds\nformat: html\n---\n\n# Reeds\n", NoRecordError),
    (b"<qgis><identifier/><title/><extent><spatial minx='0' maxx='nan'/></extent></qgis>", NoRecordError),
    (b"<qgis><title>A project</title><projectlayers/></qgis>", DocumentError),
])  # fmt: skip
def test_quarto_documents_empty_forms_and_projects_are_no_records(content, error):
    with pytest.raises(error):
        reader().parts(content, "reeds.qmd")


def test_each_extent_and_date_is_read():
    spatial = '<spatial crs="EPSG:4326" minx="1" miny="2" maxx="3" maxy="4"/><spatial minx="west" maxx="1"/>'
    temporal = "<temporal><instant>2001-02-03</instant></temporal>"
    record = qgis(
        f'<dates><date type="Published" value="2020-01-02T03:04:05"/></dates><extent>{spatial}{temporal}</extent>'
    )
    assert (boxes(record), periods(record)) == ([(1, 2, 3, 4)], [("2001-02-03", "2001-02-03")])
    assert (record.date("issued").iso, "west" in warnings_of(record)) == ("2020-01-02", True)


def test_links_keep_their_media_type_and_size():
    (link,) = qgis('<links><link url="https://fen.example/a.zip" mimeType="application/zip" size="42"/></links>').links
    assert (link.role, link.media_type, link.size) == ("download", "application/zip", 42)

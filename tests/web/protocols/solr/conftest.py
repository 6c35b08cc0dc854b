import pytest

from pygeoportal.model.time import moments
from support import iso, resource_map, store, sysmeta


@pytest.fixture(autouse=True)
def records(catalog):
    hour_ago = moments.iso(moments.now() - 3_600_000)
    store(
        catalog,
        sysmeta("PID", "format_a", size=10000, dateSysMetadataModified="2012-01-03T09:56:04Z"),
        sysmeta("some_prefix.1", "fmtid_1", size=9999, dateSysMetadataModified="2012-01-03T09:56:03Z"),
        sysmeta("some_prefix.2", "fmtid_2", size=10001, dateSysMetadataModified=hour_ago),
        sysmeta("x.some_prefix", "format_a", size=20000, dateSysMetadataModified=hour_ago),
        sysmeta("archived", size=30000, archived="true"),
        iso(
            "leaf",
            "Photosynthesis in green leaves",
            keywords=["Plants", "=1+1"],
            periods=[("2008", "2009")],
            boxes=[(-10, 1, 2, 3)],
        ),
        iso("moss", "Photosynthesis of moss", keywords=["Plants"], periods=["1999", "2012-08"]),
        iso("rock", "Green rocks: a survey", keywords=["Geology"], periods=[("2013", "now")]),
        resource_map("map", "leaf", "PID"),
    )
    store(catalog, iso("secret", "Photosynthesis", keywords=["Hidden"]), private=True)

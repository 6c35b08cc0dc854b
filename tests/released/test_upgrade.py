"""What the records that release 0.1.0 stored gain by being opened."""


def test_check_runs_first_thing_after_an_upgrade(unpack, run):
    unpack("data")
    assert run("check") == (0, "store, index and shapefiles agree\n")


def test_stored_records_are_read_again_with_all_that_is_now_kept(unpack, start):
    unpack("data")
    found = start().get("/solr/select?q=metadataSchema:*csdgm&fl=id").json["response"]["docs"]
    assert found == [{"id": "glacier"}]

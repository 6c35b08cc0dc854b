"""Several nodes on one PostgreSQL."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import requests

from pygeoportal.catalog import Catalog
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.settings import Settings
from support import iso, map_parameters, painted, picture, place, serving, store


@pytest.fixture
def settings(postgresql):
    return Settings(database=postgresql.create())


def shows(node):
    listed = requests.get(f"{node.url}/ogcapi/collections/records/items").json()["numberMatched"]
    return listed, painted(picture(requests.get(f"{node.url}/wms", map_parameters()).content), 185, 85)


def test_nodes_agree_at_once_build_themselves_and_outlast_a_restart_of_the_database(
    tmp_path, postgresql, settings, user
):
    ana, config = user("ana"), place(tmp_path / "nodes", settings.database)[2:]
    with serving(tmp_path / "one", *config) as one:
        requests.post(f"{one.url}/records", iso("first"), headers=ana)
        with serving(tmp_path / "two", *config) as two:
            assert shows(two) == (1, False)
            requests.post(f"{one.url}/records", iso("a", boxes=[(1, 1, 9, 9)]), headers=ana)
            assert shows(two) == shows(one) == (2, True)
            requests.patch(f"{two.url}/records/a?access=private", headers=ana)
            assert shows(one) == (1, False)
            postgresql.stop()
            try:
                assert [requests.get(f"{node.url}/health").status_code for node in (one, two)] == [503, 503]
            finally:
                postgresql.start()
            requests.patch(f"{one.url}/records/a?access=public", headers=ana)
            assert shows(two) == shows(one) == (2, True)


def test_a_follower_skips_nothing_among_concurrent_commits(tmp_path, catalog, settings):
    def write(node):
        with closing(Catalog(tmp_path / f"node-{node}", settings)) as writer:
            for number in range(25):
                store(writer, iso(f"{node}-{number}"))

    with ThreadPoolExecutor() as pool:
        writing = [pool.submit(write, node) for node in range(4)]
        while not all(job.done() for job in writing):
            view = catalog.view(ANONYMOUS)
            assert view.count() >= view.change
    assert [job.result() for job in writing] == [None] * 4 and catalog.view(ANONYMOUS).count() == 100


def test_one_node_at_a_time_holds_a_harvest_site(tmp_path, catalog, settings):
    with closing(Catalog(tmp_path / "other", settings)) as other:
        with catalog.database.alone("site") as first, other.database.alone("site") as second:
            assert (first, second) == (True, False)
        with other.database.alone("site") as later:
            assert later

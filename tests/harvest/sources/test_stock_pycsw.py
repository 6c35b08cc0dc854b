import os
import subprocess
import sys

import pytest
import requests
from benchmarks.harness import free_port

from pygeoportal.harvest.detection import detect
from support import ROOT, dublin_core, iso, need, titles, wait_until, write_files

PEER = [sys.executable, ROOT / "benchmarks" / "stock_pycsw.py"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT / ".venv" / "peer")}


@pytest.fixture(scope="module")
def pycsw(tmp_path_factory):
    need((ROOT / ".venv" / "peer").is_dir(), "stock pycsw's SQLAlchemy (make .venv/peer)")
    folder, port = tmp_path_factory.mktemp("pycsw"), free_port()
    documents = {
        f"r{n}": iso(f"r{n}", f"Record {n}", boxes=[(1, 2, 3, 4)], periods=[("2001", "2002")]) for n in range(34)
    }
    documents["dc"] = dublin_core("<dc:identifier>dc</dc:identifier><dc:title>Plain</dc:title>")
    database = f"sqlite:///{folder}/peer.db"
    subprocess.run([*PEER, "load", database, write_files(folder / "records", **documents)], env=ENVIRONMENT, check=True)
    with subprocess.Popen([*PEER, "serve", database, str(port)], env=ENVIRONMENT) as peer:
        try:
            wait_until(lambda: answers(f"http://127.0.0.1:{port}/"))
            yield f"http://127.0.0.1:{port}/"
        finally:
            peer.terminate()


def answers(url):
    try:
        return requests.get(url, timeout=30).ok
    except requests.ConnectionError:
        return False


@pytest.mark.parametrize(("kind", "query"), [("csw", ""), ("oaipmh", "?mode=oaipmh")])
def test_it_is_detected_and_harvested_whole_past_its_page_limit(pycsw, settings, harvest, client, kind, query):
    assert detect(pycsw + query, settings.harvester, True)[:2] == (kind, pycsw + query)
    reports = [harvest(pycsw + query, kind) for _ in range(2)]
    assert [(one.run.state, one.run.counts) for one in reports] == [
        ("done", {"added": 35}),
        ("done", {"unchanged": 35}),
    ]
    assert titles(client) == {f"r{n}": f"Record {n}" for n in range(34)} | {"dc": "Plain"}
    assert client.get("/ogcapi/collections/records/items?bbox=0,0,5,5&datetime=2001").json["numberMatched"] == 34

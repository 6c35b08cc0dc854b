import json
import os
import sys

import pytest
import requests
from prometheus_client.parser import text_string_to_metric_families

from support import SAMPLES, serving, wait_until


def test_all_workers_count_together_and_log_each_request_on_one_line(data, tmp_path):
    (config := tmp_path / "config.yml").write_text("request_log: requests.log")
    with serving(data, SAMPLES, "--config", config, "--workers", "2") as server:
        for _ in range(12):
            requests.get(f"{server.url}/records/no%0Asuch")
        families = text_string_to_metric_families(requests.get(f"{server.url}/metrics").text)
    values = {(one.name, *sorted(one.labels.values())): one.value for family in families for one in family.samples}
    assert values["pygeoportal_requests_total", "/records/<identifier:identifier>", "404"] == 12
    assert values["pygeoportal_public_records",] == 10
    lines = [json.loads(line) for line in (tmp_path / "requests.log").read_text().splitlines()]
    assert [line["status"] for line in lines if line["path"] == "/records/no\nsuch"] == [404] * 12


FAULTY_SERVER = """
import os, sys
from pygeoportal.cli.main import main
from pygeoportal.harvest.sites import Sites
from pygeoportal.index.tantivy.engine import TantivyEngine

def failing(real):
    def method(*arguments):
        if os.path.exists(os.environ["FAULT"]):
            raise {error}
        return real(*arguments)
    return method

{method} = failing({method})
sys.exit(main(sys.argv[1:]))
"""


@pytest.mark.parametrize(
    ("loop", "method", "error"),
    [
        ("harvester", "Sites.all", "BaseException('a private word')"),
        ("upkeep", "TantivyEngine.refresh", "OSError(28, 'a private word')"),
    ],
)
def test_every_worker_shows_a_loop_that_fails_until_it_recovers(data, tmp_path, loop, method, error):
    def shown():
        health, metrics = (requests.get(f"{server.url}/{path}") for path in ("health", "metrics"))
        assert health.status_code == 200 and "private word" not in health.text + metrics.text
        gauge = f'pygeoportal_loop_failing{{loop="{loop}"}} 1.0' in metrics.text
        return health.json()["status"], health.json().get("failing"), gauge

    command, fault = [sys.executable, "-c", FAULTY_SERVER.format(method=method, error=error)], tmp_path / "fault"
    with serving(data, "--workers", "2", command=command, env=os.environ | {"FAULT": str(fault)}) as server:
        assert shown() == ("ready", None, False)
        fault.touch()
        wait_until(lambda: shown()[0] != "ready", 20)
        assert [shown() for _ in range(20)] == [("degraded", [loop], True)] * 20
        fault.unlink()
        wait_until(lambda: shown() == ("ready", None, False))
    assert "a private word" in server.log.read_text()

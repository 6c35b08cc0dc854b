import json

import requests
from prometheus_client.parser import text_string_to_metric_families

from support import SAMPLES, serving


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

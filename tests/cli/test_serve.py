import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import requests
from owslib import fes
from owslib.csw import CatalogueServiceWeb

from support import ROOT, SAMPLES, get_records, identifiers, map_parameters, painted, picture, serving


def chad_is_shown(url):
    listed = "sample:chad-roads" in identifiers(requests.post(f"{url}/csw", get_records()).content)
    return listed, painted(picture(requests.get(f"{url}/wms", map_parameters()).content), 198, 75)


def test_a_change_of_access_holds_on_the_next_request_to_every_worker(run, data):
    with serving(data, SAMPLES, "--workers", 2) as server, ThreadPoolExecutor(8) as pool:
        for flag, shown in (("--public", True), ("--private", False), ("--public", True)):
            assert run("access", "sample:chad-roads", flag)[0] == 0
            assert set(pool.map(chad_is_shown, [server.url] * 24)) == {(shown, shown)}


def test_the_cache_is_built_on_the_first_start_only_unless_configured(data, tmp_path):
    (tmp_path / "config.yml").write_text("spatial: {regenerate_cache_on_restart: true}")
    checkpoints = []
    for arguments in ([SAMPLES], [], ["--config", tmp_path / "config.yml"]):
        with serving(data, *arguments):
            checkpoints.append((data / "shapefiles" / "checkpoint.json").read_text())
    assert checkpoints[0] == checkpoints[1] != checkpoints[2]


def test_owslib_finds_corpus_records_by_words_box_and_period(corpus_server):
    csw = CatalogueServiceWeb(f"{corpus_server.url}/csw")

    def titles(*constraints):
        csw.getrecords2([list(constraints)] if len(constraints) > 1 else list(constraints), maxrecords=1000)
        return {record.title for record in csw.records.values()}

    wanted, beijing = "Beijing, China, 1900 (Raster Image)", fes.BBox([39, 116, 40, 117])
    overlapping = titles(fes.PropertyIsBetween("timeperiod", "1900", "1920"))
    assert wanted in titles(fes.PropertyIsLike("csw:AnyText", "china beijing"), beijing)
    assert wanted not in titles(fes.BBox([39, -117, 40, -116]))
    assert wanted in titles(fes.PropertyIsBetween("timeperiod.within", "1900", "1920")) < overlapping


def test_a_built_wheel_serves_outside_the_checkout(tmp_path, data):
    ignored = shutil.ignore_patterns(".*", "data", "build", "*.egg-info", "__pycache__")
    source, site = shutil.copytree(ROOT, tmp_path / "source", ignore=ignored), tmp_path / "site"
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
    subprocess.run([*pip, "--target", site, source], check=True)
    shutil.rmtree(source)
    environment = {**os.environ, "PYTHONPATH": str(site)}
    code = "from pygeoportal.util import resources; print(resources.STYLES)"
    where = subprocess.check_output([sys.executable, "-c", code], env=environment, cwd=tmp_path, text=True)
    assert where.strip() == str(site / "pygeoportal" / "styles")
    with serving(data, site / "pygeoportal" / "config" / "samples", env=environment, cwd=tmp_path) as server:
        assert chad_is_shown(server.url) == (True, True)
        assert all(
            requests.get(server.url + path).ok
            for path in ("/?skin=ocean", "/static/ocean/skin.css", "/static/ocean/search.js")
        )

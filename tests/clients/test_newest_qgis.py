"""The QGIS of conda-forge, in the environment that PYGEOPORTAL_QGIS names."""

import json
import os
import socket
import subprocess
from pathlib import Path

import pytest
import requests

from support import ROOT, iso, need, painted, picture, serving, write_files

PREFIX = Path(os.environ.get("PYGEOPORTAL_QGIS", "/nonexistent"))


@pytest.fixture(scope="module", autouse=True)
def installed():
    need((PREFIX / "share" / "qgis").is_dir(), "the QGIS of conda-forge (PYGEOPORTAL_QGIS)")


@pytest.fixture
def qgis(tmp_path):
    """Runs every_record.py. Its proxy for other hosts is a port of ours that takes no connection."""
    python = PREFIX / "share" / "qgis" / "python"
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        environment = {
            **dict.fromkeys(("http_proxy", "https_proxy"), f"http://127.0.0.1:{closed.getsockname()[1]}"),
            "no_proxy": "127.0.0.1",
            "PATH": f"{PREFIX / 'bin'}:{os.defpath}",
            "HOME": tmp_path,
            "LANG": "C.UTF-8",
            "QT_QPA_PLATFORM": "offscreen",
            "QT_PLUGIN_PATH": PREFIX / "plugins",
            "QGIS_PREFIX_PATH": PREFIX,
            "PYTHONPATH": f"{python}:{python / 'plugins'}",
            "PROJ_DATA": PREFIX / "share" / "proj",
            "PROJ_NETWORK": "OFF",
            "GDAL_DATA": PREFIX / "share" / "gdal",
        }

        def run(*arguments):
            line = [PREFIX / "bin" / "python", "-B", ROOT / "tests/clients/qgis_scripts/every_record.py", *arguments]
            done = subprocess.run(line, env=environment, capture_output=True, text=True, timeout=600)
            assert done.returncode == 0, done.stderr
            shown = json.loads(done.stdout.splitlines()[-1])
            assert shown["warnings"] == []
            return sorted(zip(shown["ids"], shown["titles"], strict=True))

        yield run


def listed(server, collection):
    url = f"{server.url}/ogcapi/collections/{collection}/items?limit=5000&properties=title"
    return sorted((one["id"], one["properties"]["title"]) for one in requests.get(url).json()["features"])


@pytest.mark.parametrize(("way", "path"), [("csw", "/csw"), ("records", "/ogcapi/collections/records")])
def test_metasearch_lists_every_record_of_the_corpus(corpus_server, qgis, way, path):
    expected = [name for name, _ in listed(corpus_server, "records")]
    assert len(expected) > 500
    assert [name for name, _ in qgis(way, corpus_server.url + path)] == expected


@pytest.mark.parametrize(("collection", "id_field"), [("records", "id"), ("footprints", "docid")])
def test_a_layer_holds_every_record_of_the_corpus(corpus_server, qgis, collection, id_field):
    assert qgis("layer", f"{corpus_server.url}/ogcapi", collection, id_field) == listed(corpus_server, collection)


def test_texts_with_backslashes_and_quotes_reach_a_layer_as_they_are(tmp_path, qgis):
    titles = {"a": "\\", "b": "Maps in D:\\", "c": 'The "last" one'}
    documents = {name: iso(name, title, boxes=[(1, 2, 3, 4)]) for name, title in titles.items()}
    with serving(tmp_path / "data", write_files(tmp_path / "files", **documents)) as server:
        assert dict(qgis("layer", f"{server.url}/ogcapi", "records", "id")) == titles


def test_its_gdal_reads_map_and_vector_tiles_of_the_ogc_api(small_server, tmp_path):
    environment = {"PROJ_DATA": PREFIX / "share" / "proj", "GDAL_DATA": PREFIX / "share" / "gdal", "HOME": tmp_path}
    source = ["-oo", "API=TILES", "-oo", "CACHE=NO", f"OGCAPI:{small_server.url}/ogcapi/collections/data_bounds"]

    def run(program, *arguments):
        line = [PREFIX / "bin" / program, *source, *arguments]
        return subprocess.run(line, env=environment, cwd=tmp_path, capture_output=True, check=True, timeout=120).stdout

    run("gdal_translate", "-projwin", "10", "50", "50", "10", "-outsize", "400", "400", "map.png")
    image = picture((tmp_path / "map.png").read_bytes())
    assert (painted(image, 75, 95), painted(image, 200, 200)) == (True, False)
    features = run("ogrinfo", "-spat", "17", "40", "18", "41", "Zoom level 4").decode()
    assert "Main Roads of Chad" in features and "Roads elsewhere" not in features

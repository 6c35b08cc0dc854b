import json
import os
import subprocess
import sys
from contextlib import closing

import pytest
import requests
from lxml import etree
from sickle import Sickle

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ConfigurationError
from pygeoportal.formats.writers import Writers
from pygeoportal.plugin import Writer
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import COMMAND, get_records, iso, serving, store, write_files

SPACE = "urn:example:card"
PLUGIN = f"""
from lxml import etree
from pygeoportal.plugin import Format, Writer

class CardReader(Format):
    def accepts(self, document):
        return document.root_namespace == "{SPACE}"

    def read(self, document, draft):
        draft.record.id, draft.record.title = document.root.get("code"), document.root.get("name")
        draft.add_box(*document.root.get("box").split())

class CardWriter(Writer):
    name = "card"
    title = "Index card"
    media_type = "application/x-card+xml"
    namespace = "{SPACE}"

    def write(self, publication):
        box = " ".join(f"{{side:g}}" for side in publication.record.footprint.envelope())
        own = str(publication.original.startswith(b"<card"))
        return etree.Element("{{{SPACE}}}card", code=publication.id, name=publication.title, box=box, own=own, page=publication.url)
"""
ENTRY_POINTS = """[project]
name = "cards"
version = "1"
[project.entry-points."pygeoportal.formats"]
card = "cards:CardReader"
[project.entry-points."pygeoportal.writers"]
card = "cards:CardWriter"
"""


def cards(body):
    found = etree.fromstring(body).iter(f"{{{SPACE}}}card")
    return [(card.get("code"), card.get("name"), card.get("box"), card.get("own")) for card in found]


@pytest.mark.parametrize("way", ["installed", "configured"])
def test_a_format_in_one_file_outside_the_project_comes_out_everywhere(tmp_path, way):
    (package := tmp_path / "package").mkdir()
    (package / "cards.py").write_text(PLUGIN)
    (config := tmp_path / "config.yml").write_text("{}")
    if way == "installed":
        (package / "pyproject.toml").write_text(ENTRY_POINTS)
        install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", tmp_path / "site", package]
        subprocess.run(install, check=True)
    else:
        config.write_text(json.dumps({"formats": ["cards:CardReader"], "writers": ["cards:CardWriter"]}))
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site" if way == "installed" else package)}
    folder = write_files(
        tmp_path / "records",
        pond=f'<card xmlns="{SPACE}" code="c1" name="Pond" box="1 2 3 4"/>'.encode(),
        lake=iso("c2", "Lake", boxes=[(5, 6, 7, 8)]),
    )
    pond, lake = ("c1", "Pond", "1 2 3 4", "True"), ("c2", "Lake", "5 6 7 8", "False")
    with serving(tmp_path / "data", folder, "--config", config, env=environment) as server:
        assert SPACE in requests.get(f"{server.url}/csw?service=CSW&version=2.0.2&request=GetCapabilities").text
        assert cards(requests.post(f"{server.url}/csw", get_records(outputSchema=SPACE)).content) == [pond, lake]
        harvester = Sickle(f"{server.url}/oaipmh")
        assert ("card", SPACE) in [
            (one.metadataPrefix, one.metadataNamespace) for one in harvester.ListMetadataFormats()
        ]
        assert [cards(one.raw)[0] for one in harvester.ListRecords(metadataPrefix="card")] == [pond, lake]
        answer = requests.get(f"{server.url}/records/c2?f=card")
        assert (cards(answer.content), answer.headers["Content-Type"].split(";")[0]) == (
            [lake],
            "application/x-card+xml",
        )
        assert f'page="{server.url}/records/c2"' in answer.text
        assert '?f=card">Index card<' in requests.get(f"{server.url}/records/c2").text
    convert = [*COMMAND, "convert", "--config", config, "--to"]
    assert cards(subprocess.check_output([*convert, "card", folder / "lake.xml"], env=environment)) == [lake]
    assert b"Pond" in subprocess.check_output([*convert, "iso", folder / "pond.xml"], env=environment)


class Nameless(Writer):
    media_type = "text/plain"

    def write(self, publication):
        return ""


class Usurper(Nameless):
    name = "html"


class Shouting(Nameless):
    name, file_name = "loud", 'a".txt'


class Impostor(Nameless):
    name, namespace = "geojson", SPACE

    def write(self, publication):
        return None


class Idle(Writer):
    name, media_type = "idle", "text/plain"


@pytest.mark.parametrize(
    ("plugin", "said"),
    [
        (Nameless, "has no name"),
        (Usurper, 'cannot be called "html"'),
        (Idle, "has no write"),
        (dict, "no subclass"),
        (Shouting, "file_name"),
    ],
)
def test_a_faulty_writer_is_named_with_its_fault(monkeypatch, plugin, said):
    monkeypatch.setattr(json, "Faulty", plugin, raising=False)
    with pytest.raises(ConfigurationError, match=f"json:Faulty.*{said}"):
        Writers(Settings(writers=["json:Faulty"]))


def test_a_broken_writer_under_a_built_in_name_harms_only_its_own_output(data, monkeypatch):
    monkeypatch.setattr(json, "Faulty", Impostor, raising=False)
    with closing(Catalog(data, Settings(writers=["json:Faulty"]))) as catalog:
        store(catalog, iso("a", boxes=[(1, 2, 3, 4)]))
        client = create_app(catalog).test_client()
        for path in ("/records/a", "/ogcapi/collections/footprints/items"):
            assert client.get(path).status_code == 200
        for answer in (client.get("/records/a?f=geojson"), client.post("/csw", data=get_records(outputSchema=SPACE))):
            assert answer.status_code == 500 and "it gave NoneType" in answer.text

import json
import os
import subprocess
import sys

import pytest

from pygeoportal.errors import ConfigurationError
from support import COMMAND, ms, read

STATION = {
    "name": "station",
    "root": "s:station",
    "namespaces": {"s": "urn:example:station"},
    "identifier": "@code",
    "title": ["s:label", "s:name"],
    "keywords": "s:tag",
    **{side: f"s:plot/@{side[0]}" for side in ("west", "south", "east", "north")},
    "timeperiod.analyze": [{"each": "s:season", "descriptor": "concat('tp.begin.', @from, '.end.', @to)"}],
}
DOCUMENT = b"""<station xmlns="urn:example:station" code="s1"><name>Hill</name><tag>snow</tag><tag>wind</tag>
  <plot w="1" s="2" e="3" n="4"/><plot w="5" s="6" e="7" n="8"/><season from="2001" to="now"/></station>"""


def test_several_unknown_schemas_are_read_by_configuration():
    schemas = [{"root": "note", "title": "."}, STATION]
    record = read(DOCUMENT, schemas=schemas)
    assert (record.id, record.format, record.title, record.keywords) == ("s1", "station", "Hill", ["snow", "wind"])
    assert record.footprint.boxes == ((1, 2, 3, 4), (5, 6, 7, 8))
    assert (record.period.intervals[0].lower, record.period.intervals[0].upper) == (ms("2001"), None)
    assert read(b"<note>Hello</note>", schemas=schemas).title == "Hello"


def test_paths_can_be_added_to_a_built_in_format():
    addition = {"extends": "fgdc", "identifier": "Esri/MetaID", "timeperiod.analyze": "concat('tp.position.', seen)"}
    record = read(b"<metadata><idinfo/><Esri><MetaID>x</MetaID></Esri><seen>1999</seen></metadata>", schemas=[addition])
    assert (record.id, record.period.intervals[0].lower) == ("x", ms("1999"))


@pytest.mark.parametrize(
    ("schema", "said"),
    [({"root": "a", "title": "b["}, r"b\["), ({"root": "a", "title": "x:b"}, "x:b"), ({"extends": "marc"}, "marc")],
)
def test_a_bad_schema_is_named(schema, said):
    with pytest.raises(ConfigurationError, match=said):
        read(b"<a/>", schemas=[schema])


def test_a_third_partys_format_installs_as_a_plugin(tmp_path):
    package, site = tmp_path / "package", tmp_path / "site"
    package.mkdir()
    (package / "pyproject.toml").write_text(
        '[project]\nname = "cards"\nversion = "1"\n[project.entry-points."pygeoportal.formats"]\ncard = "cards:Card"\n'
    )
    (package / "cards.py").write_text("""
import json
from pygeoportal.plugin import Format

class Card(Format):
    suffixes = (".card",)

    def accepts(self, document):
        return document.content.startswith(b'{"card"')

    def read(self, document, draft):
        card = json.loads(document.content)
        draft.record.id, draft.record.title = card["card"], card["name"]
        draft.add_box(*card["box"])
        draft.add_period(card["when"])
""")
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, package], check=True)
    (tmp_path / "a.card").write_text('{"card": "c1", "name": "Pond", "box": [1, 2, 3, 4], "when": "1920s"}')
    environment = {**os.environ, "PYTHONPATH": str(site)}
    shown = json.loads(subprocess.check_output([*COMMAND, "inspect", tmp_path / "a.card"], env=environment))
    assert (shown["id"], shown["format"], shown["boxes"]) == ("c1", "card", [[1, 2, 3, 4]])

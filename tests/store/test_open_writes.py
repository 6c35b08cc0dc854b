from contextlib import closing

from lxml import etree

from pygeoportal.catalog import Catalog
from pygeoportal.model.time import moments
from pygeoportal.store.terms import Terms
from support import iso, ms


def test_a_harvester_misses_no_change_however_long_it_took(catalog, client, settings, data, tmp_path, monkeypatch):
    def ask(query):
        root = etree.fromstring(client.get(f"/oaipmh?verb=ListIdentifiers&metadataPrefix=oai_dc{query}").data)
        return root.findtext("{*}responseDate"), [element.text for element in root.iter("{*}identifier")]

    monkeypatch.setattr(moments, "now", lambda: ms("2030-01-01T10:00:00Z"))
    with closing(Catalog(tmp_path / "node" if settings.database else data, settings)) as other, other.edit() as editor:
        editor.put(other.reader.submissions(iso("slow"), "")[0], Terms())
        monkeypatch.setattr(moments, "now", lambda: ms("2030-01-01T12:00:00Z"))
        assert ask("") == ("2030-01-01T10:00:00Z", [])
    # Only several nodes need room for their clocks to differ.
    second = 30 if settings.database else 59
    assert ask("&from=2030-01-01T10:00:00Z") == (f"2030-01-01T11:59:{second}Z", ["slow"])

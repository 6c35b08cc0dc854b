from contextlib import closing

import msgspec
from sqlalchemy import delete, select, update

from pygeoportal.catalog import Catalog
from pygeoportal.model.access import OPERATOR, Caller
from pygeoportal.model.entry import key_of
from pygeoportal.query.tree import EVERYTHING, Scope
from pygeoportal.search.related import resolve
from pygeoportal.store import tables
from pygeoportal.store.terms import Terms
from pygeoportal.store.transaction import mention_key
from support import dublin_core, iso, resource_map, sysmeta, write_files


def send(catalog, name, document):
    with catalog.edit() as editor:
        editor.put(
            catalog.reader.submissions(document, f"upload:{name}:{key_of(document.decode())}")[0],
            Terms(name, caller=Caller(name)),
        )


def as_version_1(catalog, **ties):
    """Takes away what version 2 added. `ties` are by identifier, as version 1 would have made them."""
    with catalog.database.writing() as connection:
        for number, encoded in connection.execute(select(tables.records.c["number", "facts"])).all():
            facts = {
                name: value
                for name, value in msgspec.json.decode(encoded).items()
                if name not in ("authority", "document_authority", "named_since", "series_since", "signs")
            }
            facts |= {"ties": ties[facts["id"]]} if facts["id"] in ties else {}
            connection.execute(
                update(tables.records)
                .where(tables.records.c.number == number)
                .values(facts=msgspec.json.encode(facts).decode())
            )
            if facts.get("derived_id"):
                added = [
                    mention_key("origin", facts["origin"]),
                    mention_key("name", facts["origin"].rpartition("/")[2]),
                ]
                connection.execute(delete(tables.mentions).where(tables.mentions.c.key.in_(added)))
        connection.execute(update(tables.state).values(format_version=1))


def test_version_1_loses_its_forged_relations_and_keeps_the_others(catalog, data, settings):
    send(catalog, "ana", sysmeta("data", holder="ana", seriesId="s", dateUploaded="2001"))
    send(catalog, "ana", sysmeta("next", holder="ana", seriesId="s", obsoletes="data", dateUploaded="2002"))
    send(catalog, "eve", sysmeta("claim", holder="eve", seriesId="s", dateUploaded="2030"))
    send(catalog, "eve", iso("forged"))
    send(catalog, "eve", resource_map("map", "forged", "data"))
    as_version_1(catalog, data={"maps": ["map"], "documented_by": ["forged"], "successor": "next"})
    with closing(Catalog(data, settings)) as upgraded:
        view = upgraded.view(OPERATOR, Scope.ALL)
        assert (view.get("data").facts.ties.maps, view.get("data").facts.obsoleted_by) == ((), "next")
        assert (view.get("forged").facts.ties.maps, resolve("s", view).id) == (("map",), "next")
        with upgraded.database.reading() as connection:
            assert connection.scalar(select(tables.state.c.format_version)) == tables.FORMAT_VERSION


def test_a_file_that_version_1_loaded_is_known_after_a_move_and_an_edit(catalog, data, settings, tmp_path):
    folder = write_files(tmp_path / "old", nests=dublin_core("<dc:title>Nests</dc:title>"))
    (first,) = catalog.load([folder], Terms())
    as_version_1(catalog)
    (folder / "nests.xml").unlink()
    with closing(Catalog(data, settings)) as upgraded:
        list(
            upgraded.load(
                [
                    write_files(
                        tmp_path / "new", nests=dublin_core("<dc:title>Nests</dc:title><dc:subject>birds</dc:subject>")
                    )
                ],
                Terms(),
            )
        )
        assert [(entry.id, entry.record.keywords) for entry in upgraded.view(OPERATOR).every(EVERYTHING)] == [
            (first.id, ["birds"])
        ]

"""A data folder and the one database that it belongs to."""

import shutil
from contextlib import closing

import psycopg
import pytest

from pygeoportal.catalog import Catalog
from pygeoportal.cli.main import main
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.settings import Settings
from support import SAMPLES, iso, place, write_files


@pytest.fixture
def settings():
    return Settings()


@pytest.fixture
def on(data, capsys):
    """Runs a command on the test's data folder and any database."""

    def on(database, *arguments):
        status = main([*map(str, arguments), *place(data, database)])
        return status, "".join(capsys.readouterr())

    return on


@pytest.fixture
def one(tmp_path):
    return write_files(tmp_path / "files", a=iso("a"))


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def public(data, database):
    with closing(Catalog(data, Settings(database=database))) as catalog:
        return catalog.view(ANONYMOUS).count()


@pytest.mark.parametrize("remembers", [True, False], ids=["new folder", "folder of the release"])
def test_commands_without_the_configuration_of_a_node_change_nothing(on, data, postgresql, one, tmp_path, remembers):
    on(database := postgresql.create(), "load", one)
    on(database, "export", tmp_path / "backup")
    if not remembers:
        (data / "database.json").unlink()
    before = contents(data)
    for command in (["access", "a", "--private"], ["load", SAMPLES], ["user", "list"], ["import", tmp_path / "backup"]):
        status, printed = on(None, *command)
        assert status == 2 and (f"--config {data}.yml" if remembers else "the same --config") in printed
    assert contents(data) == before and public(data, database) == 1


def test_a_stray_file_that_the_release_left_on_a_node_is_not_taken_for_its_database(on, data, postgresql, one):
    Catalog(data, Settings()).close()
    (data / "database.json").unlink()
    on(database := postgresql.create(), "load", one)
    (data / "database.json").unlink()
    assert on(None, "user", "list")[0] == 2
    assert on(database, "access", "a", "--private")[0] == 0


def test_another_database_is_refused_whether_empty_or_filled(on, data, postgresql, one, tmp_path):
    on(None, "load", one)
    status, printed = on(other := postgresql.create(), "load", one)
    assert status == 2 and "without --config" in printed
    with psycopg.connect(other) as connection:
        assert connection.execute("SELECT to_regclass('state')").fetchone() == (None,)
    assert main(["load", str(one), *place(tmp_path / "other", other)]) == 0
    assert on(other, "access", "a", "--private")[0] == 2 and public(tmp_path / "other", other) == 1


def test_a_new_password_or_address_is_no_other_database_and_no_password_is_kept(on, data, postgresql, one):
    on(database := postgresql.create(), "load", one)
    for changed in (
        database.replace("postgres@", "postgres:hush@"),
        f"{database}?password=hush",
        database.replace("127.0.0.1", "localhost"),
    ):
        assert on(changed, "check")[0] == 0
        assert b"hush" not in (data / "database.json").read_bytes()


def test_a_data_folder_may_be_moved(on, data, one, tmp_path):
    on(None, "load", one)
    assert public(data.rename(tmp_path / "moved"), None) == 1


def test_import_moves_a_folder_to_another_database(on, data, postgresql, one, tmp_path):
    on(None, "load", one)
    on(None, "export", tmp_path / "backup")
    assert on(database := postgresql.create(), "import", tmp_path / "backup")[0] == 0
    assert on(database, "check")[0] == 0
    assert on(None, "access", "a", "--private")[0] == 2 and public(data, database) == 1


def test_a_failed_import_moves_nothing(on, postgresql, one, tmp_path):
    on(None, "load", one)
    on(None, "export", tmp_path / "backup")
    main(["load", str(one), *place(tmp_path / "other", other := postgresql.create())])
    assert "not empty" in on(other, "import", tmp_path / "backup")[1]
    assert (on(other, "check")[0], on(None, "check")[0]) == (2, 0)


def test_the_refusal_tells_how_to_give_a_folder_to_the_right_database(on, data, postgresql, one, tmp_path):
    main(["load", str(one), *place(tmp_path / "other", right := postgresql.create())])
    on(None, "load", SAMPLES)
    assert "remove database.json and index" in on(right, "check")[1]
    (data / "database.json").unlink()
    shutil.rmtree(data / "index")
    assert on(right, "reindex")[0] == 0
    assert (on(right, "check")[0], on(None, "check")[0], public(data, right)) == (0, 2, 1)

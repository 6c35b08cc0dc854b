import os
import shutil
from contextlib import closing

import pytest
from benchmarks.postgresql import programs, running_postgresql

from mock_site import running_site
from pygeoportal.catalog import Catalog
from pygeoportal.cli.main import main
from pygeoportal.formats.wrappers import is_wrapper, unwrap
from pygeoportal.model.text import xml
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import CORPUS, SHARED, dublin_core, iso, need, place, serving, write_files


@pytest.fixture
def data(tmp_path):
    return tmp_path / "data"


@pytest.fixture
def settings():
    return Settings()


@pytest.fixture(scope="session")
def postgresql():
    need(programs(), "PostgreSQL (postgresql)")
    # The tests make hundreds of databases, whose files take minutes to remove from some disks.
    in_memory = os.path.isdir("/dev/shm") and shutil.disk_usage("/dev/shm").free > 8 * 2**30
    with running_postgresql("/dev/shm" if in_memory else None) as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    """The `database` setting for a new, empty database of each kind."""
    return request.getfixturevalue("postgresql").create() if request.param == "postgresql" else None


@pytest.fixture
def catalog(data, settings):
    with closing(Catalog(data, settings)) as opened:
        yield opened


@pytest.fixture
def client(catalog):
    return create_app(catalog).test_client()


@pytest.fixture
def run(data, capsys, settings):
    """Runs a command on the test's data; gives its exit status and all that it printed."""

    def run(*arguments):
        status = main([*map(str, arguments), *place(data, settings.database)])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return run


@pytest.fixture(scope="session")
def corpus():
    need(CORPUS.is_dir(), "the corpus (PYGEOPORTAL_CORPUS)")
    return CORPUS


@pytest.fixture(scope="session")
def corpus_server(corpus, tmp_path_factory):
    folders = [path for path in sorted(corpus.iterdir()) if path.is_dir() and path.name != "csw-requests"]
    with serving(tmp_path_factory.mktemp("corpus") / "data", *folders) as server:
        yield server


@pytest.fixture
def user(catalog):
    """Makes an account; gives the headers that sign it in."""

    def user(name, *groups, admin=False):
        catalog.accounts.add(name, "secret", admin, groups)
        return {"Authorization": f"Bearer {catalog.accounts.issue_token(name)}"}

    return user


@pytest.fixture(scope="session")
def small_server(tmp_path_factory):
    links = [("https://example.org/ows?service=WMS", ""), ("https://example.org/tiles", "OGC:WMTS")]
    folder = write_files(
        tmp_path_factory.mktemp("small"),
        roads=iso(
            "urn:x:roads/1",
            "Main Roads of Chad",
            "Tracks too.",
            ["Transport"],
            [(17, 40, 18, 41)],
            [("2006", "2008")],
            links=links,
        ),
        decoy=iso("decoy", "Roads elsewhere", boxes=[(40, 17, 41, 18)]),
        pacific=iso("pacific", "Aleutian birds", boxes=[(170, 40, -170, 50)]),
        point=iso("point", "Łódź station", boxes=[(19.5, 51.8, 19.5, 51.8)]),
        nowhere=dublin_core("<dc:identifier>nowhere</dc:identifier><dc:title>No place</dc:title>"),
    )
    with serving(tmp_path_factory.mktemp("small-data") / "data", folder) as server:
        yield server


@pytest.fixture
def site():
    with running_site() as running:
        yield running


@pytest.fixture(scope="session")
def schemas():
    need((SHARED / "schemas").is_dir(), "the official schemas (beside PYGEOPORTAL_CORPUS)")
    return SHARED / "schemas"


@pytest.fixture(scope="session")
def inspire():
    need((SHARED / "formats" / "inspire").is_dir(), "the INSPIRE records (beside PYGEOPORTAL_CORPUS)")
    return SHARED / "formats" / "inspire"


@pytest.fixture(scope="session")
def real_documents(corpus, inspire):
    """By the name of its file, each real science record; of a saved response, the first."""
    folders = ("iso19139", "iso19115-3", "fgdc", "eml", "mods", "dublincore", "dryad")
    paths = [
        path for folder in (*(corpus / name for name in folders), inspire) for path in sorted(folder.rglob("*.xml"))
    ]
    documents = {path.stem: path.read_bytes() for path in paths}
    return {
        name: unwrap(content)[0][1] if is_wrapper(xml.parse(content)) else content
        for name, content in documents.items()
    }

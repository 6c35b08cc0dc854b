import json
import tarfile
from pathlib import Path

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Sink
from benchmarks.harness import free_port
from lxml import html

from pygeoportal.cli.main import main
from pygeoportal.settings import Settings


@pytest.fixture(scope="session")
def mail_sink():
    server = Controller(Sink(), "127.0.0.1", free_port(), server_hostname="test")
    server.start()
    yield server
    server.stop()


@pytest.fixture
def configure(tmp_path, mail_sink):
    """Adds keys to the test's configuration, and gives its file. Call it before `client` is first used."""
    # The stored log must outlast its 90 days, and the stored site must never be harvested.
    harvester = {"log_period": 100_000, "in_server": False, "retries": 0}
    given = {"harvester": {"smtp_server": "127.0.0.1", "smtp_port": mail_sink.port, **harvester}}

    def configure(**keys):
        given.update(keys)
        (path := tmp_path / "portal.yml").write_text(json.dumps(given, default=str))
        return path

    return configure


@pytest.fixture
def settings(configure):
    return Settings.read(configure())


@pytest.fixture
def start(request):
    """Opens the catalogue as it is configured by now; gives its client."""
    return lambda: request.getfixturevalue("client")


@pytest.fixture
def command(data, configure, capsys):
    """Runs a command with the test's configuration, and requires its exit status; gives all that it printed."""

    def command(*arguments, status=0):
        found = main([*map(str, arguments), "--data", str(data), "--config", str(configure())])
        printed = capsys.readouterr()
        assert found == status, printed.out + printed.err
        return printed.out + printed.err

    return command


@pytest.fixture
def unpack(tmp_path):
    """Unpacks `backup`, or `data` as the test's data folder; gives the folder."""

    def unpack(name):
        with tarfile.open(Path(__file__).with_name("stored") / f"{name}.tar.xz") as archive:
            archive.extractall(tmp_path, filter="data")
        return tmp_path / name

    return unpack


@pytest.fixture
def submit(start):
    """Posts a form with the token that the site's pages carry."""

    def submit(path, **fields):
        token = html.fromstring(start().get("/sign-in").data).xpath("//*[@name='csrf_token']/@value")[0]
        return start().post(path, data={"csrf_token": token, **fields})

    return submit

"""kill -9 at random moments of loads, uploads, transactions and harvests, over 100 times."""

import http.client
import io
import itertools
import os
import random
import signal
import subprocess
import tempfile
import threading
import time
from contextlib import closing, contextmanager, redirect_stdout, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from benchmarks.harness import COMMAND, free_port, running
from benchmarks.records import sample
from pygeoportal.catalog import Catalog
from pygeoportal.cli.main import main as command
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.model.access import OPERATOR
from pygeoportal.query.tree import EVERYTHING
from pygeoportal.settings import Settings

_TRANSACTION = b'<Transaction xmlns="http://www.opengis.net/cat/csw/2.0.2" service="CSW" version="2.0.2"><Insert>%s</Insert></Transaction>'


class _Files(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


class Trial:
    def __init__(self, folder, catalog, site_url):
        self.folder, self.catalog, self.site_url = folder, catalog, site_url
        self.chance, self.numbers = random.Random(9), itertools.count()
        self.titles, self.acknowledged, self.together, self.cut_short = {}, set(), [], 0
        catalog.accounts.add("ana", "secret")
        self.headers = {"Authorization": f"Bearer {catalog.accounts.issue_token('ana')}"}

    def fresh(self, count):
        records = [sample(next(self.numbers)) for _ in range(count)]
        self.titles |= {record.id: self.catalog.reader.read(record.xml).title for record in records}
        return records

    def files(self, count):
        records = self.fresh(count)
        (folder := self.folder / "files" / records[0].id).mkdir(parents=True)
        for record in records:
            (folder / f"{record.id}.xml").write_bytes(record.xml)
        return folder, {record.id for record in records}

    def kill_command(self, names, *arguments):
        """At some moment between its opening the catalogue and its end."""
        line = [*COMMAND, *arguments, "--data", self.catalog.folder]
        with subprocess.Popen(line, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and not _has_open(process.pid, "catalog.sqlite"):
                time.sleep(0.005)
            time.sleep(self.chance.uniform(0, 0.8))
            process.kill()
        assert process.returncode in (0, -signal.SIGKILL), f"{arguments} failed by itself"
        self.cut_short += process.returncode != 0
        self.acknowledged |= names if process.returncode == 0 else set()

    def load(self):
        folder, names = self.files(300)
        self.kill_command(names, "load", folder)

    def harvest(self):
        (folder, names), harvester = self.files(220), Harvester(self.catalog)
        site = harvester.sites.add(f"{self.site_url}/{folder.name}/", "waf", [], "1w", "", True)
        self.kill_command(names, "harvest", "run", str(site.id))
        self.verify()
        assert harvester.harvest([site], only_due=False)[0].is_clean
        assert "running" not in [run.state for run in harvester.runs(site, 5)]
        self.acknowledged |= names

    def post(self, path, count):
        port = free_port()
        line = [*COMMAND, "serve", "--data", self.catalog.folder, "--port", port, "--workers", 1]
        with running(line, port, start_new_session=True) as server:
            killing = threading.Event()

            def kill():
                killing.set()
                os.killpg(server.pid, signal.SIGKILL)

            killer = threading.Timer(self.chance.uniform(0.1, 1), kill)
            killer.start()
            with suppress(OSError, http.client.HTTPException):
                while True:
                    records = self.fresh(count)
                    self.together.append(names := {record.id for record in records})
                    body = b"".join(record.xml for record in records)
                    server.client.send(path, body if count == 1 else _TRANSACTION % body, headers=self.headers)
                    self.acknowledged |= names
                    # So that the kill may also fall in the writing of the index and the shapefiles.
                    server.client.send("/health")
                    server.client.send(
                        "/wms?version=1.3.0&request=GetMap&layers=data_bounds&crs=CRS:84&bbox=0,0,1,1&width=1&height=1&format=image/png"
                    )
            was_killed = killing.is_set()
            killer.join()
        assert was_killed, "the server dropped a connection before it was killed"
        self.cut_short += 1

    def verify(self):
        with redirect_stdout(printed := io.StringIO()):
            assert command(["check", "--data", str(self.catalog.folder)]) == 0, printed.getvalue()
        stored = {entry.id: entry.record.title for entry in self.catalog.view(OPERATOR).every(EVERYTHING)}
        assert self.acknowledged <= stored.keys() and stored.items() <= self.titles.items()
        assert all(names <= stored.keys() or names.isdisjoint(stored) for names in self.together)
        # It would hold up the next writer, which would then be killed while it waits.
        self.catalog.index.close()


def _has_open(pid, name):
    with suppress(OSError):
        return any(path.readlink().name == name for path in Path(f"/proc/{pid}/fd").iterdir())
    return False


@contextmanager
def _file_server(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Files, directory=folder)) as server:
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def kill_and_verify(rounds):
    """Each round kills one of each kind of work. Gives how many kills cut work short, and the records acknowledged."""
    with (
        tempfile.TemporaryDirectory() as name,
        _file_server(Path(name, "files")) as url,
        closing(Catalog(Path(name, "data"), Settings())) as catalog,
    ):
        trial = Trial(Path(name), catalog, url)
        for work in [
            trial.load,
            partial(trial.post, "/records", 1),
            partial(trial.post, "/csw", 3),
            trial.harvest,
        ] * rounds:
            work()
            trial.verify()
        return trial.cut_short, len(trial.acknowledged)


def main():
    kills, records = map(sum, zip(*(kill_and_verify(rounds) for rounds in (9, 9, 9, 3)), strict=True))
    print(f"{kills} kills: all of {records:,} acknowledged records are there, none is half there, and check agrees")


if __name__ == "__main__":
    main()

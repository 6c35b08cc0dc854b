"""A PostgreSQL server of our own, on loopback, for tests and benchmarks."""

import os
import secrets
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg

from benchmarks.harness import free_port


def programs():
    """The folder of initdb and pg_ctl, which Debian keeps off the PATH."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return found and Path(found).parent


class Server:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        # It refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None

    def run(self, program, *arguments):
        line = [programs() / program, "-D", self.folder, *arguments]
        subprocess.run(line, user=self.user, cwd="/", check=True, stdout=subprocess.DEVNULL)

    def start(self):
        options = f"-p {self.port} -h 127.0.0.1 -k {self.folder} -c shared_buffers=1GB -c fsync=off"
        self.run("pg_ctl", "start", "--wait", "-l", f"{self.folder}/log", "-o", options)

    def stop(self):
        self.run("pg_ctl", "stop", "--wait", "-m", "immediate")

    def create(self):
        """Gives the URL of a new database."""
        address, name = f"postgresql://postgres@127.0.0.1:{self.port}", f"d{secrets.token_hex(6)}"
        with psycopg.connect(f"{address}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{address}/{name}"


@contextmanager
def running_postgresql(parent=None):
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        server = Server(folder)
        if server.user:
            shutil.chown(folder, server.user)
        server.run("initdb", "--no-sync", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale")
        server.start()
        try:
            yield server
        finally:
            server.stop()

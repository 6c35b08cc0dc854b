"""Harvesting 20,000 records on loopback from another pygeoportal and from stock pycsw; and again, unchanged."""

import shutil
import socket
import socketserver
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress

from benchmarks import peers
from benchmarks.harness import COMMAND, WORK, catalogue, ours, private_megabytes

_COUNT = 20_000
_OUR_DOORS = {"csw": "/csw", "oaipmh": "/oaipmh", "ogcapi": "/ogcapi", "stac": "/stac", "dcat": "/catalog.rdf"}
_PYCSW_DOORS = {"csw": "/", "oaipmh": "/?mode=oaipmh"}


class _Relay(socketserver.BaseRequestHandler):
    def handle(self):
        self.server.requests += 1
        with socket.create_connection(("127.0.0.1", self.server.target)) as onward:
            threading.Thread(target=_pump, args=(self.request, onward), daemon=True).start()
            _pump(onward, self.request)


def _pump(source, target):
    with suppress(OSError):
        while data := source.recv(2**18):
            target.sendall(data)
        target.shutdown(socket.SHUT_WR)


@contextmanager
def _counting(port):
    """The harvester makes a connection for each request."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), _Relay) as relay:
        relay.requests, relay.target = 0, port
        threading.Thread(target=relay.serve_forever, daemon=True).start()
        yield relay
        relay.shutdown()


def _run(data, relay, expected):
    """The seconds of the whole command, its requests, and its memory as it went."""
    started, before, sizes = time.perf_counter(), relay.requests, []
    with (WORK / "harvest.txt").open("w+") as report:
        with subprocess.Popen([*COMMAND, "harvest", "run", "1", "--data", data], stdout=report) as run:
            while run.poll() is None:
                with suppress(OSError, TypeError):
                    sizes.append((relay.requests - before, private_megabytes(run.pid)))
                time.sleep(0.05)
        report.seek(0)
        assert (summary := report.readline()).startswith(expected) and run.returncode == 0, summary
    return time.perf_counter() - started, relay.requests - before, sizes


def _measure(name, port, kind, path):
    shutil.rmtree(data := WORK / "harvested", ignore_errors=True)
    with _counting(port) as relay:
        url = f"http://127.0.0.1:{relay.server_address[1]}{path}"
        subprocess.run(
            [*COMMAND, "harvest", "add", url, "--type", kind, "--data", data], check=True, capture_output=True
        )
        first, requests, sizes = _run(data, relay, f"{_COUNT} added")
        second, further, _ = _run(data, relay, f"0 added, 0 updated, {_COUNT} unchanged")
    early, late = (max(size for sent, size in sizes if sent < requests * share) for share in (0.25, 0.99))
    print(
        f"{name} by {kind}: {first:.0f} s in {requests} requests; {early:.0f} MB after a quarter, {late:.0f} MB after all;"
        f" again {second:.1f} s in {further} requests, {second / first:.1%}",
        flush=True,
    )


def main(kinds=()):
    with ours(catalogue(_COUNT)) as server:
        for kind, path in _OUR_DOORS.items():
            if kind in kinds or not kinds:
                _measure("pygeoportal", server.port, kind, path)
    with peers.on_sqlite(_COUNT) as server:
        for kind, path in _PYCSW_DOORS.items():
            if kind in kinds or not kinds:
                _measure("pycsw", server.port, kind, path)


if __name__ == "__main__":
    main(sys.argv[1:])

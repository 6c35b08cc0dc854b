"""Catalogues, servers and timing for the benchmarks. What is generated is kept in .bench/ for the next run."""

import http.client
import json
import re
import shutil
import socket
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from benchmarks.records import sample

WORK = Path(__file__).parents[1] / ".bench"
COMMAND = [sys.executable, "-m", "pygeoportal"]
_PER_FOLDER = 2000
# Well before a server would close the connection.
_IDLE_SECONDS = 30


def record_folders(count):
    """Folders that together hold the first so many records."""
    folders = []
    for start in range(0, count, _PER_FOLDER):
        folders.append(folder := WORK / "records" / f"{start:07}")
        if not folder.is_dir():
            (partial := folder.with_suffix(".partial")).mkdir(parents=True, exist_ok=True)
            for number in range(start, start + _PER_FOLDER):
                (partial / f"{number}.xml").write_bytes(sample(number).xml)
            partial.rename(folder)
    return folders


def catalogue(count):
    """A data folder with so many records."""
    data = WORK / f"data-{count}"
    if not (data / "complete").exists():
        shutil.rmtree(data, ignore_errors=True)
        folders, started, most = record_folders(count), time.perf_counter(), 0
        with subprocess.Popen([*COMMAND, "load", *folders, "--data", data], stdout=subprocess.DEVNULL) as load:
            while load.poll() is None:
                with suppress(OSError, TypeError):
                    most = max(most, sum(map(private_megabytes, [load.pid, *children(load.pid)])))
                time.sleep(0.2)
        assert load.returncode == 0
        figures = {"seconds": time.perf_counter() - started, "megabytes": most, "disk": disk_megabytes(data)}
        (data / "complete").write_text(json.dumps(figures))
    return data


def load_figures(data):
    """What it took to make a data folder; the memory is that of all its processes."""
    return json.loads((data / "complete").read_text())


def disk_megabytes(folder):
    return int(subprocess.run(["du", "-sk", folder], capture_output=True).stdout.split()[0]) / 1024


def children(pid):
    return [int(child) for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()]


def private_megabytes(pid):
    """The memory that a process holds, mapped files aside."""
    return int(re.search(r"RssAnon:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Client:
    """One kept-alive connection, which costs far less than any server under test. If it is dropped, `send` fails."""

    def __init__(self, port):
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=600)
        self._used = time.monotonic()

    def send(self, path, body=None, method=None, headers=None):
        headers = {"Content-Type": "application/xml", **(headers or {})}
        if time.monotonic() - self._used > _IDLE_SECONDS:
            self._connection.close()
        self._connection.request(method or ("GET" if body is None else "POST"), path, body, headers)
        response = self._connection.getresponse()
        content, self._used = response.read(), time.monotonic()
        assert response.status < 300, (path, response.status, content[:500])
        return content


@contextmanager
def running(command, port, path="/health", **options):
    """A server that has answered once; gives its process, with `client` and the seconds it took to be `ready`."""
    started = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, **options)
    try:
        while True:
            assert process.poll() is None, f"{command} ended"
            try:
                process.client = Client(port)
                process.client.send(path)
                break
            except ConnectionError:
                time.sleep(0.02)
        process.port, process.ready = port, time.perf_counter() - started
        process.worker = lambda: children(process.pid)[0]
        yield process
    finally:
        process.terminate()
        process.wait()


def ours(data):
    port = free_port()
    return running([*COMMAND, "serve", "--data", data, "--port", port, "--workers", 1], port)


class Timing:
    """Milliseconds for each of some calls, and what each gave."""

    def __init__(self, call, arguments):
        self.times, self.results = [], []
        for argument in arguments:
            started = time.perf_counter()
            self.results.append(call(argument))
            self.times.append((time.perf_counter() - started) * 1000)
        self.median = statistics.median(self.times)
        self.p95 = sorted(self.times)[min(len(self.times) - 1, int(len(self.times) * 0.95))]

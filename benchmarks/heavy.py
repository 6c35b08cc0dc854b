"""Ordinary searches on one worker, beside sixteen callers who ask for much, and mostly do not read it."""

import http.client
import itertools
import json
import random
import socket
import statistics
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

from benchmarks.csw import page_of, random_box, random_word, request
from benchmarks.harness import Client, catalogue, ours, private_megabytes
from benchmarks.maps import drawn, tile

_SEARCHERS = 4
_FULL_ISO = (
    "/csw?service=CSW&version=2.0.2&request=GetRecords&typeNames=csw:Record&resultType=results&maxRecords=10000"
    "&elementSetName=full&outputSchema=http://www.isotc211.org/2005/gmd"
)


def _ask(port, path):
    """Gives the connection, which takes in little by itself."""
    connection = socket.socket()
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    connection.connect(("127.0.0.1", port))
    connection.sendall(f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
    return connection


def _status(connection, seconds):
    """Without reading the answer; None if there is none yet."""
    connection.settimeout(seconds)
    try:
        head = connection.recv(1024, socket.MSG_PEEK)
    except TimeoutError:
        return None
    assert head.startswith(b"HTTP/1.1 200") or (head.startswith(b"HTTP/1.1 503") and b"Retry-After" in head), head
    return int(head.split()[1])


def _unread_downloads(port, _, until):
    with ExitStack() as held:
        while time.monotonic() < until:
            yield "CSV, never read", _status(held.enter_context(_ask(port, "/?f=csv")), 300)
            time.sleep(1)


def _abandoned_pages(port, _, until):
    while time.monotonic() < until:
        with _ask(port, _FULL_ISO) as connection:
            status = _status(connection, 1)
        yield "full ISO, abandoned", status
        time.sleep(0.5)


def _large_maps(port, chance, until):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=300)) as connection:
        while time.monotonic() < until:
            connection.request("GET", f"/wms?{tile(chance.random(), 0, 360, pixels=4096)}")
            response = connection.getresponse()
            body = response.read()
            assert drawn(body) if response.status == 200 else response.getheader("Retry-After"), body[:500]
            yield "map of 4,096 pixels", response.status
            time.sleep(1)


def _searches(port, chance, until):
    """The milliseconds of each."""
    client = Client(port)
    kinds = [
        lambda word: page_of(client.send("/csw", request(word, random_box(chance)))),
        lambda word: json.loads(client.send(f"/solr/select?q={word}"))["response"],
        lambda word: client.send(f"/?q={word}"),
        lambda word: json.loads(client.send(f"/ogcapi/collections/records/items?q={word}"))["features"],
    ]
    while time.monotonic() < until:
        started = time.perf_counter()
        chance.choice(kinds)(random_word(chance))
        yield (time.perf_counter() - started) * 1000
        time.sleep(0.1)


def main(records=100_000, seconds=60):
    callers = [_unread_downloads] * 6 + [_abandoned_pages] * 6 + [_large_maps] * 4
    seeds = itertools.count()
    with ours(catalogue(records)) as server, ThreadPoolExecutor(len(callers) + _SEARCHERS) as pool:

        def start(works, seconds):
            until = time.monotonic() + seconds
            return [pool.submit(list, work(server.port, random.Random(next(seeds)), until)) for work in works]

        def p95(jobs):
            times = [taken for job in jobs for taken in job.result()]
            return statistics.quantiles(times, n=20, method="inclusive")[-1], len(times)

        # The first searches fill a worker's caches.
        p95(start([_searches] * _SEARCHERS, 5))
        alone, _ = p95(start([_searches] * _SEARCHERS, 5))
        before = peak = private_megabytes(server.worker())
        heavy, searching = start(callers, seconds), start([_searches] * _SEARCHERS, seconds)
        while not all(job.done() for job in heavy):
            peak = max(peak, private_megabytes(server.worker()))
            time.sleep(0.01)
        (slow, count), outcomes = p95(searching), Counter(outcome for job in heavy for outcome in job.result())
        after = private_megabytes(server.worker())
    for (kind, status), number in sorted(outcomes.items(), key=str):
        print(f"{kind}: {number} {f'with status {status}' if status else 'left before the answer'}")
    print(f"{count:,} searches of {records:,} records: 95th percentile {slow:.0f} ms, and {alone:.0f} ms undisturbed")
    print(f"the worker: {before:.0f} MB before, {peak:.0f} MB at most, {after:.0f} MB after")
    assert outcomes["CSV, never read", 200] and outcomes["map of 4,096 pixels", 200], "heavy work was only refused"
    assert slow < 1000, "ordinary searches took a second or more"
    assert peak * 2**20 < 10**9, "the worker took 1 GB or more"


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""How soon a write shows everywhere, and whether many writes leave memory, open files and disk use flat."""

import json
import re
import statistics
import subprocess
import time
from pathlib import Path

from benchmarks.harness import COMMAND, catalogue, disk_megabytes, ours, private_megabytes
from benchmarks.maps import drawn, tile
from benchmarks.records import sample

_SOUTH = -85
# Of a tile: where an insert puts its point, and where an update moves it.
_HALVES = (0, 0, 128, 256), (128, 0, 256, 256)


def _token(data):
    def user(*arguments):
        return subprocess.run([*COMMAND, "user", *arguments, "--data", data], input="-", capture_output=True, text=True)

    user("add", "editor", "--password-stdin")
    (issued := user("token", "editor")).check_returncode()
    return issued.stdout.strip()


def _at(xml, longitude):
    """A document with each of its boxes made a point in the far south, where there is no other."""
    for axis, value in ((b"Longitude", longitude), (b"Latitude", _SOUTH)):
        xml = re.sub(rb"(Bound%s>\s*<gco:Decimal>)[^<]+" % axis, rb"\g<1>%.2f" % value, xml)
    return xml


def _edit(client, headers, step):
    """An insert, an update or a delete, in turn; gives the milliseconds until the map and a search have it."""
    record, kind = sample(5_000_000 + step // 3), step % 3
    middle = step // 3 % 300 - 150
    document = _at(record.xml, longitude := middle + (0.25 if kind else -0.25))
    started = time.perf_counter()
    if kind == 2:
        client.send(f"/records/{record.id}", method="DELETE", headers=headers)
    else:
        client.send("/records", document, headers=headers)
    picture = client.send(f"/wms?{tile(middle, _SOUTH, 1, 'data_points')}")
    mapped = time.perf_counter()
    found = json.loads(client.send(f"/solr/select?wt=json&fl=westBoundCoord&q=id:{record.id}"))["response"]["docs"]
    searched = time.perf_counter()
    assert [drawn(picture, half) for half in _HALVES] == [kind == 0, kind == 1], f"the map misses edit {step}"
    assert found == ([] if kind == 2 else [{"westBoundCoord": longitude}]), f"a search misses edit {step}"
    return (mapped - started) * 1000, (searched - started) * 1000


def measure(count, edits, pause=0):
    headers, times = {"Authorization": f"Bearer {_token(data := catalogue(count))}"}, []
    with ours(data) as server:
        # A worker reads a layer's shapes for its first map.
        server.client.send(f"/wms?{tile(0, 0, 1, 'data_points')}")
        for step in range(edits):
            times.append(_edit(server.client, headers, step))
            time.sleep(pause)
            if not pause and (step + 1) % (edits // 5) == 0:
                files = len(list(Path(f"/proc/{server.worker()}/fd").iterdir()))
                disk = disk_megabytes(data)
                print(
                    f"after {step + 1} edits: {private_megabytes(server.worker()):.0f} MB, {files} open files, {disk:.0f} MB on disk"
                )
    for name, values in zip(("on the map", "everywhere"), zip(*times, strict=True), strict=True):
        slow = statistics.quantiles(values, n=20)[-1]
        print(
            f"a write to {count:,} records shows {name}: median {statistics.median(values):.0f} ms, 95th percentile {slow:.0f} ms"
        )


def main():
    measure(100_000, 5001)


if __name__ == "__main__":
    main()

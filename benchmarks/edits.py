"""How soon a write shows everywhere, and whether many writes leave memory, open files and disk use flat."""

import json
import statistics
import subprocess
import time
from pathlib import Path

from benchmarks.harness import COMMAND, catalogue, disk_megabytes, ours, private_megabytes
from benchmarks.maps import tile
from benchmarks.records import sample


def _token(data):
    def user(*arguments):
        return subprocess.run([*COMMAND, "user", *arguments, "--data", data], input="-", capture_output=True, text=True)

    user("add", "editor", "--password-stdin")
    return user("token", "editor").stdout.strip()


def _edit(client, headers, step):
    """An insert, an update or a delete, in turn; gives the milliseconds until the map and a search have it."""
    record, kind = sample(5_000_000 + step // 3), step % 3
    started = time.perf_counter()
    if kind == 2:
        client.send(f"/records/{record.id}", method="DELETE", headers=headers)
    else:
        client.send("/records", record.xml.replace(b"2024-03-01", b"2024-03-0%d" % (kind + 2)), headers=headers)
    west, south, east, north = record.boxes[0]
    picture = client.send(f"/wms?{tile((west + east) / 2, (south + north) / 2, 1, 'data_points')}")
    mapped = time.perf_counter()
    found = json.loads(client.send(f"/solr/select?wt=json&rows=0&q=id:{record.id}"))["response"]["numFound"]
    assert found == (kind != 2) and picture.startswith(b"\x89PNG")
    return (mapped - started) * 1000, (time.perf_counter() - started) * 1000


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

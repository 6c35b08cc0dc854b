"""Two writers and 32 readers for a minute, on two workers; then sixteen heavy callers on one."""

import json
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from benchmarks import heavy
from benchmarks.csw import page_of, random_box, random_word, request
from benchmarks.harness import COMMAND, Client, children, free_port, private_megabytes, running
from benchmarks.maps import drawn, tile
from benchmarks.records import sample
from pygeoportal.catalog import Catalog
from pygeoportal.settings import Settings
from pygeoportal.store.terms import Terms


def _write(port, headers, number, versions, until):
    client, record = Client(port), sample(number)
    while time.monotonic() < until:
        version = versions.get(record.id, 0) + 1
        edition = b"<gmd:edition><gco:CharacterString>%d</gco:CharacterString></gmd:edition><gmd:title>" % version
        client.send("/records", record.xml.replace(b"<gmd:title>", edition), headers=headers)
        versions[record.id] = version
        time.sleep(0.05)


def _read(port, seed, versions, until):
    client, chance, count = Client(port), random.Random(seed), 0
    while time.monotonic() < until:
        acknowledged = dict(versions)
        found = json.loads(client.send("/solr/select?q=edition:*&fl=id,edition&wt=json"))["response"]["docs"]
        seen = {doc["id"]: int(doc["edition"]) for doc in found}
        assert all(seen[name] >= version for name, version in acknowledged.items()), (seen, acknowledged)
        page_of(client.send("/csw", request(random_word(chance), random_box(chance))))
        # At a corner of one of the first records, which must show even while it is being edited.
        assert drawn(client.send(f"/wms?{tile(*sample(chance.randrange(50)).boxes[0][:2], 5 + chance.random())}"))
        client.send(f"/?q={random_word(chance)}")
        count += 4
    return count


def crowd(records, readers, seconds, database=None):
    """Fails on any error, dropped connection or stale answer. Gives the reads, the writes and the memory over time."""
    with tempfile.TemporaryDirectory() as name:
        data, config, port, versions, memory = Path(name, "data"), Path(name, "config.yml"), free_port(), {}, []
        config.write_text(json.dumps({"database": database}))
        with closing(Catalog(data, Settings(database=database))) as catalog:
            with catalog.edit() as editor:
                for number in range(records):
                    editor.put(catalog.reader.submissions(sample(number).xml, "")[0], Terms("ana"))
            catalog.accounts.add("ana", "secret")
            headers = {"Authorization": f"Bearer {catalog.accounts.issue_token('ana')}"}
        line = [*COMMAND, "serve", "--data", data, "--config", config, "--port", port, "--workers", 2]
        with running(line, port) as server, ThreadPoolExecutor(readers + 2) as pool:
            until = time.monotonic() + seconds
            writing = [pool.submit(_write, port, headers, number, versions, until) for number in range(2)]
            reading = [pool.submit(_read, port, seed, versions, until) for seed in range(readers)]
            for _ in range(6):
                time.sleep(seconds / 6)
                memory.append(round(sum(map(private_megabytes, children(server.pid)))))
            reads = sum(job.result() or 0 for job in writing + reading)
        subprocess.run([*COMMAND, "check", "--data", data, "--config", config], check=True, stdout=subprocess.DEVNULL)
        return reads, sum(versions.values()), memory


def main(seconds=60):
    reads, writes, memory = crowd(10_000, 32, seconds)
    print(f"{reads:,} reads and {writes:,} writes, none failed or stale; both workers' MB over time: {memory}")
    heavy.main(seconds=seconds)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

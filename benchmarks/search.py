"""The portal's whole page for each kind of typed search, at 100,000 records."""

import random
import re
import statistics
import sys
import time
from pathlib import Path
from urllib.parse import urlencode

from benchmarks.csw import random_word
from benchmarks.harness import Timing, catalogue, ours, private_megabytes
from benchmarks.records import WORDS

_PLACES = ["Alaska", "Brazil", "Norway", "Australia", "Kenya", "Pacific Ocean", "Europe", "India", "Texas", "Canada"]
_PERIODS = ["1990s", "since 2010", "1990-1995", "20th century", "2015", "before 1950"]


def _kinds(chance):
    def word():
        return random_word(chance)

    def slip(text):
        return text[:3] + text[4] + text[3] + text[5:]

    def common():
        return chance.choice(WORDS[:300])

    return {
        "one word": word,
        "an inflection": lambda: f"{word()}es",
        "two words": lambda: f"{common()} {word()}",
        "OR and a minus": lambda: f"{word()} OR {word()} -{common()}",
        "a beginning": lambda: word()[:5],
        "a slip": lambda: slip(word()),
        "a word, a place and a period": lambda: f"{word()} {chance.choice(_PLACES)} {chance.choice(_PERIODS)}",
        "most of six words": lambda: " ".join(word() for _ in range(6)),
    }


def _wait_until_idle(pid):
    """A worker that has just started tests the checksums of its index."""
    before = None
    while before != (before := Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11]):
        time.sleep(0.3)


def main(count=100_000):
    chance, medians = random.Random(count), []
    with ours(catalogue(count)) as server:
        send = server.client.send
        send("/")
        _wait_until_idle(server.worker())
        before = private_megabytes(server.worker())
        # Other searches first, so that the index is in memory.
        for make in [*_kinds(chance).values()] * 10:
            send(f"/?{urlencode({'q': make()})}")
        for name, make in _kinds(chance).items():
            timing = Timing(send, [f"/?{urlencode({'q': make()})}" for _ in range(50)])
            counts = [
                int(re.search(rb'id="count">([\d,]*)', page)[1].replace(b",", b"") or 0) for page in timing.results
            ]
            assert sum(map(bool, counts)) > 40, name
            medians += timing.times
            print(
                f"  {name}: median {timing.median:.0f} ms, 95th percentile {timing.p95:.0f} ms; {statistics.median(counts):,.0f} results"
            )
        print(f"  all: median {statistics.median(medians):.0f} ms")
        pages = Timing(send, [f"/records/record-{number * 7919:08}" for number in range(50)])
        assert sum(b'id="similar"' in page for page in pages.results) > 40
        print(f"  a record's page with similar records: median {pages.median:.0f} ms")
        print(f"  worker: {before:.0f} MB after its first page, {private_megabytes(server.worker()):.0f} MB after all")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

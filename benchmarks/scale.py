"""The cost of each thing at 10,000, 100,000 and 1,000,000 records."""

import random
import sys

from benchmarks import edits
from benchmarks.csw import page_of, random_box, random_word, request
from benchmarks.harness import Timing, catalogue, load_figures, ours, private_megabytes
from benchmarks.maps import drawn, tile


def _together(chance):
    (west, south, east, north), start = random_box(chance), chance.randrange(1950, 2020)
    place, period = f"footprint:%5B{south},{west}+TO+{north},{east}%5D", f"timeperiod:%5B{start}+TO+{start + 10}%5D"
    return f"/xml.search.facet?any={random_word(chance)}&q={place}+AND+{period}"


def measure(count):
    chance, loading = random.Random(count), load_figures(data := catalogue(count))
    print(
        f"{count:,} records: load {loading['seconds']:.0f} s in {loading['megabytes']:.0f} MB, {loading['disk']:,.0f} MB on disk"
    )
    with ours(data) as server:
        send = server.client.send
        print(f"  ready after {server.ready:.1f} s")
        timings = {
            "words, box, period and seven facets": Timing(send, [_together(chance) for _ in range(200)]),
            "first pages": Timing(lambda body: send("/csw", body), [request(start=1 + 10 * n) for n in range(20)]),
            "last pages": Timing(
                lambda body: send("/csw", body), [request(start=count - 9 - 10 * n) for n in range(20)]
            ),
            "the portal, one word": Timing(send, [f"/?q={random_word(chance)}" for _ in range(20)]),
            "world tile": Timing(send, [f"/wms?{tile(n / 10, 0, 360)}" for n in range(20)]),
        }
        assert {page_of(page) for name in ("first pages", "last pages") for page in timings[name].results} == {count}
        assert all(map(drawn, timings["world tile"].results))
        assert any(b"<metadata>" in answer for answer in timings["words, box, period and seven facets"].results)
        assert any(b"/records/record-" in page for page in timings["the portal, one word"].results)
        for name, timing in timings.items():
            print(f"  {name}: median {timing.median:.0f} ms, 95th percentile {timing.p95:.0f} ms")
        print(f"  worker: {private_megabytes(server.worker()):.0f} MB")
    edits.measure(count, 150, pause=0.5)


def main(*counts):
    for count in counts or (10_000, 100_000, 1_000_000):
        measure(count)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

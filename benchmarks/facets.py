"""A summary of all seven built-in facets, one of them three levels deep, over 100,000 matching records."""

from lxml import etree

from benchmarks.harness import Timing, catalogue, ours


def main():
    with ours(catalogue(100_000)) as server:
        # Each query differs, and matches everything.
        timing = Timing(server.client.send, [f"/xml.search.facet?q=year:%5B{n}+TO+*%5D" for n in range(40)])
    summary = etree.fromstring(timing.results[-1])[0]
    assert summary.get("count") == "100000"
    assert summary.find("dimension/category/category/category") is not None
    print(f"facets over 100,000 matches: median {timing.median:.0f} ms, 95th percentile {timing.p95:.0f} ms")


if __name__ == "__main__":
    main()

"""Tiles of 256 pixels over 100,000 records, beside MapServer and PostGIS."""

import io
import math
import random
import shutil
import zipfile

import fiona
from PIL import Image

from benchmarks.harness import Timing, catalogue, ours
from benchmarks.mapserver import mapserver
from benchmarks.postgis_tiles import postgis_tiles
from benchmarks.records import PLACES, WORDS

_SCALES = {"world": 360, "country": 11.25, "city": 0.35}
_ZOOMS = {"world": (0, 1), "country": (5,), "city": (10,)}


def tile(x, y, degrees, layer="data_bounds", pixels=256):
    box = f"{x - degrees / 2},{y - degrees / 2},{x + degrees / 2},{y + degrees / 2}"
    fixed = "service=WMS&version=1.1.1&request=GetMap&srs=EPSG:4326&format=image/png&styles="
    return f"{fixed}&width={pixels}&height={pixels}&transparent=true&layers={layer}&bbox={box}"


def drawn(png, part=None):
    """Whether a picture shows anything, or does within a box of pixels."""
    return Image.open(io.BytesIO(png)).convert("RGBA").crop(part).getbbox() is not None


def _tiles(degrees, layer="data_bounds"):
    """All different, and each where records gather."""
    chance = random.Random(degrees)
    centres = [(0, 0)] * 30 if degrees == 360 else PLACES[:30]
    return [tile(x + chance.random(), y + chance.random(), degrees, layer) for x, y in centres]


def _addresses(zooms):
    """The tiles at which records gather, each once."""
    shares = [(x / 360 + 0.5, 0.5 - math.asinh(math.tan(math.radians(y))) / math.tau) for x, y in PLACES[:30]]
    return list(dict.fromkeys((z, int(x * 2**z), int(y * 2**z)) for z in zooms for x, y in shares))


def _compare_vector_tiles(send, archive):
    with fiona.io.ZipMemoryFile(archive) as file, file.open("data_bounds.shp") as layer, postgis_tiles(layer) as peer:
        print("| Vector tile | PostGIS | Largest | Uncached | Largest | Ratio |")
        for name, zooms in _ZOOMS.items():
            calls = peer, lambda tile: send("/tiles/data_bounds/{}/{}/{}.mvt".format(*tile))
            theirs, own = (Timing(call, _addresses(zooms)) for call in calls)
            assert all(b"count" in tile for tile in own.results) and all(b"record-" in tile for tile in theirs.results)
            cells = (f"{one.median:.1f} ms | {max(map(len, one.results)) // 1000:,} kB" for one in (theirs, own))
            print(f"| {name} | {' | '.join(cells)} | {theirs.median / own.median:.1f} |")


def main():
    with ours(catalogue(100_000)) as server:

        def draw(query):
            return server.client.send(f"/wms?{query}")

        if not shutil.which("mapserv"):
            raise SystemExit("MapServer is missing: install mapserver-bin and cgi-mapserver")
        archive = server.client.send("/downloads/data_bounds.zip")
        with mapserver(zipfile.ZipFile(io.BytesIO(archive))) as peer:
            print("| Tile | MapServer | Uncached | Ratio | Repeated | Ratio |")
            for name, degrees in _SCALES.items():
                theirs, first, again = (Timing(call, _tiles(degrees)) for call in (peer, draw, draw))
                # The peer draws only outlines, and none may cross a small tile.
                assert any(map(drawn, theirs.results)) and all(map(drawn, first.results))
                assert again.results == first.results
                cells = (f"{own.median:.1f} ms | {theirs.median / own.median:.1f}" for own in (first, again))
                print(f"| {name} | {theirs.median:.0f} ms | {' | '.join(cells)} |")
        _compare_vector_tiles(server.client.send, archive)
        world = _tiles(360, "density")
        searches = [f"{query}&Q={word}" for query, word in zip(world, WORDS[5::3], strict=False)]
        kinds = {"density": world, "density of a new search for a common word": searches}
        for name, queries in (kinds | {"clusters": _tiles(360, "data_points")}).items():
            timing = Timing(draw, queries)
            assert all(map(drawn, timing.results))
            print(f"{name}, world: median {timing.median:.0f} ms, 95th percentile {timing.p95:.0f} ms")


if __name__ == "__main__":
    main()

"""Tiles of the world over the footprints of a million records, in this process. `scale` asks a server for them."""

import random

import numpy as np

from benchmarks.harness import Timing
from benchmarks.maps import drawn
from benchmarks.records import boxes_of
from pygeoportal.maps.cache.edited_shapes import EditedShapes
from pygeoportal.maps.layers.belts import without_centres_of_belts
from pygeoportal.maps.render.areas import draw_areas
from pygeoportal.maps.render.canvas import Canvas
from pygeoportal.maps.render.points import draw_points
from pygeoportal.maps.render.styles import read_styles
from pygeoportal.maps.render.viewport import Viewport
from pygeoportal.maps.shapes import Shapes
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.crs import find_crs
from pygeoportal.util import resources


def _blocks(count):
    """Those of the areas, and those of the points."""
    rows = np.array([(number, *box) for number in range(count) for box in boxes_of(number)])
    owners, boxes = rows[:, 0].astype(np.int64), rows[:, 1:]
    none, is_area = owners[:0], boxes[:, 0] < boxes[:, 2]
    areas = Shapes(boxes=boxes[is_area], owners=[none, owners[is_area], none])
    points = Shapes((boxes[:, :2] + boxes[:, 2:]) / 2, owners=[owners, none, none])
    return [list(EditedShapes().changed(none, shapes).blocks) for shapes in (areas, points)]


def main():
    (areas, points), styles, chance = _blocks(1_000_000), read_styles([resources.STYLES]), random.Random(0)
    layers = {"bounds": areas, "points": without_centres_of_belts(points + areas), "density": points + areas}
    for code, half in ((4326, 180), (3857, 20_037_508)):
        shifts = [chance.random() * half / 180 for _ in range(30)]
        views = [Viewport(find_crs(f"EPSG:{code}"), Box(x - half, -half, x + half, half), 256, 256) for x in shifts]
        for kind, blocks in layers.items():

            def draw(view, blocks=blocks, style=styles[kind]["default"]):
                canvas = Canvas(view, None)
                draw_areas(canvas, blocks, style)
                draw_points(canvas, blocks, style)
                return canvas.encode("image/png")

            # As `serve` does before it answers.
            for block in blocks:
                block.prepare()
            timing = Timing(draw, views)
            assert all(map(drawn, timing.results))
            print(f"{kind}, EPSG:{code}: median {timing.median:.0f} ms, 95th percentile {timing.p95:.0f} ms")


if __name__ == "__main__":
    main()

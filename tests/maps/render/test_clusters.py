import numpy as np
import pytest

from drawing_support import STYLES, drawn, scattered_boxes, shapes, tile, view
from pygeoportal.maps.render.clusters import Clusters, cluster_attributes
from support import iso, map_parameters, painted, picture, store

DEFAULT = STYLES["points"]["default"]


@pytest.fixture(scope="module")
def crowd():
    boxes = scattered_boxes(20_000)
    return shapes(points=np.clip((boxes[:, :2] + boxes[:, 2:]) / 2, (-179, -80), (179, 80))).in_blocks(5000)


@pytest.mark.parametrize("zoom", [0, 1, 3])
def test_each_record_is_in_one_cluster_and_no_two_overlap(crowd, zoom):
    places, counts = Clusters(crowd, tile(zoom, 0, 0, 2**zoom)).shown()
    assert counts[(places[:, 0] >= 0) & (places[:, 0] < 256 * 2**zoom)].sum() == 20_000
    radii = np.array([cluster_attributes(count)["radius"] for count in counts])
    distances = np.hypot(*(places[:, None] - places).T)
    assert np.count_nonzero(distances < radii[:, None] + radii) == len(counts)


@pytest.mark.parametrize("scale", [1, 2])
def test_tiles_join_up_also_at_the_dateline(crowd, scale):
    whole = drawn(crowd, tile(2, 3, 1, 2, scale), DEFAULT)
    parts = np.vstack([np.hstack([drawn(crowd, tile(2, x, y, 1, scale), DEFAULT) for x in (3, 0)]) for y in (1, 2)])
    assert whole.any() and np.abs(whole[..., 3] - parts[..., 3]).max() < 8
    assert np.count_nonzero(np.abs(whole - parts).max(axis=2) * whole[..., 3] > 40 * 255) == 0


def test_a_cluster_grows_with_its_count_and_shows_it():
    pictures = [drawn([shapes(points=[(5, 5)] * count)], view(), DEFAULT) for count in (1, 2, 3, 30, 3000)]
    areas = [np.count_nonzero(one[..., 3]) for one in pictures]
    figures = [np.count_nonzero(one[82:88, 183:187, 2] > 150) for one in pictures]
    assert areas == sorted(set(areas)) and figures[0] == 0 and all(figures[1:])


@pytest.mark.parametrize(
    ("count", "label"),
    [(999, "999"), (1000, "1k"), (1999, "1.9k"), (25_900, "25k"), (999_999, "999k"), (1_250_000, "1.2M")],
)
def test_a_label_is_short_and_never_overstates(count, label):
    assert cluster_attributes(count)["label"] == label


def test_a_record_of_several_sites_counts_once_in_a_cluster():
    sites = shapes(points=[(5, 5), (6, 5), (-1, -1), (100, 0)])
    sites.owners[0][:] = 7, 7, 7, 7
    assert Clusters([sites], view()).shown()[1].tolist() == [1, 1]


def test_points_are_clustered_in_a_polar_view():
    places, counts = Clusters(
        [shapes(points=[(0, 89.9), (120, 89.9), (-45, 70)])], view((-3e6, -3e6, 3e6, 3e6), 300, 300, code=3413)
    ).shown()
    assert (places.tolist(), counts.tolist()) == ([[150, 41], [150, 150]], [1, 2])


def clicked(client, column, row, **more):
    asked = {"REQUEST": "GetFeatureInfo", "LAYERS": "data_points", "QUERY_LAYERS": "data_points", "FEATURE_COUNT": 9}
    query = map_parameters(**asked, INFO_FORMAT="application/json", I=column, J=row, **more)
    return sorted(feature["id"] for feature in client.get("/wms", query_string=query).json["features"])


def test_a_click_on_a_cluster_finds_all_its_records_however_far_they_lie(catalog, client):
    store(catalog, *(iso(name, boxes=[(x, 10, x, 10)]) for name, x in (("a", 1), ("b", 19), ("far", 90))))
    assert clicked(client, 190, 80) == ["a", "b"]
    assert clicked(client, 190, 80, STYLES="dots") == []


@pytest.mark.parametrize("layer", ["data_points", "search_points"])
def test_a_box_round_the_globe_has_no_dot_but_a_site_at_its_centre_has(catalog, client, layer):
    def dots():
        image = picture(client.get("/wms", query_string=map_parameters(LAYERS=layer)).data)
        return [painted(image, 180 + x, 90 - y) for x, y in ((0, 0), (0, 75), (100, 40))]

    store(
        catalog, iso("all", boxes=[(-180, -90, 180, 90), (99, 39, 101, 41)]), iso("arctic", boxes=[(-180, 60, 180, 90)])
    )
    assert dots() == [False, False, True] and clicked(client, 180, 90) == []
    store(catalog, iso("buoy", boxes=[(0.1, 0, 0.1, 0)]))
    assert dots() == [True, False, True] and clicked(client, 180, 90) == ["buoy"]


@pytest.mark.parametrize("scale", [1, 2])
def test_tiles_of_dots_join_up(scale):
    # About as dense as where the style changes from markers to dots.
    crowd = [shapes(points=np.random.default_rng(1).uniform(-60, 60, (250, 2)))]
    style = STYLES["points"]["dots"]
    whole = drawn(crowd, tile(1, 0, 0, 2, scale), style)
    parts = np.vstack([np.hstack([drawn(crowd, tile(1, x, y, 1, scale), style) for x in (0, 1)]) for y in (0, 1)])
    assert whole.any() and np.abs(whole[..., 3] - parts[..., 3]).max() < 8

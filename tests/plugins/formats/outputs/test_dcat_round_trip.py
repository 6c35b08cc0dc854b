"""What our DCAT writers give, our DCAT reader takes back."""

import pytest
import shapely

from pygeoportal.formats.writers import Writers, as_bytes
from pygeoportal.plugin import Funding, Relation, Resolution, Service
from pygeoportal.settings import Settings
from support import read


@pytest.fixture(scope="module", params=["dcat", "ttl"])
def again(request):
    writer = Writers(Settings()).by_name[request.param]
    return lambda published: read(as_bytes(writer.write(published)))


def test_a_full_record_comes_back(again, full):
    record = again(full)
    for name in ("type", "status", "attributes", "funding", "edition", "parent_id", "doi", "authors"):
        assert getattr(record, name) == getattr(full.record, name), name
    assert record.footprint.boxes == full.record.footprint.boxes
    assert shapely.equals(record.footprint.geometry(), full.record.footprint.geometry())


@pytest.mark.parametrize("kind", ["map", "image", "movingImage", "nonGeographicDataset", "software", "policy"])
def test_the_type_comes_back(again, draft, publish, kind):
    draft.record.type = kind
    assert again(publish(draft)).type == kind


def test_a_funder_comes_back_without_an_award_or_an_address(again, draft, publish):
    draft.record.funding = funding = [Funding("Fen Fund"), Funding("Sedge Trust", "7", funder_id="grid.1.2")]
    assert again(publish(draft)).funding == funding


@pytest.mark.parametrize(
    "box", [(170, 40, -170, 50), (100, 0, -10, 5), (-170, -5, 170, 5), (-180, -90, 180, 90), (1, 2, 1, 5), (1, 2, 5, 2)]
)
def test_a_box_comes_back_as_one_box(again, draft, publish, box):
    draft.add_box(*box)
    published = publish(draft)
    assert again(published).footprint == published.record.footprint


@pytest.mark.parametrize("box", [(170, 0, 160, 5), (-30, 0, -100, 5), (180, 0, -170, 5)])
def test_an_odd_box_covers_the_same_ground(again, draft, publish, box):
    draft.add_box(*box)
    published = publish(draft)
    assert shapely.equals(again(published).footprint.geometry(), published.record.footprint.geometry())


def test_resolutions_come_back_once_each(again, draft, publish):
    distances = [(0.01, "km"), (20.0, "m"), (2.707758, "survey feet"), (0.00001, "deg")]
    resolutions = [Resolution(24000), *(Resolution(None, *one) for one in distances)]
    draft.record.resolutions = list(resolutions)
    found = again(publish(draft)).resolutions
    assert len(found) == len(resolutions) and set(found) == set(resolutions)


def test_the_version_of_a_protocol_is_no_edition(again, draft, publish):
    draft.record.type, draft.record.service = "service", Service("view", ("1.3.0",))
    record = again(publish(draft))
    assert (record.edition, record.service) == ("", Service("view", ("1.3.0",)))


def test_the_parent_stays_the_parent_among_other_wholes(again, draft, publish):
    draft.record.parent_id, draft.record.related = "fens", [Relation("IsPartOf", "https://example.org/atlas")]
    assert again(publish(draft)).parent_id == "fens"


def test_a_later_version_comes_back(again, draft, publish):
    draft.record.related = related = [Relation("HasVersion", "https://example.org/2", "Second edition")]
    assert again(publish(draft)).related == related

"""Random records under random filters: the index against a plain reading of the rules."""

import itertools
import random
from contextlib import closing
from dataclasses import dataclass

import numpy as np
import pytest
import shapely
from lxml import etree

from pygeoportal.catalog import Catalog
from pygeoportal.index import fit
from pygeoportal.index.tantivy import ordering
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.time import moments
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.parsers.ogc_filter import FilterParser
from pygeoportal.query.places import Axes
from pygeoportal.query.tree import EVERYTHING, InBox, Sort, Words
from pygeoportal.settings import Settings
from support import XMLNS, bbox, between, iso, like, ms, operator, store

WORDS = ["lake", "river", "forest", "glacier", "soil", "reef"]
NOW = moments.now()


@dataclass
class Made:
    id: str
    title: str
    issued: str
    boxes: list
    polygons: list
    periods: list
    public: bool

    def __post_init__(self):
        pieces = [piece for box in self.boxes for piece in pieces_of(box)]
        self.pieces = pieces + [shapely.Polygon(ring) for ring in self.polygons]
        known = [period for period in self.periods if period != "unknown"]
        self.spans = [(NOW if a == "now" else ms(a), NOW if b == "now" else year_end(b)) for a, b in known]

    def may_be_within(self):
        if "unknown" in self.periods or not self.periods:
            return False
        ordered = sorted(self.periods)
        if len(ordered) == 1 or "now" not in {end for period in ordered for end in period}:
            return True
        if ordered[-1][1] != "now" or any("now" in period for period in ordered[:-1]):
            return False
        return all(later[0] >= earlier[1] for earlier, later in itertools.pairwise(ordered))


def year_end(year):
    return ms(str(int(year) + 1)) - 1


def pieces_of(box):
    west, south, east, north = box
    spans = [(west, east)] if west <= east else [(west, 180), (-180, east)]
    return [shapely.MultiPoint([(w, south), (w, north), (e, north), (e, south)]).convex_hull for w, e in spans]


def random_box(chance):
    # A coarse grid makes many boxes touch exactly.
    west, south = chance.randrange(-170, 171, 10), chance.randrange(-85, 60, 10)
    east = west + chance.choice([0, 10, 20, 50, 150])
    east = east - 360 if east > 180 else east
    return west, south, east, south + chance.choice([0, 10, 30])


def random_period(chance):
    begin = chance.randrange(1990, 2020)
    fixed = (str(begin), str(begin + chance.choice([0, 1, 5])))
    return chance.choice([fixed] * 6 + [(str(begin), "now"), ("now", "2200"), ("now", "now"), "unknown"])


def random_record(chance, number):
    x, y = chance.randrange(-170, 120, 10), chance.randrange(-80, 50, 10)
    return Made(
        f"r{number * 7919 % 10007}",
        " ".join(chance.sample(WORDS, 2)),
        chance.choice(["", *map(str, range(2000, 2006))]),
        [random_box(chance) for _ in range(chance.choice([0, 1, 1, 1, 2, 3, 9]))],
        [[(x, y), (x + 50, y), (x, y + 30)]] * (chance.random() < 0.1),
        [random_period(chance) for _ in range(chance.choice([0, 1, 1, 2, 3]))],
        chance.random() < 0.9,
    )


def combined(kind, parts):
    combine = {"And": all, "Or": any, "Not": lambda results: not next(results)}[kind]
    return f"<ogc:{kind}>{''.join(x for x, _ in parts)}</ogc:{kind}>", lambda r: combine(t(r) for _, t in parts)


def random_filter(chance, depth, kind=None):
    """A filter as XML, and a function that decides it for a record."""
    kind = kind or chance.choice(["And", "Or", "Not"] * 2 * bool(depth) + ["box", "time", "within", "word", "date"])
    if kind in ("And", "Or", "Not"):
        count = 1 if kind == "Not" else chance.randint(2, 3)
        return combined(kind, [random_filter(chance, depth - 1) for _ in range(count)])
    if kind == "box":
        box, name = random_box(chance), chance.choice(["BBOX", "BBOX", "Disjoint", "Within"])
        area = shapely.union_all(pieces_of(box))
        tests = {
            "BBOX": lambda r: any(piece.intersects(area) for piece in r.pieces),
            "Disjoint": lambda r: bool(r.pieces) and not any(piece.intersects(area) for piece in r.pieces),
            "Within": lambda r: bool(r.pieces) and shapely.union_all(r.pieces).within(area),
        }
        return bbox(*box, name=name), tests[name]
    if kind == "word":
        word = chance.choice(WORDS)
        return like("csw:AnyText", chance.choice([word, f"%{word[1:]}%"])), lambda r: word in r.title
    if kind == "date":
        year = str(chance.randrange(2000, 2006))
        return operator("GreaterThan", "dc:date", year), lambda r: r.issued > year
    first = chance.choice([*range(1988, 2024), 2150])
    last = first + chance.choice([0, 3, 15, 100, 300])
    low, high = ms(str(first)), year_end(last)
    if kind == "time":
        return between("timeperiod", first, last), lambda r: any(a <= high and b >= low for a, b in r.spans)
    return between(
        "timeperiod.within", first, last
    ), lambda r: r.may_be_within() and all(low <= a and b <= high for a, b in r.spans)


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    chance, records = random.Random(1), {}
    with closing(Catalog(tmp_path_factory.mktemp("data"), Settings())) as catalog:
        # Overlapping rounds leave several segments with replaced documents in them.
        for start in (0, 600, 1200):
            made = [random_record(chance, number) for number in range(start, start + 700)]
            store(
                catalog,
                *(iso(r.id, r.title, "", (), r.boxes, r.periods, r.polygons, issued=r.issued) for r in made),
            )
            with catalog.edit() as editor:
                for record in made:
                    editor.set_visibility(record.id, "public" if record.public else "private")
            records |= {record.id: record for record in made}
            view = catalog.view(ANONYMOUS)
        yield catalog, view, [record for record in records.values() if record.public]


def ids(page):
    return [entry.id for entry in page.entries]


def assert_agrees(world, written, decide):
    catalog, view, records = world
    element = etree.fromstring(f"<ogc:Filter {XMLNS}>{written}</ogc:Filter>")
    page = view.search(FilterParser(catalog.comparisons, Axes(False)).parse(element), limit=5000)
    expected = {record.id for record in records if decide(record)}
    assert set(ids(page)) == expected
    assert page.total == len(page.entries) == len(expected)


@pytest.mark.parametrize("seed", range(60))
def test_nested_filters_match_what_brute_force_matches(world, seed):
    assert_agrees(world, *random_filter(random.Random(seed), depth=seed % 4))


@pytest.mark.parametrize("kinds", ["word box", "word time", "box time", "word box time", "word box box time time"])
@pytest.mark.parametrize("seed", range(6))
def test_words_places_and_periods_together_match_what_brute_force_matches(world, kinds, seed):
    chance = random.Random(f"{kinds} {seed}")
    together = combined("And", [random_filter(chance, 0, kind) for kind in kinds.split()])
    assert_agrees(world, *together)
    assert_agrees(world, *combined("Not", [together]))
    assert_agrees(world, *combined("Or", [together, random_filter(chance, 1)]))


@pytest.mark.parametrize("offset", [0, 7, 333, 900, 1490, 1700, 5000])
@pytest.mark.parametrize("descending", [False, True])
def test_pages_follow_several_keys_with_missing_values_last(world, offset, descending):
    _, view, records = world
    sign = -1 if descending else 1
    ordered = sorted(records, key=lambda r: (not r.issued, sign * int(r.issued or 0), r.title, r.id))
    page = view.search(EVERYTHING, [Sort(BY_NAME["date"], descending), Sort(BY_NAME["title"])], offset, 25)
    assert ids(page) == [record.id for record in ordered[offset : offset + 25]]
    assert page.total == len(records)
    by_id = view.search(EVERYTHING, [Sort(BY_NAME["id"], descending)], offset, 25)
    assert ids(by_id) == sorted((record.id for record in records), reverse=descending)[offset : offset + 25]


@pytest.mark.parametrize("query", [Words(BY_NAME["text"], "lake"), InBox(Box(-170, -80, 170, 80))])
def test_ranked_pages_join_up_to_the_whole_ranking(world, query):
    _, view, _ = world
    pages = [name for offset in range(0, 120, 10) for name in ids(view.search(query, (), offset, 10))]
    assert pages == ids(view.search(query, limit=5000))[:120]


@pytest.mark.parametrize("descending", [False, True])
def test_pages_by_identifier_are_right_in_sequence_backwards_and_at_random(world, descending):
    view, sort = world[1], [Sort(BY_NAME["id"], descending)]
    whole = ids(view.search(EVERYTHING, sort, 0, 9999))
    assert whole == sorted(whole, reverse=descending)
    for offset in [
        *range(0, 300, 10),
        *range(len(whole) + 3, len(whole) - 90, -9),
        *random.Random(1).sample(range(len(whole)), 40),
    ]:
        page = view.search(EVERYTHING, sort, offset, 10)
        assert (page.total, ids(page)) == (len(whole), whole[offset : offset + 10]), offset


def test_the_order_for_a_box_is_by_fit_and_then_identifier(world):
    box = Box(-170, -80, 170, 80)
    entries = world[1].search(InBox(box), limit=5000).entries
    fits = fit.fits(np.array([entry.record.footprint.envelope() for entry in entries]), box)
    keys = [(-value, entry.id) for value, entry in zip(fits, entries, strict=True)]
    assert keys == sorted(keys)


@pytest.mark.parametrize("seed", range(20))
def test_the_shortcuts_to_the_best_fits_give_the_head_of_the_whole_order(world, monkeypatch, seed):
    query = InBox(Box(*random_box(random.Random(seed))))
    whole = ids(world[1].search(query, limit=5000))
    monkeypatch.setattr(ordering, "_FEW", 4)
    assert [ids(world[1].search(query, (), offset, 3)) for offset in (0, 3, 30)] == [
        whole[:3],
        whole[3:6],
        whole[30:33],
    ]

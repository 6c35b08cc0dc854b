import pytest

from pygeoportal.maps.layers.classes import equal_intervals, quantiles
from pygeoportal.maps.render.ramps import RAMPS, ramp_colours
from pygeoportal.maps.render.symbology import Symbology


@pytest.mark.parametrize(
    ("find", "numbers", "count", "breaks"),
    [
        (equal_intervals, [0, 1, 100], 4, [25, 50, 75]),
        (equal_intervals, [0.0, 1.0], 3, [0.33, 0.67]),
        (equal_intervals, [1_000_001, 1_000_004], 3, [1_000_002, 1_000_003]),
        (equal_intervals, [-1.7e308, 1.7e308], 2, [0]),
        (equal_intervals, [7, 7], 5, []),
        (quantiles, [1, 2, 3, 4, 5, 6], 3, [3, 5]),
        (quantiles, [0.123456, 0.187654, 0.312345, 9.1], 2, [0.3]),
        (quantiles, [0, 0, 0, 0, 0, 0, 0, 0, 0, 5], 4, [5]),
        (quantiles, [7, 7], 5, []),
    ],
)
def test_breaks_are_round_and_leave_no_class_empty_for_ties(find, numbers, count, breaks):
    assert find(numbers, count) == breaks


def test_a_number_on_a_break_is_in_the_class_above_and_what_is_no_number_is_missing():
    symbology = Symbology("classes", ("a", "b", "c", "none"), breaks=(0.5, 20_000))
    assert list(map(symbology.classifier(), [-9, 0.5, 19_999, 20_000, None, "3", True])) == [0, 1, 1, 2, 3, 3, 3]
    assert symbology.labels("") == ["Under 0.5", "0.5 to under 20,000", "20,000 and over", "No value"]


def test_a_category_is_the_same_whether_a_file_holds_it_as_text_or_as_a_number():
    symbology = Symbology("categories", ("a", "b", "others", "none"), categories=("2", "false"))
    assert list(map(symbology.classifier(), [2, 2.0, "2", False, 0, "", None])) == [0, 0, 0, 1, 2, 3, 3]


@pytest.mark.parametrize("name", RAMPS)
def test_a_ramp_has_a_colour_for_each_class_from_end_to_end(name):
    colours, stops = ramp_colours(name, 12), RAMPS[name][1]
    assert (len(set(colours)), colours[0], colours[-1]) == (12, stops[0], stops[-1])

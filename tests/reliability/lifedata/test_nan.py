"""The series, indicators and worked example of the procedure of Nan et al."""

import numpy as np
import pytest

from reliability.lifedata import (
    describe,
    fit_least_squares,
    grouped_series,
    kolmogorov_test,
    ordered_series,
)

MIDDLES = np.arange(50, 700, 100)
PRINTED = [0.05, 0.2, 0.4, 0.55, 41 / 60, 0.75, 29 / 30]
TEETH = np.repeat(MIDDLES, [3, 6, 6, 3, 5, 5, 2])


def complete(ages):
    return ages, np.ones(len(ages))


def test_the_printed_column_gives_the_printed_fit_and_test():
    life = fit_least_squares(MIDDLES, PRINTED)
    assert life.beta == pytest.approx(1.513615, abs=5e-7)
    assert life.eta == pytest.approx(382.50, abs=0.005)
    assert life.eta**-life.beta == pytest.approx(0.000123, abs=5e-7)
    fitted = [0.04493, 0.215311, 0.408651, 0.582821, 0.721654, 0.823209, 0.892611]
    assert 1 - life.reliability(MIDDLES) == pytest.approx(fitted, abs=1e-5)
    test = kolmogorov_test(life, MIDDLES, PRINTED, 30)
    assert test.distance == pytest.approx(0.07406, abs=5e-6)
    assert (test.statistic, test.probability) == pytest.approx((0.4056, 0.9966), abs=5e-5)
    assert test.accepted


def test_the_class_counts_give_the_printed_column_but_for_one_value():
    series = grouped_series(*complete(TEETH), width=100, origin=0)
    assert (series.kind, series.size) == ("S3", 30)
    assert series.values == pytest.approx(MIDDLES)
    assert series.empirical == pytest.approx([*PRINTED[:5], 0.85, PRINTED[6]])
    life = fit_least_squares(series.values, series.empirical)
    assert life.beta == pytest.approx(1.560012, abs=5e-7)
    assert life.eta == pytest.approx(367.85, abs=0.005)
    test = kolmogorov_test(life, series.values, series.empirical, series.size)
    assert test.distance == pytest.approx(0.06243, abs=5e-6)
    assert test.probability == pytest.approx(0.9998, abs=5e-5)


@pytest.mark.parametrize(
    ("size", "first", "last"), [(10, 1 / 11, 10 / 11), (11, 0.7 / 11.4, 10.7 / 11.4)]
)
def test_distinct_values_take_mean_ranks_up_to_ten_and_median_ranks_above(size, first, last):
    series = ordered_series(*complete(np.arange(size, 0, -1)))
    assert series.kind == "S1"
    assert series.empirical[[0, -1]] == pytest.approx([first, last])


def test_repeated_values_take_cumulative_frequencies_and_the_last_is_not_fitted():
    series = ordered_series(*complete([7, 3, 3, 9, 7, 7]))
    assert series.kind == "S2"
    assert series.counts.tolist() == [2, 3, 1]
    assert series.empirical.tolist() == [2 / 6, 5 / 6, 1]
    through_two_points = np.log(np.log(6) / np.log(1.5)) / np.log(7 / 3)
    life = fit_least_squares(series.values, series.empirical)
    assert life.beta == pytest.approx(through_two_points)


def test_suspensions_give_johnsons_adjusted_ranks():
    lives = [10, 20, 30, 40, 50], [1, 0, 1, 0, 1]
    assert ordered_series(*lives).empirical == pytest.approx(np.array([1, 2.25, 4.125]) / 6)
    classes = grouped_series(*lives, width=35, origin=0)
    assert classes.empirical == pytest.approx(np.array([2.25, 2.25 + 4.125]) / 2 / 5)


def test_a_part_that_enters_late_is_not_at_risk_before():
    series = ordered_series([10, 20, 30], [1, 1, 1], [0, 0, 15])
    assert series.empirical == pytest.approx([1 / 3, 5 / 9, 7 / 9])


def test_sturges_classes_start_at_the_earliest_failure_and_hold_every_one():
    series = grouped_series(*complete(np.linspace(20, 1020, 100)))
    assert series.edges == pytest.approx(20 + np.arange(9) * 1000 / 7.644)
    assert series.size == 100


def test_a_value_on_an_edge_belongs_to_the_class_above():
    series = grouped_series(*complete([0.05, 0.3]), width=0.1, origin=0)
    assert series.counts.tolist() == [1, 0, 0, 1]


@pytest.mark.parametrize(
    ("classes", "cause"),
    [
        ({"origin": 60}, "earliest failure, at 50"),
        ({"width": 1e-9}, "over 60"),
        ({"width": 0}, "above 0"),
    ],
)
def test_classes_that_cannot_hold_the_data_are_refused(classes, cause):
    with pytest.raises(ValueError, match=cause):
        grouped_series(*complete(TEETH), **classes)


def test_indicators_of_values_and_of_classes_match_a_calculation_by_hand():
    lives = complete([2, 4, 4, 4, 5, 5, 7, 9])
    values = describe(ordered_series(*lives))
    assert (values.mean, values.median, values.mode) == (5, 4.5, 4)
    assert values.dispersion == pytest.approx(32 / 7)
    assert values.variation == pytest.approx((32 / 7) ** 0.5 / 5)
    classes = describe(grouped_series(*lives, width=4, origin=0))  # 1, 6 and 1 failures
    assert (classes.mean, classes.median, classes.mode) == (6, 6, 6)
    skewed = describe(grouped_series(*lives, width=3, origin=2))  # 4, 3 and 1
    assert (skewed.median, skewed.mode) == pytest.approx((5, 2 + 3 * 4 / 5))


def test_too_little_data_gives_nothing_rather_than_a_guess():
    assert describe(ordered_series([5], [0])) is None
    one = describe(ordered_series([5], [1]))
    assert (one.mean, one.mode, one.deviation) == (5, None, None)
    assert grouped_series([5, 5], [1, 1]) is None
    assert fit_least_squares([5, 9], [0.5, 1]) is None

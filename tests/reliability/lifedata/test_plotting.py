import numpy as np
import pytest

from reliability.lifedata import plotting_positions

from .reference import listed, simulated

pytestmark = pytest.mark.filterwarnings("error")


def test_complete_lives_get_one_median_rank_for_each_failure():
    ages, shares = plotting_positions([30, 10, 20], [1, 1, 1], count=[1, 1, 2])
    assert list(ages) == [10, 20, 20, 30]
    assert shares == pytest.approx((np.arange(1, 5) - 0.3) / 4.4)


def test_suspensions_adjust_the_ranks_and_outlive_a_failure_at_their_age():
    # Johnson's increments among 5 parts: 6/5, then (6 − 1.2)/3, then the same again.
    _, shares = plotting_positions(**listed([20, 40, 50], [10, 20]))
    assert shares == pytest.approx((np.array([1.2, 2.8, 4.4]) - 0.3) / 5.4)


def test_a_late_part_is_at_risk_only_after_its_entry():
    _, shares = plotting_positions([10, 20, 30], [1, 1, 1], [0, 0, 10])
    assert shares == pytest.approx([1 - 2 / 3, 1 - 4 / 9, 1 - 2 / 9])


@pytest.mark.parametrize("late", [False, True])
def test_a_large_fleet_falls_on_its_true_curve(late):
    ages, shares = plotting_positions(**simulated(0, size=30_000, late=late))
    assert np.abs(shares + np.expm1(-((ages / 100) ** 2))).max() < 0.015
    assert (np.diff([0, *shares, 1]) > 0).all()


def test_positions_stay_below_1_when_parts_are_seen_one_at_a_time():
    assert plotting_positions(np.arange(1, 101), np.ones(100), np.arange(100))[1].max() < 1


@pytest.mark.parametrize("lives", [listed(), listed([], [4]), listed([0], [4])])
def test_no_failure_in_service_gives_no_points(lives):
    assert [len(column) for column in plotting_positions(**lives)] == [0, 0]


def test_a_huge_count_is_thinned_to_evenly_spaced_points():
    _, shares = plotting_positions([5], [1], count=[10**10])
    assert np.allclose(shares, np.linspace(0, 1, 100_000))

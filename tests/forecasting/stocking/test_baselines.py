import numpy as np
import pytest

from forecasting.stocking.baselines import average_use_level, croston_level, pinball_loss


def test_average_use_looks_at_the_last_year_and_rounds_up():
    days_ago, units = np.array([10.0, 300, 400]), np.array([40, 33, 500])
    assert [average_use_level(days_ago, units, 800, days) for days in (30, 31)] == [6, 7]


def test_croston_settles_on_the_corrected_rate_of_a_regular_demand():
    # 100 units every fourth period: a rate of 25, less the correction's 5%.
    days_ago, units = 5 + 40.0 * np.arange(100), np.full(100, 100)
    assert croston_level(days_ago, units, 4000, 10, 0.5) == 24
    margin = croston_level(days_ago, units, 4000, 10, 0.95) - 24
    assert margin == pytest.approx(1.645 * np.std([100, 0, 0, 0]), rel=0.1)


def test_no_past_use_gives_no_stock():
    nothing = np.zeros(0), np.zeros(0, dtype=int)
    assert average_use_level(*nothing, 0, 30) == croston_level(*nothing, 0, 30, 0.95) == 0


def test_a_unit_short_costs_nineteen_times_a_unit_over():
    assert pinball_loss([10, 10], [12, 4], 0.95) == pytest.approx((2 * 0.95 + 6 * 0.05) / 2)

"""Schepotyev's rules, against his examples and SciPy's Poisson distribution."""

import math

import numpy as np
import pytest
from scipy.stats import poisson

from forecasting.stocking.papers import Mission, WeibullLife, planning


def test_fifty_machines_need_78_spares():
    (store,) = planning.compare_stores([50], [0.9], 1.03e-4, 13_000)["companies"]
    assert (store["expected_demand"], store["spares"]) == (pytest.approx(66.95), 78)


def test_a_mean_of_four_needs_eight_spares_and_not_the_printed_six():
    assert planning.compare_stores([1], [0.95], 0.5, 8)["central"]["spares"] == 8


def test_a_central_store_takes_the_levels_weighted_by_machines():
    plan = planning.compare_stores([30, 10], [0.9, 0.98], 0.001, 500, parts_per_machine=2)
    own = poisson.ppf([0.9, 0.98], [30, 10])
    none_short = poisson.cdf(own, [30, 10]).prod()
    assert [store["spares"] for store in plan["companies"]] == list(own)
    assert plan["central"]["service_level"] == pytest.approx(0.92)
    assert plan["saving"] == own.sum() - poisson.ppf(0.92, 40)
    assert plan["separate_probability"] == pytest.approx(none_short)
    assert plan["like_for_like_saving"] == own.sum() - poisson.ppf(none_short, 40)


def test_pooling_rare_demand_needs_more_but_not_like_for_like():
    plan = planning.compare_stores([1] * 10, [0.95], 0.05, 1)
    assert (plan["separate_spares"], plan["central"]["spares"], plan["saving"]) == (0, 2, -2)
    assert plan["like_for_like"]["spares"] == 0


def test_the_cheapest_level_is_the_one_that_a_search_finds():
    demand = np.arange(100)
    costs = [
        poisson.pmf(demand, 6) @ np.maximum(70 * (demand - stock), 5 * (stock - demand))
        for stock in range(30)
    ]
    found = planning.cheapest_level(Mission(WeibullLife(1, 100), 200, [0] * 3), 70, 5)
    assert found["service_level"] == pytest.approx(70 / 75)
    assert [each["spares"] for each in found["methods"]] == [np.argmin(costs)] * 2
    assert found["methods"][0]["expected_cost"] == pytest.approx(min(costs), rel=1e-4)


def test_a_constant_rate_costs_more_for_a_part_that_wears_out():
    exact, constant = planning.cheapest_level(Mission(WeibullLife(5, 100), 900), 9, 1)["methods"]
    assert exact["spares"] < constant["spares"]
    assert exact["expected_cost"] < constant["expected_cost"]


def test_the_yearly_norm_is_running_hours_over_mean_life():
    found = planning.yearly_norm(mean_life=876, utilisation=0.01, machines=30)
    assert (found["norm"], found["spares"]) == (pytest.approx(0.1), 3)
    assert found["probability"] == pytest.approx(poisson.cdf(3, 3))


def test_the_ageing_fleet_of_the_example():
    first, _, third = planning.ageing_fleet(0.5, 40, 0.8, 3)["years"]
    assert [first["value"], third["value"]] == pytest.approx([4.224, 10.651], abs=5e-4)
    assert [first["spares"], third["spares"]] == [5, 11]


def test_a_small_norm_ages_by_the_other_rule():
    assert planning.ageing_fleet(0.05, 40, 0.8, 1)["growth"] == pytest.approx(0.0040015, rel=1e-4)


def test_the_minimum_stock_of_the_example_is_one():
    valve, busy = planning.minimum_stock([2, 50], 5, 200, 0.8)["parts"]
    mean = 2 * 5 / 365
    assert valve["spares"] == 1
    assert valve["availability"] == pytest.approx(((1 + mean) * math.exp(-mean)) ** 200)
    assert busy["spares"] == poisson.ppf(0.8 ** (1 / 200), 50 * 5 / 365)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: planning.ageing_fleet(1.5, 40, 0.8, 3), "0.005 to 1"),
        (lambda: planning.compare_stores([1, 2, 3], [0.9, 0.8], 1, 1), "one for each company"),
        (lambda: planning.compare_stores([1000], [0.9], 1e6, 1e6), "1,000,000"),
        (lambda: planning.yearly_norm(1000, 60), "0.6 for 60%"),
    ],
)
def test_input_outside_a_rule_is_refused(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()

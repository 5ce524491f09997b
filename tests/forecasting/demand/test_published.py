import csv
from pathlib import Path

import pytest

from .reference import weibull_demand

with Path(__file__).with_name("sufficiency_cases.csv").open() as sheet:
    CASES = list(csv.DictReader(sheet))


def case_demand(case):
    ages = [float(age) for age in case["ages"].split()] or [0] * int(case["positions"])
    return weibull_demand(float(case["beta"]), float(case["eta"]), float(case["duration"]), ages)


def test_all_47_of_chens_cases_have_their_exact_probability_and_level():
    demands = [(case, case_demand(case)) for case in CASES]
    assert len(demands) == 47
    for case, demand in demands:
        chance = demand.chance_within(int(case["spares"]))
        assert chance == pytest.approx(float(case["exact_probability"]), abs=1e-4), case
        assert demand.stock_level(0.95) == int(case["exact_spares_for_95"]), case


@pytest.mark.parametrize(
    ("beta", "eta", "sets"), [(1.505, 360.95, [2, 6, 13]), (1.787, 322.435, [2, 6, 14])]
)
def test_sets_of_teeth_for_one_four_and_ten_excavators(beta, eta, sets):
    demands = [weibull_demand(beta, eta, 400, [0] * machines) for machines in (1, 4, 10)]
    assert [demand.stock_level(0.9) for demand in demands] == sets


@pytest.mark.parametrize(
    ("beta", "eta", "levels"),
    [
        pytest.param(2.065, 2451, [7, 6, 6, 5, 4], id="hydraulic engine"),
        pytest.param(5.005, 7442, [2, 2, 1, 1, 1], id="pump"),
        pytest.param(6.543, 1622, [7, 7, 7, 6, 6], id="brake pads"),
    ],
)
def test_levels_for_ten_thousand_hours_of_the_mining_parts(beta, eta, levels):
    demand = weibull_demand(beta, eta, 10_000)
    assert [demand.stock_level(level) for level in (0.99, 0.95, 0.9, 0.75, 0.5)] == levels

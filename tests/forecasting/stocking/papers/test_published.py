"""The examples of Tomuş, Kovacs, Nan and Chen; docs/papers.md sets them beside the printed ones."""

import csv
import math
from pathlib import Path

import pytest

from forecasting.stocking.papers import Mission, WeibullLife, answer
from forecasting.stocking.papers.graphs import curves_by_fleet, curves_by_shape

LEVELS = (0.99, 0.95, 0.9, 0.75, 0.5)
ENGINE, PUMP, PADS = WeibullLife(2.065, 2451), WeibullLife(5.005, 7442), WeibullLife(6.543, 1622)
with (Path(__file__).parents[2] / "demand" / "sufficiency_cases.csv").open() as file:
    CHEN = list(csv.DictReader(file))


def at_each_level(life, method, key):
    mission = Mission(life, 10_000)
    return [answer(mission, method, level)[key] for level in LEVELS]


@pytest.mark.parametrize(
    ("life", "method", "values"),
    [
        (ENGINE, "renewal", [6.771, 6.028, 5.632, 4.970, 4.235]),
        (PUMP, "renewal", [1.634, 1.445, 1.344, 1.176, 0.990]),
        (PADS, "renewal", [7.200, 6.887, 6.720, 6.441, 6.130]),
        (ENGINE, "normal", [7.934, 6.781, 6.231, 5.402, 4.606]),
        (PUMP, "normal", [2.265, 1.995, 1.864, 1.662, 1.463]),
        (PADS, "normal", [7.775, 7.415, 7.231, 6.932, 6.614]),
        (ENGINE, "exact", [7, 6, 6, 5, 4]),
        (PUMP, "exact", [2, 2, 1, 1, 1]),
        (PADS, "exact", [7, 7, 7, 6, 6]),
    ],
)
def test_the_three_parts_of_tomus_and_kovacs(life, method, values):
    assert at_each_level(life, method, "value") == pytest.approx(values, abs=5e-4)


def test_the_mean_lives_are_those_printed():
    assert [life.mean for life in (ENGINE, PUMP, PADS)] == pytest.approx([2171, 6834, 1512], abs=1)


def test_the_normal_formula_counts_the_part_first_fitted():
    assert at_each_level(ENGINE, "normal", "spares") == [7, 6, 6, 5, 4]


def test_the_renewal_formula_is_rounded_up():
    assert at_each_level(ENGINE, "renewal", "spares") == [7, 7, 6, 5, 5]


def test_a_formula_that_falls_short_is_shown_to():
    found = answer(Mission(PUMP, 10_000), "normal", 0.95)
    assert found["spares"] == 1
    assert 0.9 < found["probability"] < 0.95 < found["claimed_probability"]


@pytest.mark.parametrize(
    ("life", "sets"),
    [(WeibullLife(1.505, 360.95), [2, 6, 13]), (WeibullLife(1.787, 322.435), [2, 6, 14])],
)
def test_nans_sets_of_teeth_for_one_four_and_ten_excavators(life, sets):
    fleets = (1, 4, 10)
    assert [answer(Mission(life, 400, [0] * n), "exact", 0.9)["spares"] for n in fleets] == sets
    halfway = [curve["points"][49] for curve in curves_by_fleet(life, 800, fleets, [0.9], "exact")]
    assert [(point["time"], point["spares"]) for point in halfway] == [(400, n) for n in sets]


def test_the_graph_by_shape_gives_the_engines_figures():
    curves = curves_by_shape([2.065], 10_000 / 2171.15, LEVELS, "normal")
    ends = [curve["points"][-1] for curve in curves]
    values = [7.934, 6.781, 6.231, 5.402, 4.606]
    assert [point["value"] for point in ends] == pytest.approx(values, abs=5e-4)
    assert [point["exact_spares"] for point in ends] == [7, 6, 6, 5, 4]


@pytest.mark.parametrize("case", CHEN, ids=lambda case: f"{case['source']} {case['spares']}")
def test_chens_cases_exactly_and_by_simulation(case):
    ages = [float(age) for age in case["ages"].split()] or [0] * int(case["positions"])
    life = WeibullLife(float(case["beta"]), float(case["eta"]))
    mission, exact = Mission(life, float(case["duration"]), ages), float(case["exact_probability"])
    found = answer(mission, "simulation", spares=int(case["spares"]), runs=20_000)
    error = math.sqrt(exact * (1 - exact) / 20_000)
    assert found["probability"] == pytest.approx(exact, abs=1e-4)
    assert found["claimed_probability"] == pytest.approx(exact, abs=4 * error)
    assert found["standard_error"] == pytest.approx(error, rel=0.15)
    assert answer(mission)["spares"] == int(case["exact_spares_for_95"])


@pytest.mark.parametrize("method", ["exact", "poisson"])
def test_the_right_levels_of_chens_table_4(method):
    missions = [Mission(WeibullLife(1, 1000), 2000, [0] * n) for n in (1, 2, 4, 6, 7, 10, 16, 25)]
    assert [answer(each, method)["spares"] for each in missions] == [5, 8, 13, 18, 20, 28, 42, 62]

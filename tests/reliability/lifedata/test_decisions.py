"""Comparing groups, and the cheapest preventive age."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from reliability.lifedata import Weibull, cheapest_age, compare_groups
from reliability.lifedata.comparison import holm


def groups(seed, size, scales, shapes=2.0):
    random = np.random.default_rng(seed)
    group = np.arange(size * len(scales)) % len(scales)
    shape = np.broadcast_to(shapes, len(scales))[group]
    life, end = np.array(scales)[group] * random.weibull(shape), random.uniform(0, 400, len(group))
    return group, np.minimum(life, end), life <= end


def test_the_ratio_and_its_bounds_match_a_direct_weibull_regression():
    group, time, failed = groups(1, 40, [100, 160])
    entry = time * (np.arange(80) % 3 == 0) / 2

    def best(log_ratio=None):
        def depth(p):
            scale = np.exp(p[1] + group * (p[2] if log_ratio is None else log_ratio))
            law = stats.weibull_min(np.exp(p[0]), scale=scale)
            return np.sum(law.logsf(entry) - np.where(failed, law.logpdf(time), law.logsf(time)))

        return optimize.minimize(depth, [0.7, 4.6, 0.4])

    found, free, count = compare_groups(group, time, failed, entry), best(), failed.sum()
    ratio = found.ratios[1]
    assert (found.beta, ratio.value) == pytest.approx(np.exp(free.x[[0, 2]]), rel=1e-4)
    drop = count / 2 * np.log1p(stats.t.ppf(0.975, count - 2) ** 2 / (count - 2))
    for bound in (ratio.lower, ratio.upper):
        assert best(np.log(bound)).fun - free.fun == pytest.approx(drop, abs=0.005)


def test_small_groups_that_are_alike_seldom_seem_to_differ():
    found = [compare_groups(*groups(seed, 8, [100, 100])) for seed in range(200)]
    assert 0.02 <= np.mean([each.probability < 0.05 for each in found]) <= 0.09
    for each in found:
        ratio = each.ratios[1 - each.reference]
        assert (ratio.lower <= 1 <= ratio.upper) == (each.probability >= 0.05)


def test_a_real_difference_is_found_with_its_size():
    found = compare_groups(*groups(2, 300, [70, 140, 105]))
    assert found.probability < 1e-6
    assert (found.reference, found.shapes_differ) == (0, False)
    assert [ratio.value for ratio in found.ratios] == pytest.approx([1, 2, 1.5], rel=0.1)


def test_different_shapes_are_pointed_out():
    assert compare_groups(*groups(3, 60, [100, 100], [1, 4])).shapes_differ


def test_a_group_with_no_failure_has_only_a_lower_bound():
    ratio = compare_groups(*groups(4, 30, [100, 1e9])).ratios[1]
    assert ratio.value == ratio.upper == math.inf
    assert 1 < ratio.lower < 100


@pytest.mark.parametrize("time", [[5, 5, 5, 5], [5, 9, 5, 9]])
def test_groups_with_no_scatter_are_not_compared(time):
    assert compare_groups([0, 1, 0, 1], time, [1, 1, 1, 1]) is None


def test_holms_adjustment_keeps_each_chance_in_its_place():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])


def test_the_cheapest_age_matches_the_reference_value():
    best = cheapest_age(Weibull(2.5, 1000), planned_cost=1, failure_cost=5)
    assert best.age == pytest.approx(493.047, abs=5e-4)
    assert best.cost_rate == pytest.approx(0.00346204, abs=5e-9)
    assert best.run_to_failure_rate == pytest.approx(5 / (1000 * math.gamma(1.4)))


@pytest.mark.parametrize(
    ("beta", "failure_cost"), [(0.7, 50), (1, 50), (1.001, 2), (3, 1), (3, 0.5)]
)
def test_without_wear_or_a_dearer_failure_the_part_runs_to_failure(beta, failure_cost):
    best = cheapest_age(Weibull(beta, 1000), 1, failure_cost)
    assert (best.age, best.saving) == (None, 0)

from itertools import permutations

import numpy as np
import pytest

from reliability.lifedata import find_trend

TIMES = np.array([5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478])


def trend(*items):
    """Each item is its breakdown times and the end of its watch."""
    rows = [
        (item, start, stop, stop in times)
        for item, (times, end) in enumerate(items)
        for start, stop in zip([0, *times], [*times, end], strict=True)
    ]
    return find_trend(*np.array(rows, dtype=float).T)


def test_one_item_gives_the_closed_forms_of_laplace_and_crow():
    found = trend((TIMES, 1500))
    assert found.laplace.value == pytest.approx((TIMES.mean() - 750) / (1500 / np.sqrt(120)))
    beta = 10 / np.log(1500 / TIMES).sum()
    assert found.crow_amsaa.beta == pytest.approx(beta)
    assert found.crow_amsaa.eta == pytest.approx(1500 / 10 ** (1 / beta))


def test_a_breakdown_that_ends_the_watch_is_not_counted_by_laplace():
    expected = (TIMES[:-1].mean() - 739) / (1478 / np.sqrt(108))
    assert trend((TIMES, 1478)).laplace.value == pytest.approx(expected)


def test_each_item_is_held_against_its_own_watch():
    found = trend(([10, 80], 100), ([300, 350, 390], 400))
    offsets, variance = (-40 + 30) + (100 + 150 + 190), (2 * 100**2 + 3 * 400**2) / 12
    assert found.laplace.value == pytest.approx(offsets / np.sqrt(variance))


def test_the_order_score_has_mean_0_and_variance_1_over_all_orders():
    scores = [trend((np.cumsum(p), 200)).order.value for p in permutations([3, 9, 20, 44, 71])]
    assert (np.mean(scores), np.var(scores)) == pytest.approx((0, 1))


@pytest.mark.parametrize(("power", "verdict"), [(0.5, "worsening"), (2, "improving"), (1, "none")])
def test_the_verdict_follows_the_drift_of_the_intervals(power, verdict):
    times = np.cumsum(np.random.default_rng(5).exponential(size=(100, 80)), axis=1) ** power
    assert np.mean([trend((each[:-1], each[-1])).verdict == verdict for each in times]) >= 0.85


def test_parts_that_wear_out_from_new_have_a_rising_rate_but_alike_intervals():
    times = np.cumsum(np.random.default_rng(6).weibull(5, (100, 8)), axis=1)
    assert trend(*((each[each < 3], 3) for each in times)).verdict == "rising rate"


def test_a_long_silence_after_the_last_breakdown_counts():
    assert trend(([10, 20, 30, 40, 50], 1000)).verdict == "falling rate"


def test_three_breakdowns_are_too_few():
    assert trend(([1, 2, 3], 9)) is None

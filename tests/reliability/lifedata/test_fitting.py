import json
import math
from dataclasses import asdict

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from reliability.lifedata import Weibull, fit_weibull

from .reference import Z, direct_fit, listed, log_likelihood, simulated

pytestmark = pytest.mark.filterwarnings("error")
PAIR_ROOT = 2.399357280515468  # x tanh(x/2) = 2; two failures give β = x / ln(t₂/t₁)


def test_one_failure_among_older_parts_is_fitted_as_thin_evidence():
    fit = fit_weibull(**listed([500], [300, 800, 900, 1200]))
    assert (fit.beta, fit.eta) == pytest.approx((1.70830, 2017.81), rel=5e-6)
    assert (fit.failures, fit.suspensions, fit.longest, fit.reason) == (1, 4, 1200, "")
    assert fit.thin_evidence
    assert "thin evidence" in fit.notes[0]
    assert fit.pattern == "unclear"
    assert fit.life == Weibull(fit.beta, fit.eta)


def test_a_suspension_before_the_first_failure_is_used():
    fit = fit_weibull(**listed([150, 340, 560], [20, 700]))
    assert (fit.beta, fit.eta) == pytest.approx((1.69160, 559.979), rel=5e-6)
    assert fit.mean_life == pytest.approx(559.979 * math.gamma(1 + 1 / 1.6916), rel=1e-5)


@pytest.mark.parametrize(
    ("lives", "words"),
    [
        (listed(), "no lives"),
        (listed([], [10, 20]), "no failure"),
        (listed([0, 0], [20]), "at fitting"),
        (listed([1000], [300, 500, 800]), "same age"),
        (listed([7, 7, 7]), "same age"),
        (listed([0.3, 0.1 + 0.2]), "same age"),
        ({**listed([5], [9]), "entry": [0, 9]}, "same age"),
        ({**listed([11, 12], [1000, 1000]), "entry": [10] * 4}, "youngest"),
        ({**listed([1e-200], [1e200]), "count": [1, 1e6]}, "too far"),
        ({**listed([1, 2]), "last_good": [0, 0]}, "first inspection"),
        ({**listed([5, 6], [2]), "last_good": [3, 4, None]}, "same age"),
        ({**listed([1, 2], [1, 2]), "last_good": [0] * 4, "count": [5, 1, 5, 9]}, "youngest"),
    ],
)
def test_lives_with_no_maximum_get_a_reason_and_no_numbers(lives, words):
    fit = fit_weibull(**lives)
    assert words in fit.reason
    assert fit.pattern == ""
    numbers = fit.beta, fit.eta, fit.beta_bounds, fit.eta_bounds, fit.covariance, fit.mean_life
    assert {*numbers, fit.life} == {None}


def test_late_entry_has_a_fit_once_the_failure_passes_the_mean_log_age_at_risk():
    # Lives over log ages 0 to x and 0 to 2 balance at x = (x² + 4)/(2x + 4), so x = 2√2 − 2.
    def fit(log_age):
        return fit_weibull(np.exp([log_age, 2]), [1, 0], [1, 1])

    assert fit(2 * 2**0.5 - 2.001).beta is None
    assert 0 < fit(2 * 2**0.5 - 1.98).beta < 0.1


def test_early_failures_are_named_and_no_absurd_mean_life_is_stated():
    fit = fit_weibull(**listed([1, 2, 4, 9, 20, 55], [2000] * 1500))
    assert (fit.pattern, fit.mean_life, fit.thin_evidence) == ("early failures", None, False)
    assert "early failures" in fit.notes[0]
    assert "No mean life" in fit.notes[1]


@pytest.mark.parametrize(
    ("beta", "size", "pattern"),
    [(3, 60, "wears out"), (0.5, 60, "early failures"), (1, 400, "random failures")],
)
def test_a_pattern_is_claimed_when_the_bounds_support_it(beta, size, pattern):
    assert fit_weibull(**simulated(1, beta, size)).pattern == pattern


def test_a_part_that_fails_as_it_is_fitted_is_counted_but_left_out_of_the_fit():
    fit = fit_weibull([150, 340, 560, 20, 700, 0, 900], [1, 1, 1, 0, 0, 1, 1], [0] * 6 + [900])
    assert (fit.beta, fit.eta) == pytest.approx((1.69160, 559.979), rel=5e-6)
    assert (fit.failures, fit.failed_at_fitting, fit.longest) == (5, 2, 900)
    assert fit.thin_evidence
    assert "leaves out 2 failures" in fit.notes[-1]


def test_a_fixed_shape_is_kept_and_gives_the_closed_form_scale():
    lives = listed([300, 500], [800, 1000])
    assert fit_weibull(**lives, shape=2.5).beta_bounds == (2.5, 2.5)
    fit = fit_weibull(**lives, shape=2)
    assert (fit.beta, fit.eta) == (2, pytest.approx(994.987, abs=5e-4))
    assert fit.covariance == pytest.approx((0, 0, 1 / 8))


def test_a_fixed_shape_fits_a_lone_failure():
    assert fit_weibull([40], [1], shape=3).eta == pytest.approx(40)


def test_a_fixed_shape_with_inspections_agrees_with_a_direct_search():
    lives = simulated(3, late=True, inspected=True)
    best = minimize_scalar(lambda eta: -log_likelihood(2.5, eta, **lives), bounds=(50, 200))
    fit = fit_weibull(**lives, shape=2.5)
    assert (fit.beta_bounds, fit.eta) == ((2.5, 2.5), pytest.approx(best.x, rel=1e-6))


@pytest.mark.parametrize("beta", [0.05, 0.3, 1, 20, 800])
def test_two_failures_give_the_closed_form_shape_however_extreme(beta):
    assert fit_weibull([3, 3 * math.exp(PAIR_ROOT / beta)], [1, 1]).beta == pytest.approx(
        beta, rel=1e-9
    )


@pytest.mark.parametrize("power", [0.005, 40])
def test_raising_late_entry_ages_to_a_power_divides_the_shape_by_it(power):
    lives = simulated(2, late=True)
    fit = fit_weibull(lives["time"] ** power, lives["event"], lives["entry"] ** power)
    assert fit.beta * power == pytest.approx(direct_fit(lives, (2, 100))[0][0], rel=1e-6)


@pytest.mark.parametrize("inspected", [False, True])
@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("beta", [0.6, 1.5, 4])
def test_the_fit_and_its_bounds_agree_with_a_direct_search(beta, late, inspected):
    lives = simulated(7, beta, late=late, inspected=inspected)
    best, covariance = direct_fit(lives, (beta, 100))
    spread = np.exp(Z * np.outer(np.sqrt(np.diag(covariance)), [-1, 1]))
    fit = fit_weibull(**lives)
    assert (fit.beta, fit.eta) == pytest.approx(best, rel=1e-6)
    assert fit.covariance == pytest.approx(covariance[np.triu_indices(2)], rel=1e-4, abs=1e-7)
    assert fit.beta_bounds == pytest.approx(best[0] * spread[0], rel=1e-5)
    assert fit.eta_bounds == pytest.approx(best[1] * spread[1], rel=1e-5)


@pytest.mark.parametrize("inspected", [False, True])
@pytest.mark.parametrize("unit", [3600, 1 / 8760, 1e250])
def test_the_time_unit_changes_only_the_scale(unit, inspected):
    lives = simulated(4, late=True, inspected=inspected)
    scaled = {name: ages if name == "event" else ages * unit for name, ages in lives.items()}
    fit, other = fit_weibull(**lives), fit_weibull(**scaled)
    assert (other.beta, other.eta / unit) == pytest.approx(
        (fit.beta, fit.eta), rel=1e-6 if inspected else 1e-11
    )


@pytest.mark.parametrize("inspected", [False, True])
def test_a_count_stands_for_repeated_rows(inspected):
    lives = simulated(5, late=True, inspected=inspected)
    count = np.arange(60) % 4
    fit = fit_weibull(**lives, count=count)
    other = fit_weibull(**{name: np.repeat(column, count) for name, column in lives.items()})
    assert (*fit.beta_bounds, *fit.eta_bounds) == pytest.approx(
        (*other.beta_bounds, *other.eta_bounds), rel=1e-6
    )
    assert (fit.failures, fit.suspensions) == (other.failures, other.suspensions)


def test_a_failure_before_the_first_inspection_is_no_earlier_than_its_entry():
    lives = {**listed([30, 50, 80], [90]), "entry": [10, 0, 0, 0]}
    assert fit_weibull(**lives, last_good=[0, 40, 80, 0]) == fit_weibull(
        **lives, last_good=[10, 40, None, None]
    )


def test_awkward_small_samples_give_finite_plain_values_or_a_reason():
    random = np.random.default_rng(0)
    for trial in range(400):
        ages = np.exp(random.integers(-3, 4, (3, 4)) * 10 ** random.uniform(-8, 2))
        entry, last_good, time = np.sort(ages, axis=0)
        fit = fit_weibull(
            time,
            random.integers(0, 2, 4),
            entry * (random.random(4) < 0.7),
            last_good=last_good if trial % 4 == 0 else None,
        )
        json.dumps(asdict(fit), allow_nan=False)
        assert (fit.beta is None) == bool(fit.reason)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"time": [1, -2]}, "time at index 1 is negative"),
        ({"time": [None, 2]}, "time at index 0 is missing"),
        ({"time": [1, math.inf]}, "time at index 1 is infinite"),
        ({"time": [1, "two"]}, "time must be a list of numbers"),
        ({"time": 1}, "time must be a flat list"),
        ({"event": [1, 2]}, "event at index 1 must be 1"),
        ({"event": [1]}, "event has 1 values, but time has 2"),
        ({"entry": [0, 3]}, "entry at index 1 is later than its time"),
        ({"entry": [math.nan, 0]}, "entry at index 0 is missing"),
        ({"count": [1, 1.5]}, "count at index 1 is not a whole number"),
        ({"count": [-1, 1]}, "count at index 0 is negative"),
        ({"count": [1e300, 1]}, "count at index 0 is too large"),
        ({"last_good": [0, 3]}, "last_good at index 1 is later than its time"),
        ({"last_good": [-1, 0]}, "last_good at index 0 is negative"),
        ({"shape": 0}, "shape must lie"),
        ({"shape": math.nan}, "shape must lie"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(change, message):
    with pytest.raises(ValueError, match=message):
        fit_weibull(**listed([1, 2]) | change)

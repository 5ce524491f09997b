import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from reliability.lifedata import Estimate, fit_weibull, life_quantile

from .reference import Z, direct_fit, listed, log_likelihood, simulated

pytestmark = pytest.mark.filterwarnings("error")


def test_reliability_far_outside_the_data_stays_within_0_to_1_and_warns():
    fit = fit_weibull(**listed([30, 45, 60], [50] * 150 + [70] * 150))
    far = fit.reliability_at(600)
    assert 0 <= far.lower <= far.value <= far.upper <= 1
    assert "far outside the data" in far.warning
    assert fit.reliability_at(60).warning == ""
    assert fit.reliability_at(0) == Estimate(1, 1, 1)


def test_reliability_bounds_follow_the_delta_method():
    lives = simulated(1, late=True)
    (beta, eta), covariance = direct_fit(lives, (2, 100))
    log_hazard = beta * math.log(40 / eta)
    gradient = np.array([log_hazard, -beta])
    error = Z * math.sqrt(gradient @ covariance @ gradient)
    found = fit_weibull(**lives).reliability_at(40)
    assert (found.value, found.lower, found.upper) == pytest.approx(
        np.exp(-np.exp(log_hazard + np.array([0, error, -error]))), rel=1e-6
    )


@pytest.mark.parametrize("shape", [None, 300])
def test_the_band_never_rises_with_age_even_with_one_failure(shape):
    fit = fit_weibull(**listed([500], [300, 800, 900, 1200]), shape=shape)
    ages = np.geomspace(1e-6, 1e12, 200)
    lower, upper = fit.reliability_band(ages)
    assert (np.diff([lower, upper]) <= 0).all()
    assert np.clip(fit.life.reliability(ages), lower, upper) == pytest.approx(
        fit.life.reliability(ages)
    )


def test_reliability_needs_a_fit_and_a_real_age():
    with pytest.raises(ValueError, match="no failure"):
        fit_weibull([5], [0]).reliability_at(1)
    with pytest.raises(ValueError, match="negative"):
        fit_weibull([5, 9], [1, 1]).reliability_at(-1)


@pytest.mark.parametrize("inspected", [False, True])
def test_the_likelihood_at_each_quantile_bound_is_down_by_half_of_chi_squared(inspected):
    lives = simulated(2, late=True, inspected=inspected)
    (beta, eta), _ = direct_fit(lives, (2, 100))
    hazard = -math.log(0.9)

    def drop(age):
        held = minimize_scalar(
            lambda shape: -log_likelihood(shape, age / hazard ** (1 / shape), **lives),
            bounds=(1, 3.5),
        )
        return log_likelihood(beta, eta, **lives) + held.fun

    b10 = life_quantile(0.1, **lives)
    assert b10.lower < b10.value < b10.upper
    assert b10.value == pytest.approx(eta * hazard ** (1 / beta), rel=1e-6)
    assert (drop(b10.lower), drop(b10.upper)) == pytest.approx((3.841459 / 2,) * 2, abs=1e-5)


def test_a_quantile_has_no_lower_bound_when_no_young_part_was_seen():
    assert life_quantile(0.1, [60, 80, 100], [1, 1, 0], [50, 50, 50]).lower == 0


def test_a_quantile_has_no_upper_bound_when_the_share_failed_may_never_grow():
    found = life_quantile(0.9, [1, 2, 1, 2], [1, 1, 0, 0], count=[2, 3, 8, 7], last_good=[0] * 4)
    assert found.upper == math.inf
    assert "far outside the data" in found.warning


def test_lives_with_no_fit_have_no_quantile():
    assert life_quantile(0.1, [5, 6], [0, 0]) is None


@pytest.mark.parametrize("share", [0, 1, math.nan])
def test_a_share_outside_0_to_1_is_refused(share):
    with pytest.raises(ValueError, match="share"):
        life_quantile(share, [5, 6], [1, 1])


@pytest.mark.parametrize("seed", [2, 17])
def test_a_distant_quantile_of_late_entrants_keeps_its_bounds(seed):
    random = np.random.default_rng(seed)
    entry = random.uniform(1, 300, 3000)
    life = 2e5 * ((entry / 2e5) ** 0.64 + random.exponential(size=3000)) ** (1 / 0.64)
    time, failed = np.minimum(life, entry + 600), life < entry + 600

    def profile(median):
        shape = np.geomspace(0.01, 2, 1000)[:, None]
        used, before = np.log(2) * (time / median) ** shape, np.log(2) * (entry / median) ** shape
        return (np.log(shape * used[:, failed]).sum(axis=1) - (used - before).sum(axis=1)).max()

    found = life_quantile(0.5, time, failed, entry)
    for bound in (found.lower, found.upper):
        assert 2 * (profile(found.value) - profile(bound)) == pytest.approx(3.841, abs=0.05)

"""Maximum likelihood when some failures are known only to lie between two inspections."""

import math

import numpy as np

from .likelihood import Likelihood, best_log_shape
from .lives import Floats, Lives
from .solution import HIGHEST, LOWEST, Outcome, Solution

STEP = 1e-3  # for central differences in ln β and ln λ


def solve_intervals(lives: Lives, shape: float | None) -> Solution:
    """Fit one set of lives, in which every row has time > entry."""
    working = lives.last_good[lives.last_good > lives.entry]
    if not len(working):
        return Solution.blank(1, Outcome.NEVER_SEEN_WORKING)
    likelihood = Likelihood(lives)
    if shape is not None:
        return _solution(likelihood, shape, fixed=True)
    if working.max() <= lives.time[lives.failed].min():
        return Solution.blank(1, Outcome.ONE_AGE_FITS_ALL)
    log_beta = best_log_shape(likelihood.profile)
    if log_beta > HIGHEST - 1e-3:
        return Solution.blank(1, Outcome.ONE_AGE_FITS_ALL)
    if likelihood.profile(log_beta) < likelihood.profile(LOWEST) + 1e-9:
        return Solution.blank(1, Outcome.NO_SHAPE)
    return _solution(likelihood, math.exp(log_beta), fixed=False)


@np.errstate(all="ignore")  # a lost curvature gives no bounds
def _solution(likelihood: Likelihood, beta: float, *, fixed: bool) -> Solution:
    """The variance of ln η is its variance at this β, plus what it inherits from ln β."""
    steps = np.array([-STEP, 0, STEP])
    shapes = beta * np.exp(steps)
    log_rates = np.array([likelihood.best_log_rate(shape) for shape in shapes])
    log_etas = -log_rates / shapes
    drift = (log_etas[2] - log_etas[0]) / (2 * STEP)
    shape_variance = 0.0 if fixed else _variance(likelihood, shapes, log_rates)
    rate_variance = _variance(likelihood, np.full(3, beta), log_rates[1] + steps)
    scale_variance = drift**2 * shape_variance + rate_variance / shapes[1] ** 2
    return Solution(
        np.array([Outcome.FITTED], np.int8),
        np.array([beta]),
        np.array([log_etas[1] + likelihood.log_unit]),
        np.array([[shape_variance, drift * shape_variance, scale_variance]]),
    )


def _variance(likelihood: Likelihood, shapes: Floats, log_rates: Floats) -> float:
    """One over the curvature through three points a step apart."""
    before, peak, after = map(likelihood.at, shapes, log_rates)
    drop = 2 * peak - before - after
    return STEP**2 / drop if drop > 0 else math.nan

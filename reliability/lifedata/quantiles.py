"""The age by which a share of the parts have failed, with likelihood-ratio bounds."""

import math
from collections.abc import Callable

from numpy.typing import ArrayLike

from .fitting import fit_lives
from .likelihood import Likelihood, best_log_shape, find_zero
from .lives import read_lives
from .results import Estimate
from .solution import LOG_RANGE, Z95
from .verdicts import distance_warning


def life_quantile(
    share: float,
    time: ArrayLike,
    event: ArrayLike,
    entry: ArrayLike | None = None,
    *,
    count: ArrayLike | None = None,
    last_good: ArrayLike | None = None,
) -> Estimate | None:
    """η(−ln(1 − share))^(1/β), so B10 for a share of 0.1; None if the lives have no fit.

    The bounds are the ages at which the best log likelihood with the quantile held there is
    1.96²/2 below the maximum. A bound that does not exist is 0 or infinity.
    """
    if not 0 < share < 1:
        raise ValueError("share must lie between 0 and 1")
    lives = read_lives(time, event, entry, count, last_good)
    fit = fit_lives(lives)
    if fit.beta is None or fit.eta is None:
        return None
    likelihood = Likelihood(lives.in_service())
    log_hazard = math.log(-math.log1p(-share))
    fitted_shape = math.log(fit.beta)
    cutoff = likelihood.profile(fitted_shape) - Z95**2 / 2

    def margin(log_age: float) -> float:
        def height(log_beta: float) -> float:
            beta = math.exp(log_beta)
            return likelihood.at(beta, log_hazard - beta * (log_age - likelihood.log_unit))

        # Far from the data, the best shape is the one that keeps the hazard at the longest age.
        was, now = best - likelihood.log_unit, log_age - likelihood.log_unit
        turn = math.log(was / now) if was * now > 0 else 0
        return height(best_log_shape(height, fitted_shape, fitted_shape + turn)) - cutoff

    best = math.log(fit.eta) + log_hazard / fit.beta
    step = 1 / (fit.beta * math.sqrt(fit.failures))  # about a standard error, at its smallest
    value, lower, upper = map(_age, (best, _edge(margin, best, -step), _edge(margin, best, step)))
    return Estimate(value, lower, upper, distance_warning(value, fit.longest))


def _edge(margin: Callable[[float], float], inside: float, step: float) -> float:
    """Walk outward in growing steps to the log age where `margin` turns negative."""
    while math.copysign(1, step) * inside < LOG_RANGE:
        if margin(inside + step) < 0:
            # With billions of lives, rounding can hide the margin even at the best age.
            return find_zero(margin, inside, inside + step) if margin(inside) > 0 else inside
        inside, step = inside + step, 3 * step
    return math.copysign(math.inf, step)


def _age(log_age: float) -> float:
    return math.exp(log_age) if log_age < LOG_RANGE else math.inf

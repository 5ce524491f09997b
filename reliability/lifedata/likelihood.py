"""The full likelihood of one set of lives, for what has no closed form."""

import math
from collections.abc import Callable

import numpy as np

from .lives import Floats, Lives, log_span
from .solution import HIGHEST, LOWEST


class Stretches:
    """Stretches of age, each passed through by `count` parts."""

    def __init__(self, start: Floats, end: Floats, count: Floats, log_unit: float) -> None:
        real = end > start
        self.count = count[real]
        self.log_end = np.log(end[real]) - log_unit
        self.span = log_span(start[real], end[real])

    def log_growth(self, beta: float | Floats) -> Floats:
        """ln(end^β − start^β)."""
        return beta * self.log_end + np.log(-np.expm1(-beta * self.span))


class Likelihood:
    """The log likelihood, up to a constant, of H(t) = λ t^β with t in units of the longest age.

    Every part adds H(entry) − H(last_good). An exact failure also adds ln λβt^β, and a failure
    found later adds ln(1 − exp(H(last_good) − H(time))).
    """

    def __init__(self, lives: Lives) -> None:
        self.log_unit = math.log(lives.time.max())
        self.survived = Stretches(lives.entry, lives.last_good, lives.count, self.log_unit)
        self.failed_in = Stretches(lives.last_good, lives.time, lives.count, self.log_unit)
        exact = lives.failed & (lives.last_good == lives.time)
        self.exact = float(lives.count[exact].sum())
        self.log_ages = float(lives.count[exact] @ (np.log(lives.time[exact]) - self.log_unit))

    def at(self, beta: float, log_rate: float) -> float:
        log_hazard = log_rate + self.failed_in.log_growth(beta)
        # Below e^−40, ln(1 − e^−H) is ln H to the last digit.
        found = np.log(-np.expm1(-_hazard(log_hazard))) + np.minimum(log_hazard + 40, 0)
        exact = self.exact * (log_rate + math.log(beta)) + beta * self.log_ages
        # Hopeless parameters get a finite penalty that still slopes toward better ones.
        log_expected = log_rate + self._log_exposure(beta)
        expected = math.exp(min(log_expected, 100)) * max(log_expected - 99, 1)
        return float(exact + self.failed_in.count @ found - expected)

    def best_log_rate(self, beta: float) -> float:
        """The ln λ at which the slope in ln λ, which only falls, is zero."""
        log_exposure, log_growth = self._log_exposure(beta), self.failed_in.log_growth(beta)

        def slope(log_rate: float) -> float:
            hazard = _hazard(log_rate + log_growth)
            found = self.failed_in.count @ (hazard / np.expm1(hazard))
            return float(self.exact + found - math.exp(log_rate + log_exposure))

        if_exact = math.log(self.exact + self.failed_in.count.sum()) - log_exposure
        return find_zero(slope, -log_growth.max(initial=-if_exact) - 1, if_exact + 1)

    def profile(self, log_beta: float) -> float:
        beta = math.exp(log_beta)
        return self.at(beta, self.best_log_rate(beta))

    def _log_exposure(self, beta: float) -> float:
        terms = self.survived.log_growth(beta)
        top = terms.max()
        return float(top + np.log(self.survived.count @ np.exp(np.maximum(terms - top, -700))))


def best_log_shape(height: Callable[[float], float], *guesses: float) -> float:
    """The ln β where `height` peaks. A scan comes first, since late entry can add a second peak.

    The higher peak may be the narrower, so both are climbed, and the scan is finer near `guesses`.
    """
    from scipy.optimize import minimize_scalar  # slow to import, and most fits never need it

    finer = np.clip(np.add.outer(guesses, np.linspace(-0.5, 0.5, 5)), LOWEST, HIGHEST)
    grid = np.union1d(np.linspace(LOWEST, HIGHEST, 22), finer)
    heights = np.r_[-np.inf, [height(point) for point in grid], -np.inf]
    peaks = np.flatnonzero((heights[1:-1] > heights[:-2]) & (heights[1:-1] >= heights[2:]))
    climbed = []
    for peak in peaks[np.argsort(-heights[peaks + 1], kind="stable")[:2]]:
        around = grid[max(peak - 1, 0)], grid[min(peak + 1, len(grid) - 1)]
        climbed.append(
            minimize_scalar(lambda x: -height(x), bounds=around, options={"xatol": 1e-9})
        )
    return float(min(climbed, key=lambda found: found.fun).x) if climbed else LOWEST


def find_zero(function: Callable[[float], float], start: float, end: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(function, start, end, maxiter=500))


def _hazard(log_hazard: Floats) -> Floats:
    return np.exp(np.clip(log_hazard, -40, 6))

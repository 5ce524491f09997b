"""The fits of many groups, kept as arrays until one is asked for."""

import math
from collections.abc import Iterator

import numpy as np

from . import verdicts
from .lives import Floats, Integers, Lives
from .results import WeibullFit
from .solution import LOG_RANGE, REASONS, Z95, Outcome, Solution


class Tally:
    """What each run of `sizes` rows holds, whether or not it can be fitted."""

    def __init__(self, lives: Lives, sizes: Integers) -> None:
        filled = sizes > 0
        starts = (np.cumsum(sizes) - sizes)[filled]

        def reduce(operation: np.ufunc, values: Floats) -> Floats:
            result = np.zeros(len(sizes))
            result[filled] = operation.reduceat(values, starts)
            return result

        failed = lives.count * lives.failed
        ran = lives.time > lives.entry
        self.failures = reduce(np.add, failed)
        self.suspensions = reduce(np.add, lives.count) - self.failures
        self.failed_in_service = reduce(np.add, failed * ran)
        self.youngest = reduce(np.minimum, np.where(ran, lives.entry, np.inf))
        self.longest = reduce(np.maximum, lives.time)


class WeibullFits:
    """A sequence of `WeibullFit`. The arrays have a row for each group, and NaN for None."""

    def __init__(self, tally: Tally, solution: Solution, *, fixed_shape: bool = False) -> None:
        self._tally, self._fixed_shape = tally, fixed_shape
        solved = solution.outcome == Outcome.FITTED
        fitted = solved & (np.abs(solution.log_eta) < LOG_RANGE)
        self._outcome = np.where(solved & ~fitted, Outcome.OUT_OF_RANGE, solution.outcome)
        self.beta = np.where(fitted, solution.beta, np.nan)
        self.eta = np.exp(np.where(fitted, solution.log_eta, np.nan))
        covariance = solution.covariance
        curved = (
            fitted & np.isfinite(covariance).all(axis=1) & (covariance[:, ::2] >= 0).all(axis=1)
        )
        self.covariance = np.where(curved[:, None], covariance, np.nan)
        self.beta_bounds = _bounds(self.beta, self.covariance[:, 0])
        self.eta_bounds = _bounds(self.eta, self.covariance[:, 2])

    def __len__(self) -> int:
        return len(self.beta)

    def __iter__(self) -> Iterator[WeibullFit]:
        return (self[group] for group in range(len(self)))

    def __getitem__(self, group: int) -> WeibullFit:
        tally = self._tally
        reason = REASONS[self._outcome[group].item()]
        beta, eta = float(self.beta[group]), float(self.eta[group])
        beta_bounds = _pair(self.beta_bounds[group])
        shape_variance, cross, scale_variance = self.covariance[group].tolist()
        failures, used = int(tally.failures[group]), int(tally.failed_in_service[group])
        longest = float(tally.longest[group])
        pattern, mean_life, notes = "", None, list(verdicts.left_out_notes(failures - used))
        if not reason:
            pattern = verdicts.failure_pattern(beta_bounds)
            mean_life = verdicts.credible_mean(beta, eta, float(tally.youngest[group]), longest)
            notes[:0] = verdicts.fit_notes(used, pattern, mean_life, self._fixed_shape)
        return WeibullFit(
            beta=None if reason else beta,
            eta=None if reason else eta,
            beta_bounds=beta_bounds,
            eta_bounds=_pair(self.eta_bounds[group]),
            covariance=None if math.isnan(cross) else (shape_variance, cross, scale_variance),
            failures=failures,
            suspensions=int(tally.suspensions[group]),
            failed_at_fitting=failures - used,
            longest=longest,
            reason=reason,
            notes=tuple(notes),
            thin_evidence=used < verdicts.ENOUGH_FAILURES,
            pattern=pattern,
            mean_life=mean_life,
        )


@np.errstate(over="ignore", under="ignore")
def _bounds(value: Floats, log_variance: Floats) -> Floats:
    factor = np.exp(Z95 * np.sqrt(log_variance))
    lower, upper = value / factor, value * factor
    usable = (lower > 0) & np.isfinite(upper)
    return np.where(usable[:, None], np.column_stack([lower, upper]), np.nan)


def _pair(bounds: Floats) -> tuple[float, float] | None:
    lower, upper = bounds.tolist()
    return None if math.isnan(lower) else (lower, upper)

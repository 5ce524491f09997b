"""Fit R(t) = exp(−(t/η)^β) by maximum likelihood."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .batch import Tally, WeibullFits
from .intervals import solve_intervals
from .lives import Integers, Lives, read_column, read_lives, refuse
from .newton import solve_exact
from .results import WeibullFit
from .solution import HIGHEST, LOWEST, Outcome, Solution


def fit_weibull(
    time: ArrayLike,
    event: ArrayLike,
    entry: ArrayLike | None = None,
    *,
    count: ArrayLike | None = None,
    last_good: ArrayLike | None = None,
    shape: float | None = None,
) -> WeibullFit:
    """Fit lives that ended at age `time`, in failure (`event` 1) or not (0).

    `entry` is the age when observation began, and `count` the number of such lives. A failure
    lies between `last_good` and `time`, or exactly at `time` where `last_good` is NaN.
    `shape` fixes β. Bad input raises ValueError; lives with no fit give a `reason`.
    """
    if shape is not None and not (shape > 0 and LOWEST <= math.log(shape) <= HIGHEST):
        raise ValueError("shape must lie between 0.001 and 1,000,000")
    lives = read_lives(time, event, entry, count, last_good)
    return fit_lives(lives, None if shape is None else float(shape))


def fit_groups(
    group: ArrayLike,
    time: ArrayLike,
    event: ArrayLike,
    entry: ArrayLike | None = None,
    *,
    groups: int,
) -> WeibullFits:
    """Fit each of the groups 0 … `groups` − 1 as `fit_weibull` would, all at once."""
    if groups < 0:
        raise ValueError("groups is negative")
    lives = read_lives(time, event, entry)
    labels = read_column("group", group, len(lives.time))
    known = (labels >= 0) & (labels < groups) & (labels == np.floor(labels))
    refuse("group", ~known, f"is not a whole number from 0 to {groups - 1}")
    if (labels[1:] < labels[:-1]).any():
        # Narrow integers get numpy's radix sort, which is several times faster.
        lives = lives.take(np.argsort(labels.astype(np.min_scalar_type(groups)), kind="stable"))
    return _fit_runs(lives, np.bincount(labels.astype(np.intp), minlength=groups), None)


def fit_lives(lives: Lives, shape: float | None = None) -> WeibullFit:
    sizes = np.array([len(lives.time)])
    if (lives.last_good == lives.time).all():
        return _fit_runs(lives, sizes, shape)[0]
    solution = solve_intervals(lives.in_service(), shape)
    return WeibullFits(Tally(lives, sizes), solution, fixed_shape=shape is not None)[0]


def _fit_runs(lives: Lives, sizes: Integers, shape: float | None) -> WeibullFits:
    """Fit each run of `sizes` rows, sending only those with a failure in service to the solver."""
    tally = Tally(lives, sizes)
    solution = Solution.blank(len(sizes), Outcome.NO_LIVES)
    solution.outcome[sizes > 0] = Outcome.NO_FAILURE
    solution.outcome[tally.failures > 0] = Outcome.ONLY_AT_FITTING
    usable = tally.failed_in_service > 0
    rows = np.repeat(usable, sizes) & (lives.time > lives.entry)
    if not rows.all():
        group = np.repeat(np.arange(len(sizes)), sizes)
        lives, sizes = lives.take(rows), np.bincount(group[rows], minlength=len(sizes))
    found = solve_exact(lives, sizes[usable], shape)
    solution.outcome[usable], solution.covariance[usable] = found.outcome, found.covariance
    solution.beta[usable], solution.log_eta[usable] = found.beta, found.log_eta
    return WeibullFits(tally, solution, fixed_shape=shape is not None)

"""The rules that stores commonly use, which look at past use alone, and the score of any rule."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import nbdtrik, ndtri

SMOOTHING = 0.1
YEAR = 365
MOST_PERIODS = 500  # Smoothing has long forgotten anything older.
_ROUNDING = 1e-9


def average_use_level(
    days_ago: NDArray[np.float64], units: NDArray[np.int64], watched_days: float, days: float
) -> int:
    """The last year's use a day, times the days, rounded up."""
    span = min(watched_days, YEAR)
    return math.ceil(units[days_ago <= span].sum() / span * days - _ROUNDING) if span > 0 else 0


def croston_level(
    days_ago: NDArray[np.float64],
    units: NDArray[np.int64],
    watched_days: float,
    days: float,
    service_level: float,
) -> int:
    """Croston's forecast with Syntetos and Boylan's correction, plus z smoothed errors.

    Past use is counted in periods as long as the one to cover.
    """
    periods = min(max(int(watched_days // days), 1), MOST_PERIODS)
    period = (days_ago // days).astype(np.int64)
    use = np.bincount(period[period < periods], units[period < periods], periods)[::-1]
    if not use.any():
        return 0
    size, interval = use[use > 0].mean(), periods / np.count_nonzero(use)
    # One period has no variance to start from, so it takes that of a Poisson count.
    squared_error, waited = use.var() if periods > 1 else use[0], 0
    correction = 1 - SMOOTHING / 2
    for used in use:
        squared_error += SMOOTHING * ((used - correction * size / interval) ** 2 - squared_error)
        waited += 1
        if used:
            size += SMOOTHING * (used - size)
            interval += SMOOTHING * (waited - interval)
            waited = 0
    level = correction * size / interval + ndtri(service_level) * math.sqrt(squared_error)
    return max(math.ceil(float(level) - _ROUNDING), 0)


def totals_level(units: NDArray[np.int64], windows_watched: float, service_level: float) -> int:
    """A planner who ignores ages: after k uses in t days, those in h days are negative binomial,
    with size k + ½ and p = t / (t + h). Sets that always go together count as one use.
    """
    if not windows_watched:
        return 0
    lot = int(np.gcd.reduce(units)) or 1
    size, chance = units.sum() / lot + 0.5, windows_watched / (windows_watched + 1)
    return lot * max(math.ceil(float(nbdtrik(service_level, size, chance)) - _ROUNDING), 0)


def pinball_loss(level: ArrayLike, actual: ArrayLike, service_level: ArrayLike) -> float:
    """The mean charge, at γ for each unit short and 1 − γ for each unit over."""
    short, share = np.subtract(actual, level), np.asarray(service_level)
    return float(np.mean(np.maximum(share * short, (share - 1) * short)))

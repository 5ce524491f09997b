"""The textbook's levels: Croston's forecast, a negative binomial, one service level for all."""

import numpy as np

from forecasting.demand.arrays import Floats, Integers
from forecasting.stocking.baselines import SMOOTHING


def monthly_moments(use: Floats) -> tuple[float, float]:
    """Croston's forecast with Syntetos and Boylan's correction, and the history's variance."""
    if not (used := np.flatnonzero(use)).size:
        return 0.0, 0.0
    size, interval = use[used].mean(), len(use) / len(used)
    for units, waited in zip(use[used], np.diff(used, prepend=-1), strict=True):
        size += SMOOTHING * (units - size)
        interval += SMOOTHING * (waited - interval)
    variance = use.var(ddof=1) if len(use) > 1 else 0.0
    return float((1 - SMOOTHING / 2) * size / interval), float(variance)


def textbook_maxima(means: Floats, variances: Floats, service_level: float) -> Integers:
    """The quantile of each demand, which scatters at least as a Poisson count does."""
    from scipy.stats import nbinom  # Slow to load, and most commands never need it.

    maxima, is_used = np.zeros(len(means), np.int64), means > 0
    mean = means[is_used]
    variance = np.maximum(variances[is_used], 1.001 * mean)
    maxima[is_used] = nbinom.ppf(service_level, mean**2 / (variance - mean), mean / variance)
    return maxima

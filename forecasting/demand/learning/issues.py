"""Demand for a part with no tracked positions, from the quantities issued."""

from itertools import pairwise

import numpy as np
from scipy.special import xlogy

from ..arrays import Floats, widen
from ..distribution import Demand
from ..limits import LARGEST_DEMAND, MEAN_UNITS
from ..mixture import SiteDemand
from .drift import MONTH, Record, Sizes, follow

# Issues come in lumps, so far larger bursts are usual than among failures.
SIZES = Sizes.of([0, 0.06, 0.15, 0.3], [0, 0.15, 0.3, 0.6, 1.0, 1.6, 2.5], steady=0.25)
_NONE = np.array([1e-9])


class IssueRate:
    """`issued[i]` lots went out in the `days[i]` observed days of month i, oldest first."""

    def __init__(self, issued: Floats, days: Floats, lot: int = 1) -> None:
        self._lot, self._plain_per_day = lot, float(issued.sum() / days.sum())
        # Half an issue keeps a rate of zero from being certain.
        self._per_day = max(float(issued.sum()), 0.5) / float(days.sum())
        (self._drift,) = follow(Record(issued, self._per_day * days), SIZES, np.ones(len(days)))

    def demand(self, days: Floats, *, plain: bool = False) -> SiteDemand:
        """In the windows between the `days`. The plain answer is Poisson at the mean rate."""
        windows = [
            self._poisson(end - start) if plain else self._chances(end - start, start)
            for start, end in pairwise(days)
        ]
        sets = np.array([widen(row, max(map(len, windows))) for row in windows])
        sources = (0.0, 0.0) if plain else self._variances(float(days[1]))
        return SiteDemand(
            sets[None, :, None], np.array([self._lot]), np.zeros(1, np.int64), mixed_in=sources
        )

    def _poisson(self, days: float) -> Floats:
        return np.asarray(_negative_binomial(np.array([self._plain_per_day * days]), _NONE)[0])

    def _chances(self, days: float, wait: float) -> Floats:
        """A mixture of negative binomials, one for each size of drift and burst."""
        drift = self._drift
        likely = drift.weight > 1e-4
        # Lumps do not shrink with the period, as a burst of failures does.
        variance = drift.variance_over(days, wait) + SIZES.burst * min(max(MONTH / days - 1, 0), 30)
        table = _negative_binomial(self._per_day * days * drift.level[likely], variance[likely])
        return np.asarray(np.average(table, axis=0, weights=drift.weight[likely]))

    def _variances(self, days: float) -> tuple[float, float]:
        demand = Demand(self._chances(days, 0))
        beyond_chance = max(demand.variance - demand.mean, 0)
        thin_data = min(demand.mean**2 * float(self._drift.variance[0]), beyond_chance)
        return thin_data * self._lot**2, (beyond_chance - thin_data) * self._lot**2


def _negative_binomial(mean: Floats, relative_variance: Floats) -> Floats:
    """Poisson counts whose mean is gamma; a row for each mean."""
    MEAN_UNITS.check(float(mean.max()))
    scale = mean * relative_variance
    most = float(np.max(mean + 8 * np.sqrt(mean * (1 + scale)) + 12 * scale)) + 10
    LARGEST_DEMAND.check(most)
    units, shape, scale = np.arange(int(most)), 1 / relative_variance[:, None], scale[:, None]
    log_ways = np.cumsum(np.log(np.where(units, (units - 1 + shape) / np.maximum(units, 1), 1)), 1)
    chances = np.exp(log_ways + xlogy(units, scale) - (units + shape) * np.log1p(scale))
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))

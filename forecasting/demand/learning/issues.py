"""Demand for a part with no tracked positions, from the quantities issued."""

import numpy as np
from scipy.special import gammaln, xlogy

from ..arrays import Floats
from ..limits import LARGEST_DEMAND, MEAN_UNITS
from .drift import MONTH, Record, Sizes, follow

# Issues come in lumps, so far larger bursts are usual than among failures.
SIZES = Sizes.of([0, 0.06, 0.15, 0.3], [0, 0.15, 0.3, 0.6, 1.0, 1.6, 2.5], steady=0.25)


class IssueRate:
    """`issued[i]` went out in `days[i]` observed days of month i; the oldest comes first."""

    def __init__(self, issued: Floats, days: Floats) -> None:
        # Half an issue keeps a rate of zero from being certain.
        self.per_day = max(float(issued.sum()), 0.5) / float(days.sum())
        self.plain_per_day = float(issued.sum() / days.sum())
        self.record = Record(issued, self.per_day * days)
        (self.drift,) = follow(self.record, SIZES, np.ones(len(days)))

    def chances(self, days: float, wait: float = 0) -> Floats:
        """A mixture of negative binomials, one for each size of drift and burst."""
        likely = self.drift.weight > 1e-4
        weight = self.drift.weight[likely]
        variance = self.drift.variance_over(days, wait)
        # Lumps do not shrink with the period, as a burst of failures does.
        variance = variance + SIZES.burst * max(MONTH / days - 1, 0)
        means = self.per_day * days * self.drift.level
        return np.asarray(
            weight @ negative_binomial(means[likely], variance[likely]) / weight.sum()
        )

    def plain_chances(self, days: float) -> Floats:
        return np.asarray(
            negative_binomial(np.array([self.plain_per_day * days]), np.array([1e-7]))[0]
        )


def negative_binomial(mean: Floats, relative_variance: Floats) -> Floats:
    """Poisson counts whose mean is gamma; a row for each mean."""
    MEAN_UNITS.check(float(mean.max()))
    scale = mean * relative_variance
    most = float(np.max(mean + 8 * np.sqrt(mean * (1 + scale)) + 12 * scale)) + 10
    LARGEST_DEMAND.check(most)
    units, shape, scale = np.arange(int(most)), 1 / relative_variance[:, None], scale[:, None]
    log_ways = gammaln(units + shape) - gammaln(shape) - gammaln(units + 1)
    chances = np.exp(log_ways + xlogy(units, scale) - (units + shape) * np.log1p(scale))
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))

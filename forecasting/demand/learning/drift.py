"""How the failure rate has moved in calendar time, beyond what the parts' ages explain.

Each period's failures are Poisson, with the expected number times a level and a burst. The level
wanders; bursts are forgotten at once. Several sizes of each, none included, are weighed by how well
they foretold each period from those before it.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy.special import bdtrc, gammaln

from ..arrays import Floats, Integers
from . import draws

MONTH = 30.0
# In days before the records end, oldest first. Old periods are longer, as they matter less.
EDGES = MONTH * np.r_[np.inf, 120:48:-12, 48:24:-3, 24:-1:-1]
MONTHS_IN_PERIOD = np.minimum(-np.diff(EDGES) / MONTH, 24)
SURGE_CHANCE, SURGE_RATIO = 0.001, 1.5


@dataclass(frozen=True, eq=False)
class Sizes:
    """Pairs of monthly variances, of the level's steps and of the bursts, with prior chances."""

    walk: Floats
    burst: Floats
    prior: Floats

    @classmethod
    def of(cls, walks: list[float], bursts: list[float], steady: float) -> "Sizes":
        """From deviations that start with 0; `steady` is the prior chance that both are 0."""
        walk, burst = (np.ravel(grid) ** 2 for grid in np.meshgrid(walks, bursts))
        prior = np.full(len(walk), (1 - steady) / (len(walk) - 1))
        prior[0] = steady
        return cls(walk, burst, prior)


PART_SIZES = Sizes.of([0, 0.06, 0.15, 0.3, 0.6], [0, 0.2, 0.5, 1.0], steady=0.4)
SITE_SIZES = Sizes(PART_SIZES.walk, PART_SIZES.burst, np.r_[0.95, np.full(19, 0.05 / 19)])


@dataclass(frozen=True, eq=False)
class Record:
    """Failures by period, oldest first, beside those that the fitted ages predict."""

    observed: Floats
    expected: Floats

    def __add__(self, other: "Record") -> "Record":
        return Record(self.observed + other.observed, self.expected + other.expected)


@dataclass(frozen=True, eq=False)
class Drift:
    """For each size: its weight, and the level's mean and relative variance today."""

    sizes: Sizes
    weight: Floats
    level: Floats
    variance: Floats
    _drawn: dict[tuple[int, int], Integers] = field(default_factory=dict, init=False)

    def beyond_steady(self) -> "Drift":
        """Less what the fit already holds: the mean rate, and the doubt about it."""
        variance = np.maximum(self.variance - self.variance[0], 0)
        return Drift(self.sizes, self.weight, self.level / self.level[0], variance)

    def variance_over(self, days: float, wait: float = 0) -> Floats:
        """The relative variance of the mean multiplier over `days`, starting after `wait`."""
        months = days / MONTH
        walk = self.sizes.walk * (wait / MONTH + months / 3 + 0.5)
        return (1 + self.variance + walk) * (1 + self.sizes.burst / max(months, 1)) - 1

    def log_multipliers(self, days: float, wait: float, columns: tuple[int, int]) -> Floats:
        """For each scenario. The columns are those of the draws for the size and for the luck."""
        variance = np.minimum(self.variance_over(days, wait), 4)
        if columns not in self._drawn:
            self._drawn[columns] = draws.choose(self.weight, columns[0])
        size = self._drawn[columns]
        return np.asarray(np.log(self.level)[size] + draws.log_gamma(variance[size], columns[1]))


def follow(record: Record, sizes: Sizes, months: Floats = MONTHS_IN_PERIOD) -> list[Drift]:
    """Filters each row of the record. The level is gamma, with shape `count` and mean `level`."""
    observed, expected = np.atleast_2d(record.observed, record.expected)
    (periods,) = np.maximum.accumulate(expected.any(axis=0)).nonzero()
    observed, expected = observed.T[periods, :, None], expected.T[periods, :, None]
    observed = np.where(expected > 0, observed, 0)
    walks, bursts = np.outer(months[periods], sizes.walk), sizes.burst / months[periods, None]
    count = np.ones((observed.shape[1], len(sizes.prior)))
    level = count.copy()
    counts, means = np.empty((2, len(periods), *count.shape))
    for period in range(len(periods)):
        # A level that nothing has confirmed for long is unknown, but no more than at the start.
        counts[period] = count = np.maximum(count / (1 + count * walks[period]), 0.7)
        means[period] = mean = level * expected[period]
        trust = 1 / (1 + bursts[period] * mean)
        updated = count + trust * observed[period]
        level = level * updated / (count + trust * mean)
        count = updated
    shape = 1 / ((1 + 1 / counts) * (1 + bursts[:, None]) - 1)
    odds = np.maximum(means, 1e-300) / shape
    log_chance = gammaln(shape + observed) - gammaln(shape) + observed * np.log(odds)
    score = (log_chance - (shape + observed) * np.log1p(odds)).sum(axis=0)
    weight = sizes.prior * np.exp(score - score.max(axis=1, keepdims=True))
    weight /= weight.sum(axis=1, keepdims=True)
    return [Drift(sizes, *row) for row in zip(weight, level, 1 / count, strict=True)]


@dataclass(frozen=True)
class Surge:
    days: int
    observed: int
    expected: float


def surge(record: Record) -> Surge | None:
    """The recent span, if any, with clearly more failures than the fit predicts."""
    total, months = record.observed.sum(), np.array([1, 3, 6])
    if not total:
        return None
    observed, expected = (np.cumsum(row[::-1]) for row in (record.observed, record.expected))
    if not expected[-1] > 0:
        return None
    share = np.minimum(expected[months - 1] / expected[-1], 1)
    chance = bdtrc(observed[months - 1] - 1, int(total), share)
    # Against the rate before the span, as the fit has already been drawn toward the surge.
    faster = observed[months - 1] * (1 - share) >= SURGE_RATIO * share * (
        total - observed[months - 1]
    )
    chance = np.where(faster & (observed[months - 1] >= 3), chance, 1)
    span = int(np.argmin(chance))
    if chance[span] > SURGE_CHANCE:
        return None
    last = months[span] - 1
    return Surge(int(months[span] * MONTH), int(observed[last]), float(share[span] * total))

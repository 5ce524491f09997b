"""Whether repairable items break down more, or less, often as they run."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from .fitting import fit_lives
from .lives import Floats, Integers, Lives, read_column, read_lives
from .results import WeibullFit
from .verdicts import SIGNIFICANCE

FEWEST_BREAKDOWNS = 4  # below which Laplace's statistic is not near normal


@dataclass(frozen=True)
class Score:
    """A standard normal score, positive when breakdowns come faster, and its two-sided chance."""

    value: float
    probability: float

    @property
    def significant(self) -> bool:
        return self.probability < SIGNIFICANCE


@dataclass(frozen=True)
class Trend:
    """Laplace and Crow-AMSAA test for a steady rate; `order` tests that intervals are alike.

    Parts that wear out and all began new have a rising rate, though their intervals are alike.
    """

    laplace: Score
    crow_amsaa: WeibullFit  # An item expects (t/η)^β breakdowns by running time t.
    order: Score | None

    @property
    def verdict(self) -> str:
        if self.order and self.order.significant:
            return "worsening" if self.order.value > 0 else "improving"
        lower, upper = self.crow_amsaa.beta_bounds or (0, math.inf)
        if self.laplace.significant:
            return "rising rate" if self.laplace.value > 0 else "falling rate"
        return "rising rate" if lower > 1 else "falling rate" if upper < 1 else "none"


def find_trend(
    item: ArrayLike,
    start: ArrayLike,
    end: ArrayLike,
    event: ArrayLike,
    whole: ArrayLike | None = None,
) -> Trend | None:
    """Each row is a stretch of an item's running time, which a breakdown ended if `event` is 1.

    An item's stretches must follow each other without a gap. `whole` is 0 for a stretch that is
    only the rest of an interval. None with too few breakdowns.
    """
    stretches = read_lives(end, event, start)
    items = np.unique(read_column("item", item, len(stretches.time)), return_inverse=True)[1]
    order = np.lexsort([stretches.time, items])
    order = order[(stretches.time > stretches.entry)[order]]
    wholes = np.ones(len(items)) if whole is None else read_column("whole", whole, len(items))
    stretches, items = stretches.take(order), items[order]
    if stretches.failed.sum() < FEWEST_BREAKDOWNS:
        return None
    complete = stretches.failed & (wholes[order] != 0)
    return Trend(
        _laplace(stretches, items),
        # The power-law process has the likelihood of Weibull lives that enter late.
        fit_lives(stretches),
        _order((stretches.time - stretches.entry)[complete], items[complete]),
    )


def _laplace(stretches: Lives, items: Integers) -> Score:
    """At a steady rate, breakdowns fall evenly over the time that their item was watched.

    A breakdown that ends the watch marks that time, and is not itself counted.
    """
    first, last = np.searchsorted(items, items), np.searchsorted(items, items, side="right") - 1
    start, end = stretches.entry[first], stretches.time[last]
    counted = stretches.failed & (stretches.time < end)
    offsets, spans = (stretches.time - (start + end) / 2)[counted], (end - start)[counted]
    return _score(offsets.sum(), np.sum(spans**2) / 12) or Score(0.0, 1.0)


def _order(lengths: Floats, items: Integers) -> Score | None:
    """Lewis and Robinson's test, with the exact variance over all orders of an item's intervals."""
    count = np.bincount(items)[items]
    place = np.arange(len(items)) - np.searchsorted(items, items)
    excess = lengths - np.bincount(items, lengths)[items] / count
    excess[np.abs(excess) < 1e-9 * lengths] = 0  # Rounding is no trend.
    total = np.sum(excess * ((count - 1) / 2 - place))
    return _score(total, np.sum(excess**2 * count * (count + 1)) / 12)


def _score(total: float, variance: float) -> Score | None:
    if variance <= 0:
        return None
    value = float(total / math.sqrt(variance))
    return Score(value, float(2 * ndtr(-abs(value))))

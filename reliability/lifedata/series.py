"""Nan's statistical series: failure ages in order (S1, S2) or in classes (S3)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .lives import Floats, Lives, read_lives
from .plotting import risk_table

SMALL_SAMPLE = 10
MOST_CLASSES = 60


@dataclass(frozen=True)
class Series:
    """`counts` failures at each of the ascending `values`, and the empirical function there."""

    kind: str
    values: Floats  # for S3, the middles of the classes
    counts: Floats
    empirical: Floats
    edges: Floats  # for S3; a class holds its lower edge and not its upper one

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    @property
    def frequencies(self) -> Floats:
        return self.counts / max(self.size, 1)


def ordered_series(time: ArrayLike, event: ArrayLike, entry: ArrayLike | None = None) -> Series:
    """S1 if no failure age repeats, else S2.

    With i the rank among N lives, the empirical function of S1 is i/(N + 1) up to N = 10 and
    (i − 0.3)/(N + 0.4) above, and that of S2 is i/N. Suspensions make i Johnson's adjusted rank.
    """
    lives = read_lives(time, event, entry).in_service()
    ages, counts, mean_rank = _mean_ranks(lives)
    size = len(lives.time)
    if (counts > 1).any():
        return Series("S2", ages, counts, _cumulative(lives, mean_rank), np.empty(0))
    if size > SMALL_SAMPLE and not lives.entry.any():
        mean_rank = ((size + 1) * mean_rank - 0.3) / (size + 0.4)
    return Series("S1", ages, counts, mean_rank, np.empty(0))


def grouped_series(
    time: ArrayLike,
    event: ArrayLike,
    entry: ArrayLike | None = None,
    *,
    width: float | None = None,
    origin: float | None = None,
) -> Series | None:
    """S3, by default in classes of Sturges' width from the earliest failure; None with no spread.

    The empirical function at a class's middle is the mean of its values at the two edges.
    """
    lives = read_lives(time, event, entry).in_service()
    ages, counts, mean_rank = _mean_ranks(lives)
    if len(ages) < (2 if width is None else 1):
        return None
    width = sturges_width(ages[0], ages[-1], counts.sum()) if width is None else width
    origin = float(ages[0]) if origin is None else origin
    if not (0 < width < math.inf and origin >= 0):
        raise ValueError("The class width must be above 0, and the first class start at 0 or more.")
    if origin > ages[0]:
        raise ValueError(f"The first class starts after the earliest failure, at {ages[0]:,.7g}.")
    if ages[-1] - origin >= MOST_CLASSES * width:
        raise ValueError(f"A width of {width:,.7g} would need over {MOST_CLASSES} classes.")
    # The allowance puts 0.3 in the class that starts at 3 × 0.1.
    place = np.floor((ages - origin) / width + 1e-9).astype(np.intp)
    edges = origin + width * np.arange(place[-1] + 2, dtype=np.float64)
    below = np.r_[0, _cumulative(lives, mean_rank)][np.searchsorted(place, np.arange(len(edges)))]
    in_class = np.bincount(place, counts).astype(np.float64)
    return Series("S3", edges[:-1] + width / 2, in_class, (below[:-1] + below[1:]) / 2, edges)


def sturges_width(shortest: float, longest: float, size: float) -> float:
    return float(longest - shortest) / (1 + 3.322 * math.log10(size))


def _mean_ranks(lives: Lives) -> tuple[Floats, Floats, Floats]:
    """Each failure age, its count, and the last adjusted rank there over N + 1."""
    ages, counts, at_risk = risk_table(lives)
    return ages, counts, -np.expm1(np.cumsum(np.log1p(-counts / (at_risk + 1))))


def _cumulative(lives: Lives, mean_rank: Floats) -> Floats:
    if lives.entry.any():  # There is no one N.
        return mean_rank
    size = len(lives.time)
    return np.round(mean_rank * (size + 1), 6) / size  # so that the last of N ranks gives 1

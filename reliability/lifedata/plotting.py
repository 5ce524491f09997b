"""Where the failures go on a Weibull plot."""

import numpy as np
from numpy.typing import ArrayLike

from .lives import Floats, Lives, read_lives

MAX_POINTS = 100_000  # one row's count must not be able to exhaust memory


def plotting_positions(
    time: ArrayLike,
    event: ArrayLike,
    entry: ArrayLike | None = None,
    *,
    count: ArrayLike | None = None,
) -> tuple[Floats, Floats]:
    """The age and estimated unreliability of each failure in service, ascending.

    With n parts at risk just before each failure, P = 1 − Π n/(n + 1). Among N parts seen from
    new, (N + 1)P is Johnson's adjusted rank, and the position is Benard's median rank
    (rank − 0.3)/(N + 0.4). With late entry there is no one N, and the position is P itself.
    """
    lives = read_lives(time, event, entry, count).in_service()
    ages, tied, at_risk = risk_table(lives)

    # Over j failures at one age the product collapses to 1 − j/(n + 1).
    log_steps = np.log1p(-tied / (at_risk + 1))
    log_earlier = np.cumsum(log_steps) - log_steps
    total = int(tied.sum())
    order = np.linspace(1, total, min(total, MAX_POINTS)).round()
    passed = np.cumsum(tied)
    at = np.searchsorted(passed, order)
    within = order - (passed - tied)[at]
    share = -np.expm1(log_earlier[at] + np.log1p(-within / (at_risk[at] + 1)))

    if not lives.entry.any():
        parts = lives.count.sum()
        share = ((parts + 1) * share - 0.3) / (parts + 0.4)
    return ages[at], np.minimum(share, np.nextafter(1, 0))


def risk_table(lives: Lives) -> tuple[Floats, Floats, Floats]:
    """The distinct failure ages, how many parts failed at each, and how many were at risk."""
    ages, tie = np.unique(lives.time[lives.failed], return_inverse=True)
    tied = np.bincount(tie, lives.count[lives.failed]).astype(np.float64)
    at_risk = _before(ages, lives.entry, lives.count) - _before(ages, lives.time, lives.count)
    return ages, tied, at_risk


def _before(ages: Floats, marks: Floats, count: Floats) -> Floats:
    """How many parts have their mark strictly below each of the ascending `ages`."""
    slots = np.searchsorted(ages, marks, side="right")
    return np.cumsum(np.bincount(slots, count, minlength=len(ages) + 1), dtype=np.float64)[:-1]

"""Whose backorders they are: a store's backlog, shared out among those that it supplies."""

import math

import numpy as np

from forecasting.demand import Demand
from forecasting.demand.arrays import Floats, Integers, trim
from forecasting.demand.distribution import in_units

# A longer distribution is split in lots, which errs towards more scatter.
LONGEST_SPLIT = 4_000


def lot_for(units: int, set_size: int, longest: int) -> int:
    """The fewest whole sets, in units, by which `units` can be counted in `longest` steps."""
    return set_size * max(-(-units // (set_size * longest)), 1)


def in_lots(chances: Floats, lot: int) -> Floats:
    """The distribution in lots. A broken lot is shared between its neighbours, keeping the mean."""
    if lot == 1:
        return chances
    whole, rest = np.divmod(np.arange(len(chances)), lot)
    size, upper = whole[-1] + 2, chances * rest / lot
    lots = np.bincount(whole, chances - upper, size) + np.bincount(whole + 1, upper, size)
    return trim(lots.astype(np.float64))


def backlog(chances: Floats, level: int) -> Floats:
    """The distribution of max(X − level, 0)."""
    return np.concatenate([[chances[: level + 1].sum()], chances[level + 1 :]])


def split(backlogs: Floats, share: float, clumping: float = 0.0) -> Floats:
    """For each row's backlog, the distribution of the part owed to a customer with `share`.

    This is a Pólya urn. With no `clumping` it is the binomial split, exact for Poisson demand.
    """
    if share >= 1:
        return backlogs
    if share <= 0 or backlogs.shape[1] == 1:
        return np.ones((len(backlogs), 1))
    sizes, weights = _on_grid(backlogs)
    most = int(sizes[-1])
    steps = np.arange(most)
    own, others, both = (
        np.concatenate([[0], np.cumsum(np.log((start + clumping * steps) / (steps + 1)))])
        for start in (share, 1 - share, 1)
    )
    reach = most if clumping else min(most, int(most * share + 8 * math.sqrt(most * share) + 12))
    owed = np.arange(reach + 1)
    chances = np.zeros((len(backlogs), reach + 1))
    for start in range(0, len(sizes), 128):  # In blocks, as the whole matrix can be too large.
        block = slice(start, start + 128)
        rest = sizes[block, None] - owed
        logs = own[owed] + others[np.abs(rest)] - both[sizes[block], None]
        chances += weights[:, block] @ np.exp(np.where(rest >= 0, logs, -np.inf))
    return trim(chances)


def share_of(demand: Demand, share: float, set_size: int, clumping: float = 0.0) -> Demand:
    """`split`, for one demand whose sets go whole."""
    lot = lot_for(len(demand.probabilities), set_size, LONGEST_SPLIT)
    return in_units(split(in_lots(demand.probabilities, lot)[None], share, clumping)[0], lot)


def clumping_of(own: Demand, whole: Demand, set_size: int) -> float:
    """The clumping at which a split of all of `whole` has the variance of `own`, a part of it.

    A site whose rate is uncertain, or whose sets are large, gets its backorders in clumps.
    """
    if not 0 < own.mean < whole.mean:
        return 0.0
    share, mean = own.mean / whole.mean, whole.mean / set_size
    own_variance, variance = (each.variance / set_size**2 for each in (own, whole))
    excess = (own_variance - share**2 * variance) / (share * (1 - share)) - mean
    pairs = variance + mean**2 - mean
    correlation = min(excess / pairs, 0.99) if pairs > 1e-9 and excess > 1e-4 * mean else 0.0
    return correlation / (1 - correlation)


def _on_grid(backlogs: Floats) -> tuple[Integers, Floats]:
    """Large backlogs on a grid whose steps are small beside the scatter of the split itself."""
    every = np.arange(backlogs.shape[1])
    if len(every) <= 256:
        return every, backlogs
    roots = np.arange(8, math.sqrt(every[-1]), 1 / 8)
    sizes = np.unique(np.concatenate([every[:64], np.round(roots**2), every[-1:]])).astype(np.int64)
    # Each size is shared between the grid points on either side, which keeps the mean.
    upper = backlogs * (np.interp(every, sizes, np.arange(len(sizes))) % 1)
    weights = np.add.reduceat(backlogs - upper, sizes, axis=1)
    weights[:, 1:] += np.add.reduceat(upper, sizes, axis=1)[:, :-1]
    return sizes, weights

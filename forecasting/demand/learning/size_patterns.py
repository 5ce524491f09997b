"""How many units the plant's requests take, by what is known of the part.

A part's usual size is log-linear in its traits until its own requests take over. Each request
over the usual size that the others would have foretold gives the pattern of its size class.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..arrays import Floats
from .sizes import SHARES, usual_size

SIZE_CLASSES = np.array([1.1, 1.25, 1.5, 2, 3, 5, 10, 30])  # Of the usual size.
FEWEST_POOLED = 40


def size_class(usual: float) -> int:
    return int(np.searchsorted(SIZE_CLASSES, usual, "right"))


def size_slopes(features: Floats, sizes: Sequence[Floats]) -> list[float]:
    """Of the logarithm of the usual size. Empty if too few parts have been asked for."""
    is_used = np.array([len(units) > 0 for units in sizes])
    if is_used.sum() < FEWEST_POOLED:
        return []
    design = features[is_used]
    logs = np.array([np.log(units).mean() for units in sizes if len(units)])
    ridge = np.diag(np.append(0, np.full(design.shape[1] - 1, 4.0)))
    slopes: list[float] = np.linalg.solve(design.T @ design + ridge, design.T @ logs).tolist()
    return slopes


def size_ratios(
    sizes: Sequence[Floats], by_traits: Floats | None, *, own: bool
) -> list[list[float]]:
    """By class, at the quantiles that `SHARES` stand for; with or without a part's `own` sizes."""
    rows = [np.zeros((3, 0))]
    for number, units in enumerate(sizes):
        expected, count = None if by_traits is None else by_traits[number], len(units)
        if own and count > 1:
            others = usual_size(np.log(units).sum() - np.log(units), count - 1, expected)
            rows.append(np.array([units, others, np.full(count, 1 / count)]))
        elif not own and count and expected:
            # A part that was never asked for is most like those that seldom are.
            rows.append(np.array([units, np.full(count, expected), np.full(count, count**-2.0)]))
    units, usual, weights = np.hstack(rows)
    if len(units) < FEWEST_POOLED:
        return []
    patterns, edges = [], np.log([1, *SIZE_CLASSES, np.inf])
    for low, high in pairwise(edges):
        # A class with few requests borrows the nearest.
        distance = np.maximum(low - np.log(usual), np.log(usual) - high + 1e-9).clip(0)
        alike = weights * (distance <= np.partition(distance, FEWEST_POOLED - 1)[FEWEST_POOLED - 1])
        points = SHARES.cumsum() - SHARES / 2
        ratios = np.quantile(units / usual, points, weights=alike, method="inverted_cdf")
        # The largest in a class fall back most, and totals are made of those.
        whole = (units @ alike) / (usual @ alike)
        patterns.append((ratios * min(whole / (ratios @ SHARES), 1)).tolist())
    return patterns

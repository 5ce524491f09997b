"""Lives on an even grid, where adding them is a convolution.

A life is shared between its two neighbouring grid points so that its mean is kept. The error is
then of order step² even where the density is infinite, as it is at age 0 when β < 1.
"""

from collections.abc import Iterator

import numpy as np

from .arrays import FFT_NOISE, Floats, Integers, convolve
from .fitted import FittedParts
from .limits import CONVOLVED, FLEET_GRID, POSITION_GRID

_CELLS_IN_A_BATCH = 400_000
_GAUSS_POINTS = (0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3))
# Gauss's rule in u, with x = u⁴, crowds its points where G may rise like a step.
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_CROWDED_POINTS = ((_ROOTS + 1) / 2) ** 4
_CROWDED_WEIGHTS = 2 * _WEIGHTS * ((_ROOTS + 1) / 2) ** 3


def batches(step: Floats, span: Floats) -> Iterator[tuple[Integers, float]]:
    """Group rows that can share a grid, given the step and the span that each one needs."""
    cells = span / step
    POSITION_GRID.check(cells.max(initial=0))
    FLEET_GRID.check(cells.sum())
    bands = np.floor(np.log(step.max(initial=0) / step) / np.log(np.pi))
    for band in np.unique(bands):
        rows = np.flatnonzero(bands == band)
        finest = float(step[rows].min())
        size = int(_CELLS_IN_A_BATCH * finest / span[rows].max()) + 1
        for start in range(0, len(rows), size):
            yield rows[start : start + size], finest


def failure_masses(parts: FittedParts, step: float, cells: int, shift: Floats) -> Floats:
    """Each part's chance of failing at the points shift + (j − 1)·step, for j below `cells`.

    With 0 < shift ≤ step, the chances up to point j add up to the mean of G over the next cell.
    """
    ends = shift[:, None] + step * np.arange(max(cells, 2))
    inside = np.minimum(ends, parts.due_in[:, None])
    points = (inside[:, :2, None] * _CROWDED_POINTS).reshape(len(ends), -1)
    first = parts.failed_by(points).reshape(len(ends), 2, -1) @ _CROWDED_WEIGHTS * inside[:, :2]
    starts, widths = inside[:, 1:-1], np.diff(inside[:, 1:])
    early, late = (parts.failed_by(starts + widths * point) for point in _GAUSS_POINTS)
    areas = np.hstack([first[:, :1], np.diff(first), (early + late) * widths / 2])
    if parts.life.planned_age is not None:
        areas += np.clip(ends - inside, 0, step) * parts.failed_by(parts.due_in[:, None])
    return np.diff(areas, prepend=0) / step


def running_sums(masses: Floats, cells: int) -> Iterator[tuple[int, Floats]]:
    """The sum of 1, 2, … lives, each as its first grid point and the chances from there on.

    Only the points that a sum can reach are kept, so hundreds of narrow lives stay cheap.
    Once a sum lies wholly beyond `cells`, it and all later ones are empty.
    """
    offset, life = start, total = _occupied(0, masses[:cells])
    work = 0
    while True:
        yield start, total
        if total.size:
            # A long tail makes the sums both wide and many, which no other limit foresees.
            CONVOLVED.check(work := work + len(total) + len(life))
            start += offset
            start, total = _occupied(start, convolve(total, life)[: max(cells - start, 0)])


def _occupied(start: int, masses: Floats) -> tuple[int, Floats]:
    (used,) = (masses > FFT_NOISE).nonzero()
    if not used.size:
        return start, masses[:0]
    return start + int(used[0]), masses[used[0] : used[-1] + 1]

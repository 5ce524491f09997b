"""Each position's demand, and sums over positions."""

from dataclasses import dataclass

import numpy as np

from .arrays import FFT_NOISE, Floats, Integers, convolve, fft_size, trim
from .distribution import Demand, in_units
from .limits import LARGEST_DEMAND


@dataclass(frozen=True, eq=False)
class PositionDemands:
    """`sets[i, n]` is the chance that position i takes n sets of `quantity[i]` units."""

    sets: Floats
    quantity: Integers

    def __len__(self) -> int:
        return len(self.quantity)

    def total(self) -> Demand:
        pack = int(np.gcd.reduce(self.quantity)) or 1
        return in_units(sum_positions(self.sets, self.quantity // pack), pack)


def sum_positions(sets: Floats, quantity: Integers) -> Floats:
    """The distribution of the units taken by all positions, which are the last axis but one."""
    total = np.ones((*sets.shape[:-2], 1))
    for each in np.unique(quantity):
        count = _sum_of_rows(sets[..., quantity == each, :])
        LARGEST_DEMAND.check(count.shape[-1] * int(each) + total.shape[-1])
        units = spaced(count, int(each))
        total = trim(convolve(total, units)) if total.shape[-1] > 1 else units
    return total


def spaced(table: Floats, stride: int) -> Floats:
    """From the chances of numbers of sets to those of units."""
    units = np.zeros((*table.shape[:-1], (table.shape[-1] - 1) * stride + 1))
    units[..., ::stride] = table
    return units


def _sum_of_rows(table: Floats) -> Floats:
    """Add the rows in groups, all groups at once, until one is left."""
    while (rows := table.shape[-2]) > 1:
        group = rows if rows <= 6 else 4
        size = fft_size(group * (table.shape[-1] - 1) + 1)
        spectra = np.multiply.reduceat(np.fft.rfft(table, size), np.arange(0, rows, group), axis=-2)
        table = np.fft.irfft(spectra, size)
        table = trim(np.where(table > FFT_NOISE, table, 0.0))
    return trim(table[..., 0, :])

"""Each position's demand, and its sums over machines and over the fleet."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, Integers, convolve, trim
from .distribution import Demand, in_units, pool, smallest_level


@dataclass(frozen=True, eq=False)
class PositionDemands:
    """`sets[i, n]` is the chance that position i takes n sets of `quantity[i]` units."""

    sets: Floats
    quantity: Integers

    def __len__(self) -> int:
        return len(self.quantity)

    def total(self) -> Demand:
        return pool(
            in_units(_sum_of_rows(self.sets[self.quantity == quantity]), int(quantity))
            for quantity in np.unique(self.quantity)
        )

    def machine_levels(self, machines: ArrayLike, service_level: float) -> tuple[Integers, Floats]:
        """Each machine's own stock level and the chance that it suffices, in order of machine id.

        `machines` gives the machine id of each position.
        """
        if np.shape(machines) != self.quantity.shape:
            raise ValueError("There must be one machine id for each position.")
        order = np.argsort(machines)
        _, starts, sizes = np.unique(
            np.asarray(machines)[order], return_index=True, return_counts=True
        )
        # A machine with one position needs no convolution, so all of those are read at once.
        cumulative = np.cumsum(self.sets[order[starts]], axis=1)
        sets = smallest_level(cumulative, service_level)
        levels = sets * self.quantity[order[starts]]
        chances = np.minimum(cumulative[np.arange(len(sets)), sets], 1.0)
        for machine in np.flatnonzero(sizes > 1):
            rows = order[starts[machine] : starts[machine] + sizes[machine]]
            demand = PositionDemands(self.sets[rows], self.quantity[rows]).total()
            levels[machine] = level = demand.stock_level(service_level)
            chances[machine] = demand.chance_within(level)
        return levels, chances


def _sum_of_rows(table: Floats) -> Floats:
    """Add the rows in pairs, all pairs at once, until few enough are left to add in turn."""
    left_over = []
    while len(table) > 32:
        if len(table) % 2:
            left_over.append(table[-1])
        table = trim(convolve(table[:-1:2], table[1::2]))
    total, *others = [*table, *left_over]
    for row in others:
        total = convolve(total, row)
    return trim(total)

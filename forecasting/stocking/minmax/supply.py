"""One part's supply: a warehouse that buys it, and the stores that draw on that one."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .requests import Requests

LONGEST_TABLE = 2048  # In lots. Larger demands are counted in coarser ones.


class MinMax(NamedTuple):
    """A position at or below `reorder_point` orders up to `order_up_to`."""

    reorder_point: int
    order_up_to: int

    @classmethod
    def up_to(cls, maximum: int, reorder_point: int | None = None) -> "MinMax":
        """With the reorder point held below the maximum."""
        highest = maximum - 1
        return cls(highest if reorder_point is None else min(reorder_point, highest), maximum)

    def raised(self, units: int) -> "MinMax":
        return MinMax(self.reorder_point + units, self.order_up_to + units)


NOT_STOCKED = MinMax(-1, 0)


@dataclass(frozen=True, eq=False)
class Shelf:
    """One warehouse's stock of the part, and the requests of its own sites."""

    requests: Requests | None
    transfer_days: float = 0.0  # From the warehouse that buys, if that is another.
    downtime_cost: float = 0.0  # For each day that a request waits.
    weight: float = 1.0  # How many times the price of shortage an unfilled request costs.
    floor: float = 0.0  # The least fill rate.
    fixed: MinMax | None = None  # Set by hand.

    @property
    def rate(self) -> float:
        return self.requests.rate if self.requests else 0.0


@dataclass(frozen=True, eq=False)
class Supply:
    """The first shelf buys for all the `requests`. All review on the same day."""

    requests: Requests
    shelves: tuple[Shelf, ...]
    lead_time_days: float
    review_days: float = 0.0
    lead_time_deviation: float = 0.0
    holding_cost: float = 1.0  # For a unit on the shelf for a year.
    order_cost: float = 0.0
    pack_size: int = 1
    minimum_order: int = 1
    # The least fill rate of the stores together, or else of the centre: one spare can serve all.
    floor: float = 0.0

    @cached_property
    def lead_times(self) -> list[tuple[float, float]]:
        """Days and their chances, with the mean and the deviation, and never below 0."""
        mean, deviation = self.lead_time_days, self.lead_time_deviation
        if not (mean and deviation):
            return [(mean, 1.0)]
        below = min(math.sqrt(3) * deviation, mean)
        above = 3 * deviation**2 / below
        early, late = (deviation**2 / side / (below + above) for side in (below, above))
        return [(mean - below, early), (mean, 1 - early - late), (mean + above, late)]

    @cached_property
    def longest_days(self) -> float:
        """That the buying warehouse's position must outlast."""
        return self.lead_times[-1][0] + self.review_days

    def longest_days_at(self, store: Shelf) -> float:
        return self.longest_days + self.review_days + store.transfer_days

    @cached_property
    def set_size(self) -> int:
        """What divides every request."""
        flows = [self.requests, *(shelf.requests for shelf in self.shelves if shelf.requests)]
        return int(np.gcd.reduce(np.concatenate([each.units for each in flows]).astype(np.int64)))

    @cached_property
    def lot(self) -> int:
        """The unit that the tables count in. It divides the pack, or is whole packs."""
        pack = self.pack_size
        exact = math.gcd(self.set_size, pack) if pack > 1 else self.set_size
        least = self.requests.reach(self.longest_days + self.review_days) / LONGEST_TABLE
        if least <= exact:
            return exact
        if least >= pack:
            step = math.lcm(pack, exact)
            return step * round_up(least / step)
        return next(lot for lot in range(math.ceil(least), pack + 1) if pack % lot == 0)


def round_up(number: float) -> int:
    """To the next of 1, 2, 5, 10, 20 … Round steps give round levels, and seldom change."""
    power = 10 ** int(math.log10(max(number, 1)))
    return int(next(step * power for step in (1, 2, 5, 10) if step * power >= number))

"""The question that every method answers, and its exact answer."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.demand import (
    Demand,
    PositionDemands,
    Positions,
    ReplacementLife,
    pool,
    position_demands,
)

from . import limits
from .lives import Floats, LifeLaw


@dataclass(frozen=True)
class Mission:
    """Positions with the worked `ages` each run for `duration`, from one stock, unresupplied."""

    life: LifeLaw
    duration: float
    ages: Sequence[float] = (0.0,)

    def __post_init__(self) -> None:
        limits.TIME.check(self.duration)
        limits.POSITIONS.check(self.positions)
        limits.AGE.check(*self.ages)
        limits.AGE_IN_LIVES.check(max(self.ages) / self.life.mean)
        limits.MEAN_DEMAND.check(self.positions * self.duration / self.life.mean)

    @property
    def positions(self) -> int:
        return len(self.ages)

    @cached_property
    def demand(self) -> Demand:
        """The exact distribution of the number of spares used."""
        alike = min(self.ages) == max(self.ages)
        ages = np.array(self.ages[:1] if alike else self.ages, dtype=np.float64)
        demand = demands_of(self.life, ages, np.full(len(ages), self.duration)).total()
        return sum_of_copies(demand, self.positions) if alike else demand


def demands_of(life: LifeLaw, ages: Floats, durations: Floats) -> PositionDemands:
    _check_work(life, float(durations.max()), len(ages))
    ones = np.ones(len(ages), dtype=np.int64)
    positions = Positions(ages, durations, ones, ones.astype(np.bool_))
    return position_demands(ReplacementLife(life), positions, days=1)


def _check_work(life: LifeLaw, duration: float, rows: int) -> None:
    """Refuses by a rough count of convolutions times grid cells. A long tail raises both."""
    early, late, last = life.age_at_hazard(np.array([0.2, 2, 27])).tolist()
    tail = min(last, duration)
    ages = np.append(0, np.geomspace(1e-12 * tail, tail, 4000))
    surviving = np.exp(-life.cumulative_hazard(ages))
    # The moments of a life that is cut off at the running time.
    mean = float(np.trapezoid(surviving, ages))
    deviation = math.sqrt(max(float(np.trapezoid(2 * ages * surviving, ages)) - mean**2, 0))
    lives, variation = duration / mean, deviation / mean
    limits.LIVES.check(round(lives))

    convolutions = lives + 7 * variation * math.sqrt(lives) + 20 * variation**2
    reach = min(tail + 14 * deviation * math.sqrt(lives), duration)
    steps = convolutions * (rows * tail + 6 * reach) * 40 / (late - early)
    if steps > limits.EXACT_STEPS:
        raise ValueError(
            f"The exact answer would take about {steps:,.0f} steps; the limit is "
            f"{limits.EXACT_STEPS:,}. Shorten the running time, or give fewer different ages."
        )


def sum_of_copies(demand: Demand, copies: int) -> Demand:
    """By doubling, so that a large fleet of like positions takes few convolutions."""
    limits.MEAN_DEMAND.check(demand.mean * copies)
    if copies == 1:
        return demand
    half = sum_of_copies(demand, copies // 2)
    return pool([half, half, demand] if copies % 2 else [half, half])

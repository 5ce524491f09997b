"""Stock held for each machine, for each site, or in one place, compared like for like."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from forecasting.demand import Demand, PositionDemands, pool

from .long_odds import level_at_long_odds

# Below this chance, the pooled distribution's lower tail is lost in rounding.
LONG_ODDS = 1e-8


@dataclass(frozen=True)
class Scheme:
    """The stock that one way of supply holds.

    `chance` is that of no shortage anywhere, and `central_equivalent` is the least central
    stock that reaches the same chance.
    """

    units: int
    chance: float
    central_equivalent: int

    @property
    def saving(self) -> int:
        """The units that one central stock would save, at the same chance of no shortage."""
        return self.units - self.central_equivalent


@dataclass(frozen=True)
class SupplyComparison:
    individual: Scheme
    per_site: Scheme
    centralized: Scheme
    site_demands: list[Demand]
    pooled: Demand


def compare_supply(
    sites: Sequence[tuple[PositionDemands, ArrayLike]], service_level: float
) -> SupplyComparison:
    """Each site gives its positions' demands and their machine ids, which are local to it."""
    fleets = [demands for demands, _ in sites]
    site_demands = [demands.total() for demands in fleets]
    pooled = pool(site_demands)

    def scheme(stores: Sequence[tuple[ArrayLike, ArrayLike]]) -> Scheme:
        units = sum(int(np.sum(levels)) for levels, _ in stores)
        # In logarithms, because 0.95 to the power of 20,000 machines underflows.
        log_chance = sum(float(np.log(chances).sum()) for _, chances in stores)
        return Scheme(
            units, math.exp(log_chance), min(units, _central_level(fleets, pooled, log_chance))
        )

    level, chance = _store(pooled, service_level)
    return SupplyComparison(
        individual=scheme([demands.machine_levels(ids, service_level) for demands, ids in sites]),
        per_site=scheme([_store(demand, service_level) for demand in site_demands]),
        centralized=Scheme(level, chance, level),
        site_demands=site_demands,
        pooled=pooled,
    )


def _store(demand: Demand, service_level: float) -> tuple[int, float]:
    level = demand.stock_level(service_level)
    return level, demand.chance_within(level)


def _central_level(fleets: list[PositionDemands], pooled: Demand, log_chance: float) -> int:
    # The two chances come by different sums, so a tie must survive their rounding.
    log_chance -= 1e-9
    if log_chance < math.log(LONG_ODDS):
        return level_at_long_odds(fleets, log_chance)
    return pooled.stock_level(math.exp(log_chance))

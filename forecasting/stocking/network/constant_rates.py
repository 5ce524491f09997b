"""The two-level network with Poisson demand, for which the model is exact."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, xlogy

from forecasting.demand import Demand
from forecasting.demand.arrays import trim

from .limits import PIPELINE, STORES, PlanningError
from .repair import Loop
from .stores import Network, Store

CENTRAL = "central"
DAYS_PER_YEAR = 365


@dataclass(frozen=True)
class SiteRates:
    site: str
    demand_per_year: float
    transfer_days: float
    local_repair_share: float = 0.0
    local_repair_days: float = 0.0

    def __post_init__(self) -> None:
        Loop(local_share=self.local_repair_share, local_days=self.local_repair_days)
        if not (0 <= self.demand_per_year < math.inf and 0 <= self.transfer_days < math.inf):
            raise PlanningError("Demand and transfer time must be finite and not negative.")

    @property
    def sent_per_day(self) -> float:
        return self.demand_per_year / DAYS_PER_YEAR * (1 - self.local_repair_share)

    @property
    def pipeline(self) -> float:
        repaired_per_day = self.demand_per_year / DAYS_PER_YEAR * self.local_repair_share
        return repaired_per_day * self.local_repair_days + self.sent_per_day * self.transfer_days


def poisson(mean: float) -> Demand:
    units = np.arange(int(mean + 9 * math.sqrt(mean) + 16))
    return Demand(trim(np.exp(xlogy(units, mean) - mean - gammaln(units + 1))))


def mean_pipeline(central_days: float, sites: Sequence[SiteRates]) -> float:
    return sum(site.pipeline + site.sent_per_day * central_days for site in sites)


def two_levels(central_days: float, sites: Sequence[SiteRates]) -> Network:
    """A store named `CENTRAL`, which repairs or buys, and one store for each site."""
    if not 0 <= central_days < math.inf:
        raise PlanningError("The central time must be finite and not negative.")
    if len({CENTRAL, *(site.site for site in sites)}) <= len(sites):
        raise PlanningError(f"Each site needs a name of its own, other than '{CENTRAL}'.")
    STORES.check(len(sites))
    PIPELINE.check(mean_pipeline(central_days, sites))
    sent = sum(site.sent_per_day for site in sites)
    local = tuple(
        Store(site.site, poisson(site.pipeline), site.sent_per_day / sent if sent else 0.0)
        for site in sites
    )
    return Network((Store(CENTRAL, poisson(sent * central_days), supplies=local),))

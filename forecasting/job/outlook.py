"""From a part's lives to its demand and levels. Reads the database, and writes nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
from dateutil.relativedelta import relativedelta
from numpy.typing import NDArray

from core.models import Site
from forecasting.demand import (
    Demand,
    DemandTooLargeError,
    Positions,
    monthly_demands,
    position_demands,
)
from forecasting.job.fitting import Evidence, fit_parts
from forecasting.job.life_model import LifeModel, choose_life
from forecasting.stocking import SupplyComparison, compare_supply
from inventory.models import Defaults, Part
from reliability.lives import PartLives, load_lives


@dataclass(frozen=True)
class Question:
    """Whatever is left out comes from the records and the part's settings."""

    as_of: datetime | None = None
    horizon_days: float | None = None
    service_level: float | None = None


@dataclass(frozen=True)
class SiteOutlook:
    site: Site
    as_of: date
    evidence: Evidence
    model: LifeModel
    positions: Positions
    machines: NDArray[np.int64]
    usage_is_assumed: bool

    def months(self) -> list[Demand]:
        edges = [(edge - self.as_of).days for edge in month_edges(self.as_of)]
        return monthly_demands(self.model.life, self.positions, edges)


@dataclass(frozen=True)
class PartOutlook:
    part: Part
    life_unit: str
    horizon_days: float
    service_level: float
    assumed: tuple[str, ...]
    pooled: Evidence
    sites: list[SiteOutlook]  # Empty for a part that has never been fitted.
    supply: SupplyComparison | None
    reason: str  # Why there is no `supply`.


def month_edges(start: date) -> list[date]:
    return [start + relativedelta(months=month) for month in range(13)]


def look_ahead(parts: Sequence[Part], question: Question) -> list[PartOutlook]:
    histories = load_lives(parts, question.as_of)
    evidence = fit_parts(histories)
    sites, defaults = Site.objects.in_bulk(), Defaults.load()
    return [
        _part_outlook(part, histories[part.pk], evidence[part.pk], sites, defaults, question)
        for part in parts
    ]


def _part_outlook(
    part: Part,
    history: PartLives,
    evidence: dict[int | None, Evidence],
    sites: dict[int, Site],
    defaults: Defaults,
    question: Question,
) -> PartOutlook:
    policy = part.policy(defaults)
    days = question.horizon_days or policy.protection_days
    level = question.service_level or policy.service_level
    used_at = sorted((sites[pk] for pk in history.dated), key=lambda site: site.code)
    outlooks = [_site_outlook(part, history, evidence, site) for site in used_at]
    try:
        demands = [
            (position_demands(o.model.life, o.positions, days), o.machines) for o in outlooks
        ]
        supply, reason = compare_supply(demands, level), ""
    except DemandTooLargeError as error:
        supply, reason = None, f"{error} Check the part's life unit and the machines' usage."
    return PartOutlook(
        part, history.unit, days, level, policy.assumed, evidence[None], outlooks, supply, reason
    )


def _site_outlook(
    part: Part, history: PartLives, evidence: dict[int | None, Evidence], site: Site
) -> SiteOutlook:
    running = history.running[history.running["site"] == site.pk]
    return SiteOutlook(
        site=site,
        as_of=history.dated[site.pk].astimezone(site.zone).date(),
        evidence=evidence[site.pk],
        model=choose_life(part, history, evidence[site.pk], evidence[None]),
        positions=Positions(
            running["age"], running["usage_per_day"], running["quantity"], running["age_known"]
        ),
        machines=running["equipment"],
        usage_is_assumed=site.pk in history.assumed_at,
    )

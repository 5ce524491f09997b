"""From a part's records to its demand and levels. Reads the database, and writes nothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property, lru_cache

from dateutil.relativedelta import relativedelta

from core.models import Site
from forecasting.demand import Demand, DemandTooLargeError, mix
from forecasting.pipeline.allowances import Learnt
from forecasting.pipeline.fitting import Evidence, fit_parts
from forecasting.pipeline.issues import load_issues
from forecasting.pipeline.life_model import plain_life
from forecasting.pipeline.sites import SiteOutlook, TrackedSite, UntrackedSite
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
class PartOutlook:
    """Demand is worked out when it is first asked for."""

    part: Part
    history: PartLives
    horizon_days: float
    service_level: float
    assumed: tuple[str, ...]
    pooled: Evidence
    sites: Sequence[SiteOutlook]  # Empty for a part that has never been fitted or issued.

    def demand(self, sites: Iterable[Site] | None = None, days: float | None = None) -> Demand:
        """The joint demand of some sites, or all; by default over the horizon.

        Sites share what is uncertain, so this is wider than a convolution of their demands.
        """
        if days is not None and not 0 <= days < float("inf"):
            raise ValueError("The number of days must be finite and not negative.")
        days = self.horizon_days if days is None else days
        return mix([each.demand(days) for each in self.at(sites) if days])[0]

    def expected_rate(self, site: Site) -> float:
        """The units that the site will use a day, on average over the horizon."""
        return self.demand([site]).mean / self.horizon_days

    def at(self, sites: Iterable[Site] | None) -> list[SiteOutlook]:
        wanted = None if sites is None else {site.pk for site in sites}
        return [each for each in self.sites if wanted is None or each.site.pk in wanted]

    @property
    def life_unit(self) -> str:
        return self.history.unit

    @property
    def supply(self) -> SupplyComparison | None:
        return self._comparison[0]

    @property
    def reason(self) -> str:
        """Why there is no `supply`."""
        return self._comparison[1]

    @cached_property
    def _comparison(self) -> tuple[SupplyComparison | None, str]:
        try:
            demands = [(each.demand(self.horizon_days), each.machines) for each in self.sites]
            return compare_supply(demands, self.service_level), ""
        except DemandTooLargeError as error:
            return None, str(error)


@lru_cache(maxsize=64)
def month_edges(start: date) -> tuple[date, ...]:
    return tuple(start + relativedelta(months=month) for month in range(13))


def look_ahead(parts: Sequence[Part], question: Question) -> list[PartOutlook]:
    histories = load_lives(parts, question.as_of)
    evidence = fit_parts(histories)
    issues = load_issues([p for p in parts if not histories[p.pk].dated], question.as_of)
    sites, defaults = sorted(Site.objects.all(), key=lambda site: site.code), Defaults.load()
    outlooks = []
    for part in parts:
        history, policy, issued = histories[part.pk], part.policy(defaults), issues.get(part.pk, {})
        untracked = [
            UntrackedSite(site, issued[site.pk].as_of, part.use_allowances, issued[site.pk])
            for site in sites
            if site.pk in issued
        ]
        outlooks.append(
            PartOutlook(
                part=part,
                history=history,
                horizon_days=question.horizon_days or policy.protection_days,
                service_level=question.service_level or policy.service_level,
                assumed=policy.assumed,
                pooled=evidence[part.pk][None],
                sites=untracked or _tracked(part, history, evidence[part.pk], sites),
            )
        )
    return outlooks


def _tracked(
    part: Part, history: PartLives, evidence: dict[int | None, Evidence], sites: list[Site]
) -> list[TrackedSite]:
    sites = [site for site in sites if site.pk in history.dated]
    plain = [plain_life(part, history, evidence[site.pk], evidence[None]) for site in sites]
    learnt = Learnt(part, history, [site.pk for site in sites], plain)
    return [
        TrackedSite(
            site=site,
            as_of=history.dated[site.pk].astimezone(site.zone).date(),
            with_allowances=part.use_allowances,
            evidence=evidence[site.pk],
            learnt=learnt,
            number=number,
        )
        for number, site in enumerate(sites)
    ]

"""What stands behind a level: the strength of its evidence, its make-up, and any alarm."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from forecasting.demand import Demand, Split, variances
from forecasting.demand.learning import surge
from forecasting.models import Strength
from forecasting.pipeline.outlook import PartOutlook
from forecasting.pipeline.sites import SiteOutlook, TrackedSite, UntrackedSite

FAIR_FROM, STRONG_FROM = 5, 20  # Failures: they fix a rate to about 45% and 22%.


def grounds(outlook: PartOutlook, sites: Sequence[SiteOutlook], demand: Demand) -> dict[str, Any]:
    """The fields of `models.Grounded`, for the sites' joint `demand` over the horizon."""
    tracked = [each for each in sites if isinstance(each, TrackedSite)]
    sources = variances([each.demand(outlook.horizon_days) for each in sites], demand)
    split = Split.of(demand.stock_level(outlook.service_level), demand.mean, sources)
    return {
        "from_issues": not tracked,
        "evidence": _strength(sites),
        "split": asdict(split),
        "failing_faster": _failing_faster(tracked) if tracked else None,
    }


def _strength(sites: Sequence[SiteOutlook]) -> Strength:
    own = shared = 0
    for each in sites:
        if isinstance(each, TrackedSite):
            own, shared = own + each.learnt.failures(each.number), each.learnt.all_failures
        elif isinstance(each, UntrackedSite):
            # Issues say nothing of ages, so they never count as strong.
            own = shared = min(own + int((each.history.issued > 0).sum()), STRONG_FROM - 1)
    if own >= STRONG_FROM:
        return Strength.STRONG
    if own >= FAIR_FROM or shared >= STRONG_FROM:
        return Strength.FAIR
    return Strength.THIN if shared else Strength.NONE


def _failing_faster(sites: list[TrackedSite]) -> dict[str, Any] | None:
    """At the sites together, or else at the first of them where it shows."""
    first, *others = records = [each.record for each in sites]
    for record in [sum(others, first), *records] if others else records:
        if found := surge(record):
            return asdict(found)
    return None

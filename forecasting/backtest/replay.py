"""One cutoff: what each method would have held, and what was then used."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from typing import Any, TypedDict

import numpy as np
from django.utils.translation import gettext_lazy as _

from forecasting.backtest.steps import Step
from forecasting.demand import DemandTooLargeError, KnownLife, ReplacementLife, mix
from forecasting.pipeline.outlook import PartOutlook, Question, look_ahead
from forecasting.pipeline.sites import TrackedSite
from forecasting.stocking.baselines import average_use_level, croston_level, pinball_loss
from inventory.models import Part
from reliability.completeness import RecordEnds
from reliability.lifedata import Weibull
from reliability.models import Installation, Reason

METHODS = {
    "sparecast": _("Sparecast"),
    "plain_weibull": _("Plain Weibull"),
    "poisson": _("Constant rate"),
    "croston_sba": _("Croston-SBA"),
    "average_use": _("Average use"),
}


class Window(TypedDict):
    part: str
    cutoff: str
    horizon_days: float
    service_level: float
    positions: int
    failures: int  # Before the cutoff.
    expected_demand: float
    stock_level: int
    actual: int
    levels: dict[str, int]


def replay(step: Step, service_level: float | None, *, is_complete: bool) -> list[Window]:
    """Unless the records are said to be complete, leaves out windows that outlast them."""
    cutoff, days = datetime.fromisoformat(step["cutoff"]), step["horizon_days"]
    parts = list(Part.objects.filter(pk__in=step["parts"]))
    outlooks = look_ahead(parts, Question(cutoff, days, service_level))
    outlooks = [outlook for outlook in outlooks if len(outlook.history.running)]
    starts, stops = RecordEnds(cutoff).by_site, RecordEnds(cutoff + timedelta(days=days)).by_site
    if not is_complete:
        fleet = (pk for each in outlooks for pk in each.history.running["equipment"].tolist())
        ends = RecordEnds(machines=fleet)
        outlooks = [
            outlook
            for outlook in outlooks
            if all(
                ends.of(site, machine) >= stops[site]
                for site, machine in outlook.history.running[["site", "equipment"]].tolist()
            )
        ]
    used, windows = _used(outlooks, starts, stops), []
    is_date = cutoff.time() == time() and not cutoff.tzinfo
    for outlook in outlooks:
        try:
            demand, others = outlook.demand(), _other_levels(outlook)
        except DemandTooLargeError:
            continue  # `forecast` gives no level either, and says why.
        level = demand.stock_level(outlook.service_level)
        windows.append(
            Window(
                part=outlook.part.code,
                cutoff=(cutoff.date() if is_date else cutoff).isoformat(),
                horizon_days=days,
                service_level=outlook.service_level,
                positions=len(outlook.history.running),
                failures=int(outlook.history.lives["failed"].sum()),
                expected_demand=demand.mean,
                stock_level=level,
                actual=used[outlook.part.pk],
                levels={"sparecast": level, **others},
            )
        )
    return windows


def _used(
    outlooks: Sequence[PartOutlook], starts: dict[int, datetime], stops: dict[int, datetime]
) -> Counter[int]:
    """By part: the units replaced within the window, in the positions that held it at the start."""
    site_of = {
        (outlook.part.pk, position): site
        for outlook in outlooks
        for position, site in outlook.history.running[["position", "site"]].tolist()
    }
    used: Counter[int] = Counter()
    if site_of:
        replaced = Installation.objects.filter(
            part__in=[outlook.part for outlook in outlooks],
            reason__in=[Reason.FAILURE, Reason.PREVENTIVE],
            removed_at__range=(min(starts.values()), max(stops.values())),
        )
        for part, position, at, units in replaced.order_by().values_list(
            "part", "position", "removed_at", "quantity"
        ):
            site = site_of.get((part, position))
            if site and at and starts[site] < at <= stops[site]:
                used[part] += units
    return used


def _other_levels(outlook: PartOutlook) -> dict[str, int]:
    days, target, lives = outlook.horizon_days, outlook.service_level, outlook.history.lives
    sites = [each for each in outlook.sites if isinstance(each, TrackedSite)]
    replaced = lives[lives["failed"] | lives["preventive"]]

    def level(site_lives: list[KnownLife]) -> int:
        edges, pairs = np.array([0.0, days]), zip(site_lives, sites, strict=True)
        return mix([life.demand(each.fleet, edges) for life, each in pairs])[0].stock_level(target)

    exposure, poisson = float(np.sum(lives["age"] - lives["entry"])), 0
    if len(replaced) and exposure:
        constant = KnownLife(ReplacementLife(Weibull(1, exposure / len(replaced))))
        poisson = level([constant] * len(sites))
    past = replaced["ended"], replaced["quantity"], float(lives["began"].max(initial=0)), days
    return {
        "plain_weibull": level([each.plain for each in sites]),
        "poisson": poisson,
        "croston_sba": croston_level(*past, target),
        "average_use": average_use_level(*past),
    }


def in_order(windows: list[Window]) -> list[Window]:
    return sorted(windows, key=lambda window: (window["part"], window["cutoff"]))


def summarize(windows: Sequence[Window]) -> list[dict[str, Any]]:
    actual, targets = [w["actual"] for w in windows], [w["service_level"] for w in windows]
    rows = []
    for method in METHODS if windows else ():
        levels = np.array([window["levels"][method] for window in windows])
        rows.append(
            {
                "method": method,
                "coverage": float(np.mean(levels >= actual)),
                "pinball_loss": pinball_loss(levels, actual, targets),
                "mean_stock": float(levels.mean()),
            }
        )
    return rows

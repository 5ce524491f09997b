"""What each warehouse's stock must cover, along the real supply tree."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from django.utils.translation import gettext as _

from forecasting.demand import Demand
from forecasting.pipeline.outlook import PartOutlook
from forecasting.pipeline.sites import SiteOutlook
from forecasting.stocking.network import Fleet, Key, Link, Loop, Store, SupplyTree, Terms
from inventory.models import Defaults, SiteSupply, Warehouse
from inventory.repair_loops import RepairLoop

# A site known only by its issues is taken to have so many positions that waits do not slow it.
UNCOUNTED = 1_000
NEARLY_FULL = 0.95  # Of the crews' time.


@dataclass(frozen=True)
class Tree:
    served_by: Mapping[Key, Key]  # Each site's warehouse.
    links: Mapping[Key, Link]
    defaults: Defaults


@dataclass(frozen=True)
class Protection:
    """`demand` is what the stock position must cover, including what the source may owe.

    With a repair loop the position counts units in repair, and `level` is the size of the pool.
    """

    demand: Demand
    level: int  # As computed, whatever overrides it.
    days: float  # Transfer or purchase, plus review; with a loop, the mean time away.
    sites: list[SiteOutlook]  # Its own, and those of the warehouses below it.
    wait_days: float  # The mean wait for its source to have a unit.
    note: str = ""


def load_tree() -> Tree:
    rows = Warehouse.objects.values_list("pk", "supplied_by", "transfer_days")
    return Tree(
        dict(SiteSupply.objects.values_list("site", "warehouse")),
        {pk: Link(source, days) for pk, source, days in rows},
        Defaults.load(),
    )


def protect(
    outlook: PartOutlook,
    tree: Tree,
    loop: RepairLoop | None = None,
    levels: Mapping[int, int] | None = None,
) -> dict[int, Protection]:
    """For each warehouse on the way to a site that runs the part. `levels` are the overrides."""
    if not (outlook.supply and (fleet := fleet_of(outlook))):
        return {}
    supply = SupplyTree(fleet, tree.served_by, tree.links, terms_of(outlook, tree, loop))
    held: dict[Key, int] = dict((levels or {}).items())
    protections = {}
    for key, cover in supply.network.cover(outlook.service_level, held).items():
        duty = supply.duties[key]
        protections[int(key)] = Protection(
            demand=cover.demand,
            level=cover.level,
            days=duty.days,
            sites=[each for each in outlook.sites if each.site.pk in duty.sites],
            wait_days=cover.owed / duty.drawn_per_day if duty.drawn_per_day else 0.0,
            note=_crews_note(cover.store),
        )
    return protections


def fleet_of(outlook: PartOutlook) -> Fleet | None:
    """With the demand of the days that start now. None if the part is used nowhere."""
    sites: dict[Key, SiteOutlook] = {o.site.pk: o for o in outlook.sites if len(o.machines)}
    if not sites:
        return None

    @cache
    def demand(some: frozenset[Key], days: float) -> Demand:
        return outlook.demand([sites[pk].site for pk in some], days)

    days = outlook.horizon_days
    quantities = np.concatenate([each.demand(days).quantity for each in sites.values()])
    return Fleet(
        positions={pk: each.positions or UNCOUNTED for pk, each in sites.items()},
        demand=demand,
        horizon_days=days,
        set_size=int(np.gcd.reduce(quantities)),
        units_per_failure=float(quantities.mean()),
    )


def terms_of(outlook: PartOutlook, tree: Tree, loop: RepairLoop | None) -> Terms:
    review = min(outlook.part.policy(tree.defaults).review_period_days, outlook.horizon_days)
    if not loop:
        return Terms(outlook.horizon_days - review, review)
    repairs = Loop(
        loop.central_days,
        loop.scrap_share,
        loop.local_share,
        loop.local_days,
        loop.crews,
        includes_queue="central_days" in loop.measured,
    )
    return Terms(outlook.horizon_days - review, review, repairs)


def _crews_note(store: Store) -> str:
    if not store.workshop or store.workshop.utilisation < NEARLY_FULL:
        return ""
    return _(
        "The repairs need {share:.0%} of the crews' time, so spare units "
        "mostly lengthen the queue. More crews or quicker repairs are the cure."
    ).format(share=store.workshop.utilisation)

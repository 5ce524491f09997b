"""Sets each warehouse's demand against what it holds, expects and owes."""

from dataclasses import dataclass
from datetime import timedelta
from math import ceil

from django.utils import timezone

from core.models import Site
from forecasting.models import ProposedTransfer, Recommendation
from forecasting.pipeline.grounds import grounds
from forecasting.pipeline.holdings import Holdings
from forecasting.pipeline.outlook import PartOutlook
from forecasting.pipeline.protection import Protection, protect
from forecasting.stocking.sourcing import Refill, Shelf, refill


@dataclass(frozen=True)
class Advice:
    """An unsaved recommendation, and what belongs to it."""

    row: Recommendation
    sites: list[Site]
    transfers: list[ProposedTransfer]


def recommend(outlook: PartOutlook, holdings: Holdings) -> list[Advice]:
    """One for each warehouse on the way to a site that runs the part."""
    part, loop = outlook.part, holdings.loops.get(outlook.part.pk)
    overrides = holdings.overrides[part.pk]
    levels = {warehouse: override.level for warehouse, override in overrides.items()}
    protections = protect(outlook, holdings.tree, loop, levels)
    rows = {key: _stock_position(outlook, holdings, key, p) for key, p in protections.items()}
    # A warehouse that does not need the part can still give it away.
    shelves = {
        key: Shelf(min(levels.get(key, 0), held), held)
        for key, held in holdings.on_hand[part.pk].items()
        if held > 0
    }
    for key, row in rows.items():
        coming, source = row.arriving + row.in_repair, holdings.source_of(key)
        shelves[key] = Shelf(row.stock_level, row.on_hand, coming, row.backorders, source)
    refills = refill(shelves, part.pack_size)
    return [_advise(outlook, rows[key], each, refills[key]) for key, each in protections.items()]


def _stock_position(
    outlook: PartOutlook, holdings: Holdings, warehouse: int, protection: Protection
) -> Recommendation:
    part, demand = outlook.part.pk, protection.demand
    override, is_pool = holdings.overrides[part].get(warehouse), part in holdings.loops
    level = override.level if override else protection.level
    days = protection.days + protection.wait_days
    # A pool also counts the purchases that replace its scrapped units.
    in_time = max(days, outlook.horizon_days) if is_pool else days
    last_day = timezone.localdate() + timedelta(days=ceil(round(in_time, 6)))
    orders = holdings.orders[part, warehouse]
    return Recommendation(
        warehouse_id=warehouse,
        as_of=min(each.as_of for each in protection.sites),
        protection_days=protection.days,
        wait_days=protection.wait_days,
        is_pool=is_pool,
        note=protection.note,
        expected_demand=demand.mean,
        stock_level=level,
        computed_level=protection.level,
        override_reason=override.reason if override else "",
        level_chance=demand.chance_within(level),
        chance_with_less=demand.chance_within(level - 1),
        on_hand=holdings.on_hand[part][warehouse],
        on_order=sum(order.outstanding for order in orders),
        arriving=sum(order.outstanding for order in orders if order.due_on <= last_day),
        in_repair=holdings.in_repair[part, warehouse],
        backorders=holdings.backorders[part, warehouse],
        **grounds(outlook, protection.sites, demand),
    )


def _advise(outlook: PartOutlook, row: Recommendation, cover: Protection, need: Refill) -> Advice:
    cost = outlook.part.unit_cost
    row.order_quantity, row.owed, row.unmet = need.purchase, need.owed, need.unmet
    row.order_cost = None if cost is None else cost * need.purchase
    row.transfer_quantity = sum(need.transfers.values())
    # Books below zero still mean an empty shelf, not a waiting machine.
    held = max(row.on_hand, 0) + row.arriving + row.in_repair - row.backorders - row.owed
    row.risk = 1 - cover.demand.chance_within(held)
    transfers = [
        ProposedTransfer(recommendation=row, source_id=source, quantity=quantity)
        for source, quantity in need.transfers.items()
    ]
    return Advice(row, [each.site for each in cover.sites], transfers)

"""Sets each warehouse's demand against what it holds, expects and owes."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil

from django.utils import timezone
from django.utils.translation import gettext

from core.models import Site
from forecasting.models import ProposedTransfer, Recommendation
from forecasting.pipeline.evidence import evidence_for
from forecasting.pipeline.forecast import PartForecast
from forecasting.pipeline.holdings import Holdings
from forecasting.pipeline.protection import Protection, protect
from forecasting.stocking.sourcing import Refill, Shelf, refill


@dataclass(frozen=True)
class Advice:
    """An unsaved recommendation, and what belongs to it."""

    row: Recommendation
    sites: list[Site]
    transfers: list[ProposedTransfer]


def recommend(forecast: PartForecast, holdings: Holdings) -> list[Advice]:
    """One for each warehouse on the way to a site that runs the part."""
    part, loop = forecast.part, holdings.loops.get(forecast.part.pk)
    overrides = holdings.overrides[part.pk]
    levels = {warehouse: override.level for warehouse, override in overrides.items()}
    protections = protect(forecast, holdings.tree, loop, levels)
    rows = {key: _stock_position(forecast, holdings, key, p) for key, p in protections.items()}
    on_hand = holdings.family_on_hand(part.pk)
    # A warehouse that does not need the part can still give it away.
    shelves = {
        key: Shelf(min(levels.get(key, 0), held), held)
        for key, held in on_hand.items()
        if held > 0 and (part.pk, key) in holdings.known
    }
    for key, row in rows.items():
        coming = row.on_hand + row.superseded_stock + row.arriving + row.in_repair - on_hand[key]
        source, is_known = holdings.source_of(key), not row.count_first
        shelves[key] = Shelf(
            row.stock_level, on_hand[key], coming, row.backorders, source, is_known
        )
    refills = refill(shelves, part.pack_size)
    return [
        _advise(forecast, rows[key], each, shelves[key], refills[key])
        for key, each in protections.items()
    ]


def last_day_in_time(today: date, days: float, horizon_days: float, is_pool: bool) -> date:
    """An order due later does not count. A pool also counts those that replace scrapped units."""
    return today + timedelta(days=ceil(round(max(days, horizon_days) if is_pool else days, 6)))


def _stock_position(
    forecast: PartForecast, holdings: Holdings, warehouse: int, protection: Protection
) -> Recommendation:
    part, demand = forecast.part.pk, protection.demand
    override, is_pool = holdings.overrides[part].get(warehouse), part in holdings.loops
    level = override.level if override else protection.level
    days = protection.days + protection.wait_days
    last_day = last_day_in_time(timezone.localdate(), days, forecast.horizon_days, is_pool)
    return Recommendation(
        warehouse_id=warehouse,
        as_of=min(each.as_of for each in protection.sites),
        protection_days=protection.days,
        wait_days=protection.wait_days,
        is_pool=is_pool,
        note=" ".join(filter(None, [protection.note, *_notes(holdings, part, warehouse)])),
        expected_demand=demand.mean,
        stock_level=level,
        computed_level=protection.level,
        override_reason=override.reason if override else "",
        level_chance=demand.chance_within(level),
        chance_with_less=demand.chance_within(level - 1),
        on_hand=holdings.on_hand[part][warehouse],
        count_first=(part, warehouse) not in holdings.known,
        superseded_stock=holdings.superseded_stock(part, warehouse, last_day),
        on_order=holdings.on_order(part, warehouse),
        arriving=holdings.on_order(part, warehouse, last_day),
        in_repair=holdings.in_repair[part, warehouse],
        backorders=holdings.backorders[part, warehouse],
        **evidence_for(forecast, protection.sites, demand),
    )


def _notes(holdings: Holdings, part: int, warehouse: int) -> Iterator[str]:
    if replaced := holdings.replaced[part]:
        yield gettext(
            "It replaces {codes}, whose stock is used and transferred first, and whose waiting "
            "machines count here."
        ).format(codes=", ".join(older.code for older in replaced))
    source = holdings.source_of(warehouse)
    if source and (part, source) not in holdings.known:
        yield gettext("Its source has not counted this part, and sends or buys none until it has.")


def _advise(
    forecast: PartForecast, row: Recommendation, cover: Protection, shelf: Shelf, need: Refill
) -> Advice:
    cost = forecast.part.unit_cost
    row.order_quantity, row.owed, row.unmet = need.purchase, need.owed, need.unmet
    row.order_cost = None if cost is None or row.count_first else cost * need.purchase
    row.transfer_quantity = sum(need.transfers.values())
    # Books below zero still mean an empty shelf, not a waiting machine.
    held = max(shelf.on_hand, 0) + shelf.coming - row.backorders - row.owed
    row.risk = 0 if row.count_first else 1 - cover.demand.chance_within(held)
    transfers = [
        ProposedTransfer(recommendation=row, source_id=source, quantity=quantity)
        for source, quantity in need.transfers.items()
    ]
    return Advice(row, [each.site for each in cover.sites], transfers)

"""Sets each warehouse's demand against what it holds, expects and owes."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta

from django.utils import timezone

from core.models import Site
from forecasting.job.grounds import grounds
from forecasting.job.outlook import PartOutlook
from forecasting.job.sites import SiteOutlook
from forecasting.models import Recommendation
from forecasting.stocking import order_quantity
from inventory.models import Order, Part, SiteSupply, Stock
from reliability.models import Event


class Shelves:
    """The stock position of a batch of parts, read in a fixed number of queries."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.warehouse_of = dict(SiteSupply.objects.values_list("site", "warehouse"))
        balances = Stock.objects.filter(part__in=parts).order_by()
        self.on_hand = Counter({(s.part_id, s.warehouse_id): s.on_hand for s in balances})
        self.orders = defaultdict(list)
        for order in Order.objects.filter(Order.OPEN, part__in=parts):
            self.orders[order.part_id, order.warehouse_id].append(order)
        self.backorders: Counter[tuple[int, int]] = Counter()
        awaited = Event.objects.filter(Event.AWAITING, fitted_part__in=parts)
        for part, site, quantity in awaited.values_list("fitted_part", "site", "quantity"):
            self.backorders[part, self.warehouse_of[site]] += quantity or 0

    def recommend(self, outlook: PartOutlook) -> list[tuple[Recommendation, list[Site]]]:
        """An unsaved row for each warehouse whose sites run the part, with those sites."""
        if not outlook.supply:
            return []
        served = defaultdict(list)
        for each in outlook.sites:
            if len(each.machines):
                served[self.warehouse_of[each.site.pk]].append(each)
        return [
            (self._row(outlook, warehouse, sites), [each.site for each in sites])
            for warehouse, sites in served.items()
        ]

    def _row(
        self, outlook: PartOutlook, warehouse: int, sites: list[SiteOutlook]
    ) -> Recommendation:
        part, shelf = outlook.part, (outlook.part.pk, warehouse)
        demand = outlook.demand(each.site for each in sites)
        level = demand.stock_level(outlook.service_level)
        period_end = timezone.localdate() + timedelta(days=outlook.horizon_days)
        orders, on_hand, backorders = (
            self.orders[shelf],
            self.on_hand[shelf],
            self.backorders[shelf],
        )
        arriving = sum(order.outstanding for order in orders if order.due_on <= period_end)
        quantity = order_quantity(
            level=level,
            on_hand=on_hand,
            arriving=arriving,
            backorders=backorders,
            pack_size=part.pack_size,
        )
        return Recommendation(
            warehouse_id=warehouse,
            as_of=min(each.as_of for each in sites),
            expected_demand=demand.mean,
            stock_level=level,
            level_chance=demand.chance_within(level),
            chance_with_less=demand.chance_within(level - 1),
            on_hand=on_hand,
            on_order=sum(order.outstanding for order in orders),
            arriving=arriving,
            backorders=backorders,
            order_quantity=quantity,
            # Books below zero still mean an empty shelf, not a waiting machine.
            risk=1 - demand.chance_within(max(on_hand, 0) + arriving - backorders),
            order_cost=None if part.unit_cost is None else part.unit_cost * quantity,
            **grounds(outlook, sites, demand),
        )

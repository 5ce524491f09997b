"""What the warehouses hold, expect and owe of a batch of parts, in a fixed number of queries."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta

from django.utils import timezone

from forecasting.pipeline.protection import load_tree
from inventory.models import LevelOverride, Order, Part, Repair, Stock, Workshop
from inventory.repair_loops import load_repair_loops
from reliability.models import Event

GIVEN_UP_AFTER = 3  # Times the usual turnaround.


class Holdings:
    def __init__(self, parts: Sequence[Part]) -> None:
        self.tree, self.loops = load_tree(), load_repair_loops(parts)
        self.on_hand: dict[int, Counter[int]] = defaultdict(Counter)
        balances = Stock.objects.filter(part__in=parts).order_by()
        for part, warehouse, held in balances.values_list("part", "warehouse", "on_hand"):
            self.on_hand[part][warehouse] = held
        self.overrides: dict[int, dict[int, LevelOverride]] = defaultdict(dict)
        for override in LevelOverride.objects.filter(part__in=parts):
            self.overrides[override.part_id][override.warehouse_id] = override
        self.orders = defaultdict(list)
        for order in Order.objects.filter(Order.OPEN, part__in=parts):
            self.orders[order.part_id, order.warehouse_id].append(order)
        self.backorders: Counter[tuple[int, int]] = Counter()
        awaited = Event.objects.filter(Event.AWAITING, fitted_part__in=parts)
        for part, site, quantity in awaited.values_list("fitted_part", "site", "quantity"):
            self.backorders[part, int(self.tree.served_by[site])] += quantity or 0
        self.in_repair: Counter[tuple[int, int]] = Counter()
        for repair in Repair.objects.filter(Repair.OPEN, part__in=parts).select_related("part"):
            if self._is_expected(repair):
                self.in_repair[repair.part_id, self._returns_to(repair)] += repair.quantity

    def source_of(self, warehouse: int) -> int | None:
        source = self.tree.links[warehouse].source
        return None if source is None else int(source)

    def _is_expected(self, repair: Repair) -> bool:
        """A unit that everyone has forgotten must not hold back a purchase for ever."""
        lead_time = repair.part.policy(self.tree.defaults).protection_days
        loop = self.loops.get(repair.part_id)
        if not (loop or repair.sent_at):
            return False
        usual = max(loop.central_days, loop.local_days) if loop else lead_time
        today = timezone.localdate()
        if repair.due_on and repair.due_on >= today:
            return repair.due_on <= today + timedelta(days=max(usual * GIVEN_UP_AFTER, lead_time))
        return timezone.now() - repair.removed_at <= timedelta(days=usual * GIVEN_UP_AFTER)

    def _returns_to(self, repair: Repair) -> int:
        warehouse = int(self.tree.served_by[repair.site_id])
        while repair.workshop != Workshop.LOCAL and (source := self.source_of(warehouse)):
            warehouse = source
        return warehouse

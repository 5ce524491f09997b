"""The stock sheet: warehouses, and what was counted in them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from types import SimpleNamespace
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.batches import batches
from core.exports import Cell
from core.models import User
from core.sheets import Column, SheetError
from imports.kinds import names
from imports.kinds.base import Kind, author, visible
from imports.kinds.times import localize, read_times, written
from imports.kinds.warehouses import DETAILS, WAREHOUSE_TITLES, Warehouses
from imports.plan import Plan, Snapshot
from inventory.counts import telling_movements
from inventory.models import Movement, MovementKind, Stock, Warehouse
from inventory.services.ledger import MOST_UNITS, clock_site

COLUMNS = [
    Column(
        "warehouse",
        WAREHOUSE_TITLES,
        help=gettext_lazy("Empty: the one that serves the site."),
    ),
    Column("site", help=gettext_lazy("A site that the warehouse serves.")),
    Column("part", "code", help=gettext_lazy("A row without one only describes its warehouse.")),
    Column(
        "quantity",
        "on hand, qty on hand, quantity on hand, stock, in stock, stock on hand, soh, count, "
        "counted, balance, current balance, curbal, unrestricted, stock quantity, current stock, "
        "counted quantity, closing stock, closing balance, unrestricted stock, warehouse stock",
    ),
    Column("date", "counted at, counted on, count date, as of", help=gettext_lazy("Empty: now.")),
    Column(
        "bin", "shelf, bin location, storage bin", help=gettext_lazy("A part's bins are added up.")
    ),
    Column("supplied_by", "central warehouse", help=gettext_lazy("The central warehouse, if any.")),
    *(Column(name) for name in DETAILS),
]
Shelf = tuple[str, str]


def _plan(plan: Plan) -> None:
    sheet = plan.sheet
    has_parts = "part" in sheet.cells
    if has_parts != ("quantity" in sheet.cells) or not (has_parts or "warehouse" in sheet.cells):
        raise SheetError(
            _("A stock sheet needs both a part and a quantity column, or else only warehouses."),
            "Name them with --column part=TITLE and --column quantity=TITLE.",
        )
    part_texts, times = sheet.texts("part"), read_times(sheet, "date")
    quantities = sheet.column(
        "quantity", partial(sheet.notation.whole, "quantity", least=-MOST_UNITS, most=MOST_UNITS)
    )
    for index in list(sheet.sound()):
        if bool(part_texts[index]) != (quantities[index] is not None):
            sheet.refuse(index, "quantity" if part_texts[index] else "part", _("is empty"))
    warehouses = Warehouses(plan, sheet.sound())
    rows = [index for index in warehouses.of_row if part_texts[index]]
    parts = names.find_parts(plan, rows)
    localize(sheet, "date", times, warehouses.clock_of)

    now = timezone.now()
    counts: dict[tuple[str, str, datetime], SimpleNamespace] = {}
    bins: dict[object, int] = {}
    for index in (index for index in rows if index not in sheet.bad):
        part, warehouse = parts[part_texts[index]], warehouses.of_row[index]
        key = part.code, warehouse.code, min(times[index] or now, now)
        first = bins.setdefault((key, sheet.cell(index, "bin")), index)
        if first != index:
            cause = _("is counted in row {row} too; is a bin column missing?")
            sheet.refuse(index, "part", cause.format(row=sheet.numbers[first]))
        count = SimpleNamespace(index=index, part=part, warehouse=warehouse, at=key[2], found=0)
        counts.setdefault(key, count).found += quantities[index]
    ledger = _Ledger(plan)
    for count in sorted(counts.values(), key=lambda count: count.at):
        ledger.count(count)


class _Ledger:
    """The ledger's rule for a count, for many counts at once."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.author = plan, author(plan)
        self.lines: dict[Shelf, list[tuple[datetime, int, str]]] = defaultdict(list)
        self.balances: dict[Shelf, SimpleNamespace] = {}
        self.known: set[Shelf] = set()
        shelf = "part__code", "warehouse__code"
        for batch in batches(plan.part_ids):
            lines = Movement.objects.filter(part__in=batch).order_by()
            plan.snapshots.append(Snapshot(lines.values_list("pk")))
            for part, store, at, change, kind in lines.values_list(
                *shelf, "occurred_at", "change", "kind"
            ):
                self.lines[part, store].append((at, change, kind))
            self.known |= set(telling_movements().filter(part__in=batch).values_list(*shelf))
            balances = Stock.objects.filter(part__in=batch).values_list(*shelf, "pk", "on_hand")
            for part, store, pk, on_hand in balances:
                self.balances[part, store] = SimpleNamespace(pk=pk, on_hand=on_hand)

    def count(self, count: SimpleNamespace) -> None:
        plan, shelf = self.plan, (count.part.code, count.warehouse.code)
        lines = self.lines[shelf]
        change = count.found - sum(change for at, change, _ in lines if at <= count.at)
        # A first count is news even where it agrees with the books.
        if not change and (shelf in self.known or count.found < 0):
            plan.counts["unchanged"] += 1
            return
        if not 0 <= count.found <= MOST_UNITS:
            plan.sheet.refuse(
                count.index, "quantity", _("{found} cannot be a count").format(found=count.found)
            )
            return
        self._append(count, MovementKind.COUNT, count.at, change, count.found)
        self.known.add(shelf)
        if shelf not in self.balances:
            balance = SimpleNamespace(
                pk=None, part=count.part, warehouse=count.warehouse, on_hand=0
            )
            self.balances[shelf] = plan.add(Stock, balance)
        later = [at for at, _, kind in lines if kind == MovementKind.COUNT and at > count.at]
        if later:  # That count already saw what was on the shelf.
            self._append(count, MovementKind.COUNT_ADJUSTMENT, min(later), -change, None)
        else:
            plan.change(Stock, self.balances[shelf], on_hand=self.balances[shelf].on_hand + change)

    def _append(
        self, count: Any, kind: MovementKind, at: datetime, change: int, found: int | None
    ) -> None:
        self.lines[count.part.code, count.warehouse.code].append((at, change, kind))
        line = SimpleNamespace(pk=None, part=count.part, warehouse=count.warehouse, kind=kind.value)
        line.occurred_at, line.change, line.counted = at, change, found
        line.note, line.recorded_by = "Imported", self.author
        self.plan.add(Movement, line)


def _export(user: User | None) -> Iterator[dict[str, Cell]]:
    now = timezone.now()
    warehouses = visible(Warehouse, user).select_related("supplied_by")
    for warehouse in warehouses.prefetch_related("served__site"):
        sites = [
            s.site.code for s in warehouse.served.all() if not user or user.has_site(s.site_id)
        ]
        source = warehouse.supplied_by if not user or user.all_sites else None
        details = {column: getattr(warehouse, name) for column, name in DETAILS.items()}
        for site in sites or [""]:
            own = {"warehouse": warehouse.code, "site": site, "supplied_by": source and source.code}
            yield {**own, **details}
        # Dated, so that importing it later does not undo what has moved since.
        counted = {"warehouse": warehouse.code, "date": written(now, clock_site(warehouse))}
        known = telling_movements().filter(warehouse=warehouse).values("part")
        stock = Stock.objects.filter(warehouse=warehouse, part__in=known)
        for part, on_hand in stock.values_list("part__code", "on_hand"):
            yield {**counted, "part": part, "quantity": on_hand}


STOCK = Kind(
    name="stock",
    title=gettext_lazy("Warehouses and stock counts"),
    about=gettext_lazy("What is on the shelves, by part and warehouse."),
    other_names="stocks, stock counts, counts, stocktake, inventory, warehouses, warehouse",
    columns=COLUMNS,
    plan=_plan,
    export=_export,
    not_exported=("bin",),
)

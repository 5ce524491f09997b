from typing import Any

import django_tables2 as tables
from django.utils import timezone
from django.utils.html import format_html

from core.models import Site
from core.tables import UNBROKEN, FigureColumn, RecordTable, TimeColumn, link, links
from core.templatetags.formats import NOTHING, clock, figure
from inventory.models import Movement, Order, Repair, Stock, Supplier, Warehouse
from inventory.services.ledger import clock_site


class SerialColumn(tables.Column):
    def render(self, value: str, record: Any) -> str:
        return link(value, "serial", record.part_id, query={"number": value})


class SiteTable(RecordTable):
    code = tables.Column()
    name = tables.Column()
    time_zone = tables.Column()
    warehouse = tables.Column("Served by", "supply__warehouse__code")
    records_complete_until = tables.Column("Records", empty_values=())

    def render_code(self, record: Site) -> str:
        return link(record.code, "site-edit", record.pk) if self.user.is_admin else record.code

    def render_records_complete_until(self, record: Site) -> str:
        until = record.records_complete_until
        text = f"Complete until {record.clock(until)}, or the last report" if until else "Kept live"
        return link(text, "site-records", record.pk) if self.user.can_manage else text


class SupplierTable(RecordTable):
    code = tables.Column()
    name = tables.Column()
    email = tables.Column()
    phone = tables.Column()

    def render_code(self, record: Supplier) -> str:
        can_edit = self.user.can_edit_catalogue
        return link(record.code, "supplier-edit", record.pk) if can_edit else record.code


class PartTable(RecordTable):
    code = tables.Column(linkify=True)
    name = tables.Column()
    repairable = tables.BooleanColumn(yesno="Yes,No")
    life_unit = tables.Column()
    supplier = tables.Column("Supplier", "supplier__label", order_by="supplier__code")
    lead_time_days = FigureColumn("Lead time (days)")
    unit_cost = FigureColumn(style="money")


class WarehouseTable(RecordTable):
    code = tables.Column()
    name = tables.Column()
    served = tables.Column("Serves", orderable=False)
    supplied_by = tables.Column("Supplied by", "supplied_by__code")
    stock = tables.Column("", empty_values=(), orderable=False)

    def before_render(self, request: object) -> None:
        if not self.user.all_sites:
            self.columns.hide("supplied_by")

    def render_code(self, record: Warehouse) -> str:
        own = all(self.user.has_site(supply.site_id) for supply in record.served.all())
        can_edit = self.user.can_manage and own
        return link(record.code, "warehouse-edit", record.pk) if can_edit else record.code

    def render_served(self, record: Warehouse) -> str:
        sites = [supply.site for supply in record.served.all()]
        return ", ".join(site.label for site in sites if self.user.has_site(site.pk)) or "—"

    def render_stock(self, record: Warehouse) -> str:
        return link("Stock", "stock-list", query={"warehouse": record.code})


class ShelfTable(RecordTable):
    part = tables.Column(linkify=True, order_by="part__code")
    warehouse = tables.Column("Warehouse", "warehouse__code")


class StockTable(ShelfTable):
    on_hand = FigureColumn()
    actions = tables.Column("", empty_values=(), orderable=False)

    def render_on_hand(self, record: Stock) -> str:
        flag = '<span class="badge bad">Count needed</span> {}' if record.needs_count else "{}"
        return format_html(flag, figure(record.on_hand))

    def render_actions(self, record: Stock) -> str:
        codes = {"part": record.part.code, "warehouse": record.warehouse.code}
        steps = [link("Ledger", "movement-list", query=codes)]
        if self.user.can_manage:
            count = {"part": record.part_id, "warehouse": record.warehouse_id, "kind": "count"}
            steps.append(link("Count", "movement-add", query=count))
        return links(steps)


class MovementTable(ShelfTable):
    occurred_at = tables.Column("When")
    kind = tables.Column()
    change = FigureColumn()
    note = tables.Column(orderable=False)
    recorded_by = tables.Column("By", orderable=False)
    actions = tables.Column("", empty_values=(), orderable=False)

    def render_occurred_at(self, record: Movement) -> str:
        return clock(record.occurred_at, record.site or clock_site(record.warehouse))

    def render_kind(self, record: Movement, value: str) -> str:
        return value if record.counted is None else f"Counted {record.counted:,}"

    def render_change(self, value: int) -> str:
        return f"{value:+,}"

    def render_actions(self, record: Movement) -> str:
        can_reverse = self.user.can_manage and record.can_be_reversed
        return link("Reverse", "movement-reverse", record.pk) if can_reverse else ""


class OrderTable(ShelfTable):
    reference = tables.Column()
    supplier = tables.Column("From", empty_values=(), order_by="supplier__code")
    quantity = FigureColumn()
    received = FigureColumn()
    unit = tables.Column("Unit", "part__unit_of_measure")
    unit_cost = FigureColumn("Unit cost", "part__unit_cost", style="money")
    due_on = tables.DateColumn("Y-m-d", verbose_name="Due", attrs=UNBROKEN)
    state = tables.Column(empty_values=(), orderable=False)
    actions = tables.Column("", empty_values=(), orderable=False)

    def render_reference(self, value: str) -> str:
        return link(value, "order-list", query={"reference": value})

    def render_supplier(self, record: Order) -> str:
        if record.source:
            return record.source.label if self.user.all_sites else "A warehouse"
        return record.supplier.label if record.supplier else NOTHING

    def render_state(self, record: Order) -> str:
        if not record.outstanding:
            return "Cancelled" if record.cancelled else "Received"
        if record.due_on < timezone.localdate():
            return format_html('<span class="badge bad">{}</span>', "Overdue")
        return "In transit" if record.source_id else "Open"

    def render_actions(self, record: Order) -> str:
        steps = ("Receive", "Edit", "Cancel") if self.user.can_manage and record.outstanding else ()
        return links(link(step, f"order-{step.lower()}", record.pk) for step in steps)


class RepairTable(RecordTable):
    part = tables.Column(linkify=True, order_by="part__code")
    serial = SerialColumn()
    quantity = FigureColumn()
    site = tables.Column("Site", "site__code")
    removed_at = TimeColumn()
    workshop = tables.Column()
    due_on = tables.DateColumn("Y-m-d", attrs=UNBROKEN)
    state = tables.Column(orderable=False)
    actions = tables.Column("", empty_values=(), orderable=False)

    def render_state(self, value: str) -> str:
        return value.capitalize()

    def render_actions(self, record: Repair) -> str:
        steps = ["Reopen"] if record.closed_at else ["Send", "Return", "Scrap"]
        allowed = steps if self.user.can_manage else []
        return links(link(step, f"repair-{step.lower()}", record.pk) for step in allowed)

from datetime import timedelta

import django_tables2 as tables
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, format_html_join

from core.tables import FigureColumn, RecordTable
from core.templatetags.formats import figure, percent
from forecasting.models import Recommendation


class RecommendationTable(RecordTable):
    part = tables.Column("Part", "result__part", order_by="result__part__code")
    warehouse = tables.Column("Warehouse", "warehouse__code")
    risk = FigureColumn("Chance of running out")
    stock_level = FigureColumn("Level")
    evidence = tables.Column(orderable=False)
    on_hand = FigureColumn()
    on_order = FigureColumn()
    transfer_quantity = FigureColumn("To transfer")
    order_quantity = FigureColumn("To order")
    order_cost = FigureColumn("Cost", style="money")

    def render_part(self, record: Recommendation) -> str:
        result, flags = record.result, []
        if record.backorders:
            flags.append(("bad", "Machine waiting"))
        if record.on_hand < 0:
            flags.append(("bad", "Count needed"))
        if record.failing_faster:
            flags.append(("bad", "Failing faster"))
        if record.override_reason:
            flags.append(("", "Level overridden"))
        if record.in_repair:
            flags.append(("", f"{record.in_repair:,} in repair"))
        if record.from_issues:
            flags.append(("", "From issue history"))
        if not result.allowances:
            flags.append(("", "Allowances off"))
        if record.as_of < timezone.localdate() - timedelta(days=2):
            flags.append(("", f"As of {record.as_of}"))
        if result.is_stale:
            flags.append(("", "Stale"))
        return format_html(
            '<a href="{}">{}</a> {}',
            reverse("part", args=[result.part_id]) + f"#warehouse-{record.warehouse_id}",
            result.part,
            format_html_join(" ", '<span class="badge {}">{}</span>', flags),
        )

    def value_part(self, record: Recommendation) -> str:
        return str(record.result.part)

    def render_evidence(self, record: Recommendation) -> str:
        return record.evidence.capitalize()

    def render_risk(self, record: Recommendation) -> str:
        template = '<strong class="risk">{}</strong>' if record.at_risk else "{}"
        return format_html(template, percent(record.risk))

    def render_transfer_quantity(self, record: Recommendation, value: int) -> str:
        return self._button(record, "Transfer", value)

    def render_order_quantity(self, record: Recommendation, value: int) -> str:
        return self._button(record, "Order", value)

    def _button(self, record: Recommendation, verb: str, quantity: int) -> str:
        if not (quantity and self.user.can_manage):
            return figure(quantity)
        url = reverse("order-choice", query={"part": record.result.part.code})
        return format_html(
            '<a class="button small" href="{}">{} {}</a>', url, verb, figure(quantity)
        )

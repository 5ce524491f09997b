from datetime import timedelta
from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.db.models import (
    BigIntegerField,
    Exists,
    F,
    FilteredRelation,
    FloatField,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Sum,
)
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from core.forms import ManyRecordsField, ServiceForm
from core.pages import FormPage, ListPage
from core.tables import FigureColumn
from forecasting.models import Recommendation, current
from forecasting.store.ordering import follow_recommendations
from inventory.filters import ShelfFilter
from inventory.models import Defaults, LevelOverride, Movement, MovementKind, Order, Stock
from inventory.tables import ShelfTable

MOST_LINES = 500
UNUSED_FOR = timedelta(days=365)


class ChoiceForm(ServiceForm):
    rows = ManyRecordsField(
        Recommendation.objects.select_related("result__part__supplier", "warehouse"),
        error_messages={
            "required": _("Choose at least one line."),
            "invalid_choice": _("These figures are out of date. Choose again."),
        },
    )

    def submit(self) -> list[Order]:
        return follow_recommendations(user=self.user, rows=list(self.cleaned_data["rows"]))


class OrderChoice(FormPage):
    title = _("Order and transfer")
    template_name = "forecasting/store/choice.html"
    form_class = ChoiceForm
    next_page = "order-list"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        rows = current(Recommendation).visible_to(self.user)
        rows = rows.filter(Recommendation.CALLS_FOR_ACTION)
        rows = rows.select_related("result__part__supplier", "warehouse")
        rows = rows.prefetch_related("transfers__source")
        if part := self.request.GET.get("part"):
            rows = rows.filter(result__part__code=part.replace("\0", ""))
        by_supplier = sorted(rows[:MOST_LINES], key=lambda row: str(row.result.part.supplier or ""))
        return super().get_context_data(
            rows=by_supplier,
            is_cut=len(by_supplier) == MOST_LINES,
            currency=Defaults.load().currency,
            **context,
        )

    def announce(self, saved: list[Order]) -> None:
        references = ", ".join(dict.fromkeys(order.reference for order in saved))
        messages.success(
            self.request,
            ngettext(
                "Placed {count:,} line: {references}.",
                "Placed {count:,} lines: {references}.",
                len(saved),
            ).format(count=len(saved), references=references),
        )


class SurplusTable(ShelfTable):
    is_dead = tables.Column(_("Kind"))
    on_hand = FigureColumn()
    level = FigureColumn(_("Level"))
    surplus = FigureColumn(_("Surplus"))
    value = FigureColumn(_("Value"), style="money")

    def render_is_dead(self, value: bool) -> str:
        return gettext("Dead") if value else gettext("Surplus")


class SurplusList(ListPage):
    title = _("Surplus and dead stock")
    template_name = "forecasting/store/surplus.html"
    empty_text = _("No warehouse holds more than its level.")
    queryset = Stock.objects.select_related("part", "warehouse")
    table_class = SurplusTable
    filterset_class = ShelfFilter

    def get_queryset(self) -> QuerySet[Any]:
        shelf = {"part": OuterRef("part"), "warehouse": OuterRef("warehouse")}
        used = Movement.objects.filter(
            **shelf,
            kind__in=[MovementKind.ISSUE, MovementKind.TRANSFER_OUT],
            occurred_at__gte=timezone.now() - UNUSED_FOR,
        )
        set_by_hand = LevelOverride.objects.filter(**shelf).order_by().values("level")
        # Joined, because a subquery would be run again for each figure of each shelf.
        here = Q(result__recommendations__warehouse=F("warehouse"))
        stock = (
            super()
            .get_queryset()
            .alias(
                result=FilteredRelation(
                    "part__results", condition=Q(part__results__is_current=True)
                ),
                advice=FilteredRelation("result__recommendations", condition=here),
            )
        )
        if not self.user.all_sites:  # A shared warehouse's level is pooled over sites.
            hidden = Recommendation.objects.exclude(Recommendation.at_sites(self.user.site_ids))
            stock = stock.exclude(Exists(hidden.filter(pk=OuterRef("advice__pk"))))
        needed = F("advice__stock_level") + F("advice__backorders") + F("advice__owed")
        level = Coalesce(needed, Subquery(set_by_hand), 0, output_field=BigIntegerField())
        spare: QuerySet[Any] = (
            stock.annotate(level=level, surplus=F("on_hand") - F("level"))
            .annotate(is_dead=Q(advice__isnull=True) & ~Exists(used))
            .annotate(value=F("surplus") * Cast("part__unit_cost", FloatField()))
            .filter(surplus__gt=0)
        )
        return spare.order_by(F("value").desc(nulls_last=True), "pk")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        values = self.get_queryset().aggregate(
            dead_value=Sum("value", filter=Q(is_dead=True), default=0),
            surplus_value=Sum("value", filter=Q(is_dead=False), default=0),
        )
        return super().get_context_data(currency=Defaults.load().currency, **values, **context)

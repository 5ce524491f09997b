"""What one central stock would save, part by part."""

from typing import Any

import django_tables2 as tables
from django.db.models import F, FloatField, OuterRef, QuerySet, Subquery
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy as _

from core.filters import RecordFilter, SearchFilter
from core.pages import ListPage
from core.tables import FigureColumn
from forecasting.freshness import DatedTable, Freshness
from forecasting.models import Recommendation, Result, current


def savings() -> QuerySet[Any]:
    def figure(name: str) -> Cast:
        return Cast(KT(f"schemes__per_site__{name}"), FloatField())

    results = Result.objects.filter(is_current=True).annotate(
        units=figure("units"), chance=figure("chance"), saved=figure("saving")
    )
    return results.filter(saved__gt=0).annotate(
        central=F("units") - F("saved"), value=F("saved") * Cast("unit_cost", FloatField())
    )


class SavingFilter(RecordFilter):
    search = SearchFilter("part__code", "part__name")


class SavingTable(DatedTable):
    part = tables.Column(_("Part"), linkify=True, order_by="part__code")
    units = FigureColumn(_("Held site by site"))
    central = FigureColumn(_("Held in one store"))
    chance = FigureColumn(_("Chance of no shortage, either way"), style="percent")
    value = FigureColumn(_("Saving"), style="money")


class SavingList(ListPage):
    title = _("What one store would save")
    empty_text = _("No part would need fewer units in one store than site by site.")
    template_name = "forecasting/recommendations/savings.html"
    needs_all_sites = True
    table_class = SavingTable
    filterset_class = SavingFilter

    def get_queryset(self) -> QuerySet[Any]:
        ends = Recommendation.objects.filter(result=OuterRef("pk")).order_by("as_of")
        results: QuerySet[Any] = savings().annotate(as_of=Subquery(ends.values("as_of")[:1]))
        return results.select_related("part").order_by(F("value").desc(nulls_last=True), "pk")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(freshness=Freshness.of(current(Recommendation)), **context)

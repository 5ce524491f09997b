from typing import Any

from django.db.models import F, QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.pages import FormPage, ListPage, Page
from forecasting.freshness import Freshness
from forecasting.models import Recommendation, current
from forecasting.planning import forms
from forecasting.planning.charts import curve_chart
from forecasting.planning.filters import LevelFilter, PlanFilter
from forecasting.planning.models import Plan, PlannedLevel
from forecasting.planning.schemes import compare_part
from forecasting.planning.tables import LevelTable, PlanTable
from inventory.models import Defaults, Part


class PlanList(ListPage):
    title = _("Plans")
    needs_all_sites = True
    empty_text = _("A plan spreads a budget over all parts and warehouses, or meets a target.")
    queryset = Plan.objects.defer("curve", "layouts", "left_out", "supply_routes")
    table_class = PlanTable
    filterset_class = PlanFilter

    def get_actions(self) -> dict[str, str]:
        return {gettext("New plan"): "plan-add"} if self.user.can_manage else {}


class PlanPage(ListPage):
    title = "{record}"
    template_name = "planning/plan.html"
    needs_all_sites = True
    queryset = Plan.objects.select_related("asked_by", "adopted_by")
    table_class = LevelTable
    filterset_class = LevelFilter

    @cached_property
    def record(self) -> Any:
        return get_object_or_404(super().get_queryset(), pk=self.kwargs["pk"])

    def get_queryset(self) -> QuerySet[PlannedLevel]:
        levels: QuerySet[PlannedLevel] = self.record.levels.select_related("part", "warehouse")
        return levels.annotate(as_of=F("plan__as_of"), computed_at=F("plan__computed_at"))

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        plan = self.record
        if plan.baseline_backorders is not None:
            context["baseline_availability"] = plan.availability_at(plan.baseline_backorders)
        stores = plan.levels.values("warehouse__code").annotate(value=Sum("capital"))
        return super().get_context_data(
            currency=Defaults.load().currency,
            freshness=Freshness(plan.as_of, plan.computed_at or plan.asked_at),
            stores=stores.order_by("-value", "warehouse__code"),
            layouts=[(row, plan.availability_at(row["backorders"])) for row in plan.layouts],
            **context,
        )


class CurveChart(Page):
    needs_all_sites = True
    queryset = Plan.objects.all()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return curve_chart(self.record)


class PlanAction(FormPage):
    needs_all_sites = True
    queryset = Plan.objects.all()


class AddPlan(PlanAction):
    title = _("New plan")
    explanation = _(
        "Give a budget for the least downtime that it can buy, or a target for the least capital "
        "that meets it. Nothing changes until you adopt the plan."
    )
    form_class = forms.PlanForm
    button = _("Make the plan")

    def announce(self, saved: Any) -> None:
        """Its page shows the progress."""


class AdoptPlan(PlanAction):
    title = _("Adopt {record}")
    explanation = _(
        "Its levels will override the computed ones, and any that a manager has set for the same "
        "parts. They are made for the coming year, and stay fixed until you withdraw the plan or "
        "adopt another. Nothing is ordered or moved yet."
    )
    form_class = forms.AdoptForm
    button = _("Adopt")
    success_message = _("Adopted. The recommendations will follow these levels shortly.")


class WithdrawPlan(PlanAction):
    title = _("Withdraw {record}")
    explanation = _(
        "The computed levels will apply again. Levels set by hand since then will stay."
    )
    form_class = forms.WithdrawForm
    button = _("Withdraw")
    success_message = _("Withdrawn.")


class DiscardPlan(PlanAction):
    title = _("Discard {record}")
    explanation = _("The plan is deleted, and any work on it stops. No level changes.")
    form_class = forms.DiscardForm
    button = _("Discard")
    success_message = _("Discarded.")
    next_page = "plan-list"


class SchemesPage(Page):
    title = _("Where to keep {record}")
    template_name = "planning/schemes.html"
    needs_all_sites = True
    queryset = Part.objects.all()

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        stored = Freshness.of(current(Recommendation).filter(result__part=self.record))
        context["freshness"] = Freshness(stored.as_of, timezone.now())
        return super().get_context_data(
            comparison=compare_part(self.record), currency=Defaults.load().currency, **context
        )

from typing import Any

from django.db.models import Count, F, Q, Sum
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.pages import ListPage, Page
from forecasting.filters import RecommendationFilter
from forecasting.freshness import Freshness
from forecasting.models import Recommendation, Result, current
from forecasting.status import PENDING, Status, is_silent, last_heartbeat
from forecasting.store.savings import savings
from forecasting.tables import RecommendationTable
from inventory.models import Defaults, Part, SiteSupply, Warehouse


class RecommendationList(ListPage):
    title = _("Recommendations")
    template_name = "forecasting/recommendations.html"
    empty_text = _("Recommendations appear a few seconds after parts are fitted or imported.")
    queryset = (
        current(Recommendation)
        .select_related("warehouse")
        .annotate(computed_at=F("result__computed_at"))
    )
    table_class = RecommendationTable
    filterset_class = RecommendationFilter

    def get_actions(self) -> dict[str, str]:
        ordering = {gettext("Order and transfer"): "order-choice"} if self.user.can_manage else {}
        return ordering | {gettext("Doubtful records"): "doubt-list"}

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        user = self.user
        context["summary"] = self.get_queryset().aggregate(
            at_risk=Count("pk", filter=Recommendation.AT_RISK),
            levels=Count("pk"),
            to_count=Count("pk", filter=Q(count_first=True)),
            to_order=Count("pk", filter=Q(order_quantity__gt=0)),
            to_transfer=Count("pk", filter=Q(transfer_quantity__gt=0)),
            unpriced=Count("pk", filter=Q(order_quantity__gt=0, order_cost=None)),
            cost=Sum("order_cost"),
        )
        results = Result.objects.filter(is_current=True)
        if user.all_sites:
            context |= savings().aggregate(
                saved_units=Sum("saved", default=0), saved_value=Sum("value", default=0)
            )
        else:
            shared = ~Warehouse.serving_only(user.site_ids)
            context["shares"] = SiteSupply.objects.filter(shared, site__in=user.site_ids).exists()
        unsolved = results.exclude(reason="").values("part")
        return super().get_context_data(
            currency=Defaults.load().currency,
            freshness=Freshness.of(self.get_queryset()),
            is_updating=Part.objects.filter(PENDING).exists(),
            worker_is_silent=is_silent(last_heartbeat()),
            failed=Part.objects.filter(Q(progress__error__gt="") | Q(pk__in=unsolved))[:20],
            **context,
        )


class StatusPage(Page):
    title = _("Status")
    template_name = "forecasting/status.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(status=Status.load(), **context)

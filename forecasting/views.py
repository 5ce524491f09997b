from typing import Any

from django.db.models import Count, F, Q, Sum
from django.http import Http404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.pages import ListPage, Page
from forecasting.explain import explain_level, explain_life, explain_surge
from forecasting.filters import RecommendationFilter
from forecasting.freshness import Freshness
from forecasting.models import Fit, Forecast, Progress, Recommendation, Result, current
from forecasting.status import PENDING, Status, is_silent, last_heartbeat
from forecasting.store.savings import savings
from forecasting.tables import RecommendationTable
from inventory.models import Defaults, LevelOverride, Part, SiteSupply, Warehouse
from inventory.repair_loops import load_repair_loops

SCHEME_TITLES = {
    "individual": (_("Individual"), _("a stock for each machine")),
    "per_site": (_("Per site"), _("a stock at each site")),
    "centralized": (_("Centralized"), _("one stock for all")),
}
UNSHOWN = ("months", "failure_chances")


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


class PartPage(Page):
    title = "{record}"
    template_name = "forecasting/part.html"
    queryset = Part.objects.select_related("supplier", "version")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        part, defaults = self.record, Defaults.load()
        # All else is read through this one row, so old and new results never mix.
        if result := part.results.filter(is_current=True).first():
            context |= self.describe(result)
        return super().get_context_data(
            result=result,
            policy=part.policy(defaults),
            currency=defaults.currency,
            error=Progress.objects.filter(part=part).values_list("error", flat=True).first(),
            is_updating=Part.objects.filter(PENDING, pk=part.pk).exists(),
            worker_is_silent=is_silent(last_heartbeat()),
            loop=load_repair_loops([part]).get(part.pk),
            **context,
        )

    def describe(self, result: Result) -> dict[str, Any]:
        def rows(model: Any) -> Any:
            return model.objects.visible_to(self.user).filter(result=result)

        fits = {f.site: f for f in rows(Fit).select_related("site").order_by("pk").defer("plot")}
        forecasts = {
            f.site: f for f in rows(Forecast).select_related("site").order_by("pk").defer(*UNSHOWN)
        }
        places = list(fits or forecasts)
        if not places:
            return {}
        if len(places) == 2 and None in places:
            places.remove(None)  # It would only repeat the one site.
        site = None if None in places else places[0]
        if code := self.request.GET.get("site"):
            site = next((each for each in places if each and each.code == code), None)
            if site is None:
                raise Http404(gettext("The part has no records at this site."))
        fit, forecast = fits.get(site), forecasts.get(site)
        stores = rows(Recommendation).select_related("warehouse", "result")
        stores = stores.prefetch_related("sites", "transfers__source")
        overrides = LevelOverride.objects.filter(part=self.record).select_related("set_by")
        by_hand = {override.warehouse_id: override for override in overrides}
        reasons = []
        for row in stores:
            served = row.sites.all()
            if site is None or site in served:
                positions = sum(forecasts[each].positions for each in served)
                reasons.append(
                    (row, explain_level(row, positions, result), by_hand.get(row.warehouse_id))
                )
        schemes = result.schemes if self.user.all_sites else {}
        return {
            "site": site,
            "fit": fit,
            "forecast": forecast,
            "as_of": (fit or forecasts[site]).as_of,
            "places": places,
            "scopes": [(fits[each], forecasts.get(each)) for each in places if fits],
            "life_story": explain_life(fit, forecast, result),
            "alarm": explain_surge(forecast) if forecast else "",
            "reasons": reasons,
            "schemes": [(*SCHEME_TITLES[n], result.scheme(n)) for n in SCHEME_TITLES if schemes],
        }


class StatusPage(Page):
    title = _("Status")
    template_name = "forecasting/status.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(status=Status.load(), **context)

from typing import Any

from django.contrib import messages
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from core.forms import ManyRecordsField, ServiceForm
from core.pages import FormPage
from forecasting.freshness import Freshness
from forecasting.models import Recommendation, current
from forecasting.store.ordering import follow_recommendations
from inventory.models import Defaults, Order

MOST_LINES = 500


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
            freshness=Freshness.of(rows),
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

"""The curve of capital against availability; or against downtime, if no machine is known."""

import numpy as np
from django.http import Http404, HttpResponse
from django.utils.translation import gettext
from matplotlib.ticker import EngFormatter, MaxNLocator, PercentFormatter

from core.charts import ACCENT, INK, WARNING, chart
from forecasting.policy.planning.models import Plan
from forecasting.stocking.network import downtime
from inventory.models import Defaults


def curve_chart(plan: Plan) -> HttpResponse:
    if plan.backorders is None or plan.baseline_backorders is None:
        raise Http404(gettext("The plan has no result."))

    def height(backorders: float) -> float:
        return 1 - backorders / plan.machines if plan.machines else downtime(backorders)

    capital, backorders = np.array(plan.curve).T
    marks = [
        (plan.capital or 0, plan.backorders, gettext("This plan"), WARNING, "o"),
        (
            plan.baseline_capital or 0,
            plan.baseline_backorders,
            gettext("By service level"),
            INK,
            "D",
        ),
    ]
    currency, response = Defaults.load().currency, HttpResponse()
    x_label = (
        gettext("Capital ({currency})").format(currency=currency)
        if currency
        else gettext("Capital")
    )
    with chart(
        response,
        x_label,
        gettext("Availability") if plan.machines else gettext("Days of waiting a year"),
    ) as axes:
        axes.plot(
            capital, list(map(height, backorders)), color=ACCENT, label=gettext("Best possible")
        )
        for x, y, label, colour, marker in marks:
            axes.plot(x, height(y), marker, color=colour, label=label, zorder=3)
        # The curve climbs from far below; the choice lies around the two marks.
        worse = max(plan.backorders, plan.baseline_backorders, 1e-3)
        worst = min(4 * worse, 1.1 * max(backorders[0], worse), plan.machines or np.inf)
        low, high = sorted([height(worst), height(-worst / 40)])
        axes.set_ylim(low, high)
        axes.set_xlim(0, 1.6 * max(x for x, *_ in marks) or capital[-1] or 1)
        axes.xaxis.set_major_locator(MaxNLocator(5))
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        if plan.machines:
            axes.yaxis.set_major_formatter(PercentFormatter(1))
    return response

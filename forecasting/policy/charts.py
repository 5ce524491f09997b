"""What each stock value can fill, with the present and the recommended levels on it."""

import numpy as np
from django.http import HttpResponse
from django.utils.translation import gettext
from matplotlib.ticker import EngFormatter, MaxNLocator

from core.charts import ACCENT, INK, WARNING, chart, percentages
from forecasting.policy.comparison import Comparison

MOST_POINTS = 300


def curve_chart(comparison: Comparison, currency: str) -> HttpResponse:
    present, recommended = comparison.total
    marks = [(recommended.value, recommended.fill_rate or 0, gettext("Recommended"), WARNING, "o")]
    if comparison.store.has_present.any():
        marks.append((present.value, present.fill_rate or 0, gettext("Present"), INK, "D"))
    _, values, fill_rates = comparison.store.shown_curve.points
    # The curve climbs from far below and runs on far to the right; the choice is near the marks.
    widest = 1.6 * max(mark[0] for mark in marks) or values[-1] or 1
    lowest = max(1 - max(2.5 * (1 - min(mark[1] for mark in marks)), 0.05), 0)
    steps = np.searchsorted(values, np.linspace(0, widest, MOST_POINTS)).clip(max=len(values) - 1)
    response = HttpResponse()
    x_label = gettext("Stock value") + (f" ({currency})" if currency else "")
    with chart(response, x_label, gettext("Fill rate")) as axes:
        axes.plot(values[steps], fill_rates[steps], color=ACCENT, label=gettext("Other goals"))
        for value, fill_rate, label, colour, marker in marks:
            axes.plot(value, fill_rate, marker, color=colour, label=label, zorder=3, clip_on=False)
        axes.set(xlim=(0, widest), ylim=(lowest, 1))
        axes.xaxis.set_major_locator(MaxNLocator(5))
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        axes.yaxis.set_major_formatter(percentages())
    return response

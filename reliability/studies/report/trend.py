"""Whether the times between breakdowns drift, which must be known before a fit is trusted."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.templatetags.formats import NOTHING
from reliability.studies.analysis import Analysis
from reliability.studies.report.blocks import Block, charts, facts, number, p_value, span, text

TRENDS = {
    "none": _("The breakdowns show no trend, so their intervals are treated as alike."),
    "worsening": _(
        "It is getting worse: the times between breakdowns are shortening. The intervals are not "
        "alike, so the distribution fitted to them describes only their past average, and is no "
        "forecast."
    ),
    "improving": _(
        "It is improving: the times between breakdowns are lengthening. The intervals are not "
        "alike, so the distribution fitted to them describes only their past average, and is no "
        "forecast."
    ),
    "rising rate": _(
        "Breakdowns have become more frequent, as they also do when parts that wear out all start "
        "new, but an item's successive intervals show no clear drift. They are treated as alike; "
        "take the fitted figures with care."
    ),
    "falling rate": _(
        "Breakdowns have become less frequent, but an item's successive intervals show no clear "
        "drift. They are treated as alike; take the fitted figures with care."
    ),
}


def trend_verdict(analysis: Analysis) -> Block:
    if not analysis.trend:
        return text(gettext("There are too few breakdowns to test for a trend."), "warning")
    verdict = analysis.trend.verdict
    return text(str(TRENDS[verdict]), "text" if verdict == "none" else "warning")


def trend(analysis: Analysis) -> Iterator[Block]:
    yield trend_verdict(analysis)
    if not (found := analysis.trend):
        return
    crow, total = found.crow_amsaa, analysis.total
    scores = {
        gettext("Laplace"): found.laplace,
        gettext("Order of the intervals (Lewis–Robinson)"): found.order,
    }
    mean = number(total.running_time / total.failures)
    rows = {gettext("Running time over breakdowns"): f"{mean} {analysis.unit}"}
    for name, score in scores.items():
        rows[name] = f"U = {score.value:.3f}, {p_value(score.probability)}" if score else NOTHING
    power_law = gettext("β = {beta} (95% bounds {bounds}), η = {eta} {unit}").format(
        beta=number(crow.beta, 4),
        bounds=span(crow.beta_bounds),
        eta=number(crow.eta),
        unit=analysis.unit,
    )
    yield facts(rows | {"Crow-AMSAA": power_law if crow.life else NOTHING})
    yield text(
        gettext(
            "An item is one position on a machine, and its running time t counts from the start of "
            "the sample. By Crow-AMSAA it expects (t/η)^β breakdowns. U above 0 and β above 1 mean "
            "that breakdowns come faster."
        ),
        "note",
    )
    yield charts(trend=gettext("Breakdowns against running time"))

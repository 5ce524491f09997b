"""Step L: the parameters and the reliability indicators."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.templatetags.formats import NOTHING, percent
from reliability.lifedata import Weibull
from reliability.studies.analysis import Analysis
from reliability.studies.report.blocks import (
    Block,
    between,
    charts,
    number,
    rough,
    span,
    table,
    text,
)
from reliability.studies.report.distribution import fit_verdict

SURVIVING = (0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1)
PATTERNS = {
    "wears out": [_("It wears out: failure grows more likely with age.")],
    "early failures": [],  # The fit's own notes say so.
    "random failures": [_("It fails at random, whatever its age.")],
    "unclear": [_("The records do not yet show whether age matters.")],
}


def parameters(analysis: Analysis) -> Iterator[Block]:
    fit, unit = analysis.fit, analysis.unit
    rows = [
        _line(gettext("Least squares on {kind}").format(kind=each.series.kind), each.life)
        for each in analysis.paper_fits
    ]
    if fit.life:
        rows.append(_line(gettext("Maximum likelihood"), fit.life))
        rows.append(
            [gettext("Its 95% bounds"), span(fit.beta_bounds), span(fit.eta_bounds), NOTHING]
        )
    if rows:
        scale = gettext("Scale η ({unit})").format(unit=unit)
        yield table([gettext("Method"), gettext("Shape β"), scale, "λ = 1/η^β"], rows)
        yield text(
            gettext(
                "Least squares fits a line to ln ln(1/R) against ln t, leaving out points where F "
                "is 0 or 1. The indicators use maximum likelihood, which weighs every observation."
            ),
            "note",
        )
    if not fit.life:
        yield fit_verdict(analysis)
        return
    yield text(" ".join([*map(str, PATTERNS[fit.pattern]), *fit.notes]))
    yield from _indicators(analysis, fit.life)


def _line(method: str, life: Weibull) -> list[str]:
    power = -life.beta * math.log10(life.eta)  # λ itself may lie beyond the range of floats.
    rate = f"{10**power:.4g}" if abs(power) < 300 else f"10^{power:.1f}"
    return [method, number(life.beta), number(life.eta), rate]


def _indicators(analysis: Analysis, life: Weibull) -> Iterator[Block]:
    fit, unit = analysis.fit, analysis.unit
    quantiles = {
        gettext("B10, by which 10% have failed"): analysis.b10,
        gettext("Median life"): analysis.median,
    }
    rows = [[name, number(q.value), span((q.lower, q.upper))] for name, q in quantiles.items() if q]
    rows.append([gettext("Mean life"), number(fit.mean_life), span(fit.mean_life_bounds)])
    yield table([gettext("Indicator"), unit.capitalize(), gettext("95% bounds")], rows)
    for name, quantile in zip(("B10", gettext("Median life")), quantiles.values(), strict=True):
        if quantile and quantile.warning:
            yield text(f"{name}: {quantile.warning}", "warning")
    yield charts(
        probability=gettext("Weibull probability plot"),
        reliability=gettext("Reliability R(t)"),
        hazard=gettext("Hazard: the failure rate at each age"),
    )
    rows = []
    for age in (life.quantile(1 - surviving) for surviving in SURVIVING):
        if 1e-9 * fit.longest < age < math.inf and not (at := fit.reliability_at(age)).warning:
            bounds = between(percent(at.lower), percent(at.upper))
            hazard = number(1000 * float(life.hazard(age)), 3)
            rows.append([number(age, 4), percent(at.value), bounds, hazard])
    if rows:
        yield table(
            [
                gettext("Age ({unit})").format(unit=unit),
                gettext("Reliability"),
                gettext("95% bounds"),
                gettext("Hazard per 1,000 {unit}").format(unit=unit),
            ],
            rows,
        )
    if fit.mean_life and not analysis.intervals_differ:
        yield text(
            gettext(
                "Forecast: run to failure, one position will in the long run have {count} failures "
                "in every 1,000 {unit}."
            ).format(count=number(1000 / fit.mean_life, 3), unit=unit)
        )


def life_in_words(analysis: Analysis) -> str:
    fit, b10, unit = analysis.fit, analysis.b10, analysis.unit
    sentences = list(map(str, PATTERNS[fit.pattern]))
    if fit.mean_life:
        mean = gettext("By the fit, the mean life is {mean} {unit}.")
        if analysis.is_of_breakdowns:
            mean = gettext("By the fit, the mean time between breakdowns is {mean} {unit}.")
        sentences.append(mean.format(mean=rough(fit.mean_life), unit=unit))
    if b10 and not b10.warning:
        sentences.append(
            gettext("One in ten fails within {age} {unit} (95% bounds {lower} to {upper}).").format(
                age=rough(b10.value), unit=unit, lower=rough(b10.lower), upper=rough(b10.upper)
            )
        )
    return " ".join([*sentences, *fit.notes])

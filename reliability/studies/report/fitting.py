"""Steps K and L: the theoretical distribution, its tests, and the reliability indicators."""

import math
from collections.abc import Iterator

from core.templatetags.formats import NOTHING, counted, percent
from reliability.lifedata import FitTest, Weibull
from reliability.studies.analysis import FAR_BEHIND, Analysis, PaperFit
from reliability.studies.report.blocks import (
    Block,
    chance,
    charts,
    number,
    rough,
    share,
    span,
    table,
    text,
)

SURVIVING = (0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1)
PATTERNS = {
    "wears out": ["It wears out: failure grows more likely with age."],
    "early failures": [],  # The fit's own notes say so.
    "random failures": ["It fails at random, whatever its age."],
    "unclear": ["The records do not yet show whether age matters."],
}


def fit_verdict(analysis: Analysis) -> Block:
    test, rival = analysis.bootstrap, analysis.better_distribution
    if not analysis.fit.life:
        return text(f"No distribution can be fitted. {analysis.fit.reason}", "warning")
    if analysis.fits_badly:
        reasons = []
        if test and not test.accepted:
            reasons.append("They lie further from the curve than chance explains.")
        if rival:
            reasons.append(f"The {rival.lower()} distribution fits far better.")
        advice = "Treat the fitted figures as rough, and look for mixed causes, sites or suppliers."
        return text(" ".join(["Weibull fits these data badly.", *reasons, advice]), "warning")
    if not test:
        return text("The data are too few to test whether Weibull fits them.", "warning")
    return text("Weibull fits these data: they differ from the curve no more than chance allows.")


def distribution(analysis: Analysis) -> Iterator[Block]:
    yield text("The model is the two-parameter Weibull distribution, R(t) = exp(−(t/η)^β).")
    yield fit_verdict(analysis)
    if analysis.paper_fits or analysis.bootstrap:
        yield from _tests(analysis)
    if analysis.ranking:
        yield from _ranking(analysis)


def _tests(analysis: Analysis) -> Iterator[Block]:
    def line(name: str, test: FitTest) -> list[str]:
        figures = share(test.distance), share(test.statistic), chance(test.probability)
        return [name, *figures, "Accepted" if test.accepted else "Rejected"]

    rows = [line(f"Least squares on {fit.series.kind}", fit.test) for fit in analysis.paper_fits]
    method = (
        "d is the widest gap between the fitted and empirical functions, k = d√N for N failures, "
        "and a fit is accepted if P > 0.05. For least squares, P is Kolmogorov's P(k). That is "
        "too generous, because the curve was fitted to the same data, and more so with suspensions."
    )
    if test := analysis.bootstrap:
        rows.append(line("Maximum likelihood, by bootstrap", test))
        method += (
            f" The bootstrap allows for both: it draws {counted(test.rounds, 'sample')} from "
            "the fit, with a fixed seed, and refits each. Its result is the one that counts. "
            "Its d is taken from the Kaplan–Meier curve, and counts for less where suspensions "
            "have left few parts."
        )
    yield text("Kolmogorov–Smirnov test", "heading")
    yield table(["Fit", "d", "k", "P", "Result"], rows)
    yield text(method, "note")
    for fit in analysis.paper_fits:
        if fit.series.kind == "S3":
            yield text("The test on S3, class by class", "heading")
            yield _gaps(fit, analysis.unit)


def _gaps(fit: PaperFit, unit: str) -> Block:
    series = fit.series
    points = zip(
        series.values, 1 - fit.life.reliability(series.values), series.empirical, strict=True
    )
    return table(
        [f"Class middle ({unit})", "Least-squares F", "Empirical F", "Gap"],
        ([number(t), share(a), share(b), f"{abs(a - b):.4f}"] for t, a, b in points),
    )


def _ranking(analysis: Analysis) -> Iterator[Block]:
    yield text("Other distributions, best first", "heading")
    rows = (
        [
            each.name,
            ", ".join(f"{name} {number(value, 4)}" for name, value in each.parameters.items()),
            *(f"{figure:,.1f}" for figure in (each.log_likelihood, each.aic, each.behind)),
        ]
        for each in analysis.ranking
    )
    yield table(["Distribution", "Parameters", "Log likelihood", "AIC", "Behind"], rows, words=2)
    yield text(
        "Exponential, normal, lognormal and gamma are fitted by maximum likelihood; one that has "
        "no maximum is not listed. Within 2 of the best AIC, the data cannot choose between "
        f"them. More than {FAR_BEHIND} behind is a poor fit.",
        "note",
    )


def parameters(analysis: Analysis) -> Iterator[Block]:
    fit, unit = analysis.fit, analysis.unit
    rows = [
        _line(f"Least squares on {each.series.kind}", each.life) for each in analysis.paper_fits
    ]
    if fit.life:
        rows.append(_line("Maximum likelihood", fit.life))
        rows.append(["Its 95% bounds", span(fit.beta_bounds), span(fit.eta_bounds), NOTHING])
    if rows:
        yield table(["Method", "Shape β", f"Scale η ({unit})", "λ = 1/η^β"], rows)
        yield text(
            "Least squares fits a line to ln ln(1/R) against ln t, leaving out points where F is "
            "0 or 1. The indicators use maximum likelihood, which weighs every observation.",
            "note",
        )
    if not fit.life:
        yield fit_verdict(analysis)
        return
    yield text(" ".join([*PATTERNS[fit.pattern], *fit.notes]))
    yield from _indicators(analysis, fit.life)


def _line(method: str, life: Weibull) -> list[str]:
    power = -life.beta * math.log10(life.eta)  # λ itself may lie beyond the range of floats.
    rate = f"{10**power:.4g}" if abs(power) < 300 else f"10^{power:.1f}"
    return [method, number(life.beta), number(life.eta), rate]


def _indicators(analysis: Analysis, life: Weibull) -> Iterator[Block]:
    fit, unit = analysis.fit, analysis.unit
    quantiles = {"B10, by which 10% have failed": analysis.b10, "Median life": analysis.median}
    rows = [[name, number(q.value), span((q.lower, q.upper))] for name, q in quantiles.items() if q]
    rows.append(["Mean life", number(fit.mean_life), span(fit.mean_life_bounds)])
    yield table(["Indicator", unit.capitalize(), "95% bounds"], rows)
    for name, quantile in zip(("B10", "Median life"), quantiles.values(), strict=True):
        if quantile and quantile.warning:
            yield text(f"{name}: {quantile.warning}", "warning")
    yield charts(
        probability="Weibull probability plot",
        reliability="Reliability R(t)",
        hazard="Hazard: the failure rate at each age",
    )
    rows = []
    for age in (life.quantile(1 - surviving) for surviving in SURVIVING):
        if 1e-9 * fit.longest < age < math.inf and not (at := fit.reliability_at(age)).warning:
            bounds = f"{percent(at.lower)} to {percent(at.upper)}"
            hazard = number(1000 * float(life.hazard(age)), 3)
            rows.append([number(age, 4), percent(at.value), bounds, hazard])
    if rows:
        yield table(
            [f"Age ({unit})", "Reliability", "95% bounds", f"Hazard per 1,000 {unit}"], rows
        )
    if fit.mean_life and not analysis.intervals_differ:
        yield text(
            f"Forecast: run to failure, one position will in the long run have "
            f"{number(1000 / fit.mean_life, 3)} failures in every 1,000 {unit}."
        )


def life_in_words(analysis: Analysis) -> str:
    fit, b10, unit = analysis.fit, analysis.b10, analysis.unit
    sentences = [*PATTERNS[fit.pattern]]
    if fit.mean_life:
        name = "time between breakdowns" if analysis.is_of_breakdowns else "life"
        sentences.append(f"By the fit, the mean {name} is {rough(fit.mean_life)} {unit}.")
    if b10 and not b10.warning:
        sentences.append(
            f"One in ten fails within {rough(b10.value)} {unit} "
            f"(95% bounds {rough(b10.lower)} to {rough(b10.upper)})."
        )
    return " ".join([*sentences, *fit.notes])

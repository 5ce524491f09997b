"""Step K: the theoretical distribution, its tests and its rivals."""

from collections.abc import Iterator

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from reliability.lifedata import FitTest
from reliability.studies.analysis import FAR_BEHIND, Analysis, PaperFit
from reliability.studies.report.blocks import Block, chance, number, share, table, text

NAMES = {
    "Weibull": _("Weibull"),
    "Exponential": _("Exponential"),
    "Normal": _("Normal"),
    "Lognormal": _("Lognormal"),
    "Gamma": _("Gamma"),
}


def fit_verdict(analysis: Analysis) -> Block:
    test, rival = analysis.bootstrap, analysis.better_distribution
    if not analysis.fit.life:
        return text(
            gettext("No distribution can be fitted. {reason}").format(reason=analysis.fit.reason),
            "warning",
        )
    if analysis.fits_badly:
        reasons = []
        if test and not test.accepted:
            reasons.append(gettext("They lie further from the curve than chance explains."))
        if rival:
            better = gettext("The {name} distribution fits far better.")
            reasons.append(better.format(name=NAMES[rival].lower()))
        advice = gettext(
            "Treat the fitted figures as rough, and look for mixed causes, sites or suppliers."
        )
        return text(
            " ".join([gettext("Weibull fits these data badly."), *reasons, advice]), "warning"
        )
    if not test:
        return text(gettext("The data are too few to test whether Weibull fits them."), "warning")
    return text(
        gettext("Weibull fits these data: they differ from the curve no more than chance allows.")
    )


def distribution(analysis: Analysis) -> Iterator[Block]:
    yield text(
        gettext("The model is the two-parameter Weibull distribution, R(t) = exp(−(t/η)^β).")
    )
    yield fit_verdict(analysis)
    if analysis.paper_fits or analysis.bootstrap:
        yield from _tests(analysis)
    if analysis.ranking:
        yield from _ranking(analysis)


def _tests(analysis: Analysis) -> Iterator[Block]:
    def line(name: str, test: FitTest) -> list[str]:
        figures = share(test.distance), share(test.statistic), chance(test.probability)
        return [name, *figures, gettext("Accepted") if test.accepted else gettext("Rejected")]

    rows = [
        line(gettext("Least squares on {kind}").format(kind=fit.series.kind), fit.test)
        for fit in analysis.paper_fits
    ]
    method = gettext(
        "d is the widest gap between the fitted and empirical functions, k = d√N for N failures, "
        "and a fit is accepted if P > 0.05. For least squares, P is Kolmogorov's P(k). That is too "
        "generous, because the curve was fitted to the same data, and more so with suspensions."
    )
    if test := analysis.bootstrap:
        rows.append(line(gettext("Maximum likelihood, by bootstrap"), test))
        method += " " + (
            ngettext(
                "The bootstrap allows for both: it draws {count:,} sample from the fit, with a "
                "fixed seed, and refits each. Its result is the one that counts. Its d is taken "
                "from the Kaplan–Meier curve, and counts for less where suspensions have left few "
                "parts.",
                "The bootstrap allows for both: it draws {count:,} samples from the fit, with a "
                "fixed seed, and refits each. Its result is the one that counts. Its d is taken "
                "from the Kaplan–Meier curve, and counts for less where suspensions have left few "
                "parts.",
                test.rounds,
            ).format(count=test.rounds)
        )
    yield text(gettext("Kolmogorov–Smirnov test"), "heading")
    yield table([gettext("Fit"), "d", "k", "P", gettext("Result")], rows)
    yield text(method, "note")
    for fit in analysis.paper_fits:
        if fit.series.kind == "S3":
            yield text(gettext("The test on S3, class by class"), "heading")
            yield _gaps(fit, analysis.unit)


def _gaps(fit: PaperFit, unit: str) -> Block:
    series = fit.series
    points = zip(
        series.values, 1 - fit.life.reliability(series.values), series.empirical, strict=True
    )
    return table(
        [
            gettext("Class middle ({unit})").format(unit=unit),
            gettext("Least-squares F"),
            gettext("Empirical F"),
            gettext("Gap"),
        ],
        ([number(t), share(a), share(b), f"{abs(a - b):.4f}"] for t, a, b in points),
    )


def _ranking(analysis: Analysis) -> Iterator[Block]:
    yield text(gettext("Other distributions, best first"), "heading")
    rows = (
        [
            str(NAMES[each.name]),
            ", ".join(f"{name} {number(value, 4)}" for name, value in each.parameters.items()),
            *(f"{figure:,.1f}" for figure in (each.log_likelihood, each.aic, each.behind)),
        ]
        for each in analysis.ranking
    )
    yield table(
        [
            gettext("Distribution"),
            gettext("Parameters"),
            gettext("Log likelihood"),
            "AIC",
            gettext("Behind"),
        ],
        rows,
        words=2,
    )
    yield text(
        gettext(
            "Exponential, normal, lognormal and gamma are fitted by maximum likelihood; one that "
            "has no maximum is not listed. Within 2 of the best AIC, the data cannot choose "
            "between them. More than {points} behind is a poor fit."
        ).format(points=FAR_BEHIND),
        "note",
    )

"""Steps F to J: the data in order, in classes, in charts and in indicators."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from reliability.lifedata import Series, describe
from reliability.lifedata.series import SMALL_SAMPLE, sturges_width
from reliability.studies.analysis import Analysis
from reliability.studies.report.blocks import Block, charts, number, share, table, text

MOST_ROWS = 30
SAMPLED_ROWS = 12
NO_FAILURES = _("There is no failure of known age, so there is no series.")
INDICATORS = {
    "mean": _("Mean, simple or weighted ({unit})"),
    "median": _("Median Me ({unit})"),
    "mode": _("Mode Mo ({unit})"),
    "dispersion": _("Dispersion D ({unit}²)"),
    "deviation": _("Standard deviation s ({unit})"),
    "variation": _("Variation coefficient CV"),
}


def ordering(analysis: Analysis) -> Iterator[Block]:
    series = analysis.ordered
    if not series.size:
        yield text(str(NO_FAILURES))
        return
    yield text(
        ngettext(
            "In ascending order, the series of {count:,} failure runs from {shortest} to {longest} "
            "{unit}. The data file lists every observation in that order.",
            "In ascending order, the series of {count:,} failures runs from {shortest} to "
            "{longest} {unit}. The data file lists every observation in that order.",
            series.size,
        ).format(
            count=series.size,
            shortest=number(series.values[0]),
            longest=number(series.values[-1]),
            unit=analysis.unit,
        )
    )


def organization(analysis: Analysis) -> Iterator[Block]:
    series, grouped, unit = analysis.ordered, analysis.grouped, analysis.unit
    if not series.size:
        yield text(str(NO_FAILURES))
        return
    if series.kind == "S1":
        yield text(gettext("No value repeats, so the series is of type S1."))
    else:
        distinct = len(series.values)
        yield text(
            ngettext(
                "Some values repeat, so the series is of type S2, with {count:,} distinct value.",
                "Some values repeat, so the series is of type S2, with {count:,} distinct values.",
                distinct,
            ).format(count=distinct)
        )
    if analysis.class_refusal:
        yield text(
            gettext("The chosen classes were not used. {cause}").format(
                cause=analysis.class_refusal
            ),
            "warning",
        )
    if not grouped:
        yield text(gettext("A single value cannot be grouped into classes (type S3)."))
        return
    shortest, longest, edges = series.values[0], series.values[-1], grouped.edges
    yield text(
        gettext(
            "Sturges' rule gives a class width of ({longest} − {shortest}) / (1 + 3.322 lg "
            "{size:,}) = {sturges} {unit}. Grouped in classes of {width} {unit}, starting at "
            "{origin}, the values form a series of type S3."
        ).format(
            longest=number(longest),
            shortest=number(shortest),
            size=series.size,
            sturges=number(sturges_width(shortest, longest, series.size)),
            unit=unit,
            width=number(edges[1] - edges[0]),
            origin=number(edges[0]),
        )
    )


def frequencies(analysis: Analysis) -> Iterator[Block]:
    series, grouped, unit = analysis.ordered, analysis.grouped, analysis.unit
    if not series.size:
        yield text(str(NO_FAILURES))
        return
    head = [gettext("Failures nᵢ"), gettext("Frequency fᵢ"), gettext("Empirical F")]
    yield text(gettext("The ordered values ({kind})").format(kind=series.kind), "heading")
    yield text(_rule(analysis))
    count = len(series.values)
    shown = np.linspace(0, count - 1, count if count <= MOST_ROWS else SAMPLED_ROWS).round()
    rows = ([f"{i + 1:,}", *_figures(series, i)] for i in map(int, shown))
    yield table([gettext("No."), gettext("Value ({unit})").format(unit=unit), *head], rows)
    if count > MOST_ROWS:
        yield text(
            gettext("These are {shown} of {count:,} values; the data file has all.").format(
                shown=len(shown), count=count
            ),
            "note",
        )
    if grouped:
        edges = [number(edge) for edge in grouped.edges]
        yield text(gettext("The classes (S3)"), "heading")
        yield text(
            gettext(
                "At the middle of a class, F is the mean of the shares failed at its two edges."
            )
        )
        rows = (
            [f"[{edges[i]}; {edges[i + 1]})", *_figures(grouped, i)] for i in range(len(edges) - 1)
        )
        yield table([gettext("Class ({unit})").format(unit=unit), gettext("Middle"), *head], rows)


def _figures(series: Series, row: int) -> list[str]:
    counts = number(series.values[row]), number(series.counts[row])
    return [*counts, share(series.frequencies[row]), share(series.empirical[row])]


def _rule(analysis: Analysis) -> str:
    size, series = len(analysis.sample.used), analysis.ordered
    if analysis.lives[2].any():
        return gettext(
            "Some parts were not watched from new, so there is no single sample size. F is 1 − Π "
            "n/(n + 1), where n parts were at risk just before each failure."
        )
    formula = "i/(N + 1)" if size <= SMALL_SAMPLE else "(i − 0.3)/(N + 0.4)"
    if series.kind == "S2":
        formula = "i/N"
    rule = gettext("F is {formula}, for rank i among N = {size:,}.").format(
        formula=formula, size=size
    )
    if size == series.size:
        return rule
    suspended = size - series.size
    adjusted = ngettext(
        "N includes {count:,} suspension, so i is Johnson's adjusted rank. Frequencies are shares "
        "of the failures alone.",
        "N includes {count:,} suspensions, so i is Johnson's adjusted rank. Frequencies are shares "
        "of the failures alone.",
        suspended,
    ).format(count=suspended)
    return f"{rule} {adjusted}"


def presentation(analysis: Analysis) -> Iterator[Block]:
    if not analysis.ordered.size:
        yield text(str(NO_FAILURES))
        return
    histogram = {"histogram": gettext("Histogram of the failures")} if analysis.grouped else {}
    yield charts(**histogram, empirical=gettext("Empirical distribution function"))


def indicators(analysis: Analysis) -> Iterator[Block]:
    if not analysis.ordered.size:
        yield text(str(NO_FAILURES))
        return
    series = [each for each in (analysis.ordered, analysis.grouped) if each]
    found = [describe(each) for each in series]
    yield table(
        [gettext("Indicator"), *(gettext("From {kind}").format(kind=each.kind) for each in series)],
        (
            [label.format(unit=analysis.unit), *(number(getattr(each, name)) for each in found)]
            for name, label in INDICATORS.items()
        ),
    )
    yield text(
        gettext(
            "The dispersion divides by one less than the number of failures. Values have a mode "
            "only if one repeats more than any other. In classes, the mean is weighted by the "
            "frequencies, and the median and mode are interpolated."
        ),
        "note",
    )
    if analysis.fit.suspensions or analysis.lives[2].any():
        yield text(
            gettext(
                "These describe the recorded failures alone. Not every life was seen in full, so "
                "take the mean life from step L."
            )
        )

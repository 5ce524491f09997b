"""Steps F to J: the data in order, in classes, in charts and in indicators."""

from collections.abc import Iterator

import numpy as np

from core.templatetags.formats import counted
from reliability.lifedata import Series, describe
from reliability.lifedata.series import SMALL_SAMPLE, sturges_width
from reliability.studies.analysis import Analysis
from reliability.studies.report.blocks import Block, charts, number, share, table, text

MOST_ROWS = 30
SAMPLED_ROWS = 12
NO_FAILURES = "There is no failure of known age, so there is no series."
INDICATORS = {
    "mean": "Mean, simple or weighted ({})",
    "median": "Median Me ({})",
    "mode": "Mode Mo ({})",
    "dispersion": "Dispersion D ({}²)",
    "deviation": "Standard deviation s ({})",
    "variation": "Variation coefficient CV",
}


def ordering(analysis: Analysis) -> Iterator[Block]:
    series = analysis.ordered
    if not series.size:
        yield text(NO_FAILURES)
        return
    yield text(
        f"In ascending order, the series of {counted(series.size, 'failure')} runs from "
        f"{number(series.values[0])} to {number(series.values[-1])} {analysis.unit}. "
        "The data file lists every observation in that order."
    )


def organization(analysis: Analysis) -> Iterator[Block]:
    series, grouped, unit = analysis.ordered, analysis.grouped, analysis.unit
    if not series.size:
        yield text(NO_FAILURES)
        return
    if series.kind == "S1":
        yield text("No value repeats, so the series is of type S1.")
    else:
        distinct = counted(len(series.values), "distinct value")
        yield text(f"Some values repeat, so the series is of type S2, with {distinct}.")
    if analysis.class_refusal:
        yield text(f"The chosen classes were not used. {analysis.class_refusal}", "warning")
    if not grouped:
        yield text("A single value cannot be grouped into classes (type S3).")
        return
    shortest, longest, edges = series.values[0], series.values[-1], grouped.edges
    yield text(
        f"Sturges' rule gives a class width of ({number(longest)} − {number(shortest)}) / "
        f"(1 + 3.322 lg {series.size:,}) = {number(sturges_width(shortest, longest, series.size))} "
        f"{unit}. Grouped in classes of {number(edges[1] - edges[0])} {unit}, starting at "
        f"{number(edges[0])}, the values form a series of type S3."
    )


def frequencies(analysis: Analysis) -> Iterator[Block]:
    series, grouped, unit = analysis.ordered, analysis.grouped, analysis.unit
    if not series.size:
        yield text(NO_FAILURES)
        return
    head = ["Failures nᵢ", "Frequency fᵢ", "Empirical F"]
    yield text(f"The ordered values ({series.kind})", "heading")
    yield text(_rule(analysis))
    count = len(series.values)
    shown = np.linspace(0, count - 1, count if count <= MOST_ROWS else SAMPLED_ROWS).round()
    rows = ([f"{i + 1:,}", *_figures(series, i)] for i in map(int, shown))
    yield table(["No.", f"Value ({unit})", *head], rows)
    if count > MOST_ROWS:
        yield text(f"These are {len(shown)} of {count:,} values; the data file has all.", "note")
    if grouped:
        edges = [number(edge) for edge in grouped.edges]
        yield text("The classes (S3)", "heading")
        yield text("At the middle of a class, F is the mean of the shares failed at its two edges.")
        rows = (
            [f"[{edges[i]}; {edges[i + 1]})", *_figures(grouped, i)] for i in range(len(edges) - 1)
        )
        yield table([f"Class ({unit})", "Middle", *head], rows)


def _figures(series: Series, row: int) -> list[str]:
    frequency = series.counts[row] / series.size
    counts = number(series.values[row]), number(series.counts[row])
    return [*counts, share(frequency), share(series.empirical[row])]


def _rule(analysis: Analysis) -> str:
    size, series = len(analysis.sample.used), analysis.ordered
    if analysis.lives[2].any():
        return (
            "Some parts were not watched from new, so there is no single sample size. "
            "F is 1 − Π n/(n + 1), where n parts were at risk just before each failure."
        )
    formula = "i/(N + 1)" if size <= SMALL_SAMPLE else "(i − 0.3)/(N + 0.4)"
    rule = f"F is {'i/N' if series.kind == 'S2' else formula}, for rank i among N = {size:,}."
    if size == series.size:
        return rule
    suspensions = counted(size - series.size, "suspension")
    return (
        f"{rule} N includes {suspensions}, so i is Johnson's adjusted rank. "
        "Frequencies are shares of the failures alone."
    )


def presentation(analysis: Analysis) -> Iterator[Block]:
    if not analysis.ordered.size:
        yield text(NO_FAILURES)
        return
    histogram = {"histogram": "Histogram of the failures"} if analysis.grouped else {}
    yield charts(**histogram, empirical="Empirical distribution function")


def indicators(analysis: Analysis) -> Iterator[Block]:
    if not analysis.ordered.size:
        yield text(NO_FAILURES)
        return
    series = [each for each in (analysis.ordered, analysis.grouped) if each]
    found = [describe(each) for each in series]
    yield table(
        ["Indicator", *(f"From {each.kind}" for each in series)],
        (
            [label.format(analysis.unit), *(number(getattr(each, name)) for each in found)]
            for name, label in INDICATORS.items()
        ),
    )
    yield text(
        "The dispersion divides by one less than the number of failures. Values have a mode "
        "only if one repeats more than any other. In classes, the mean is weighted by the "
        "frequencies, and the median and mode are interpolated.",
        "note",
    )
    if analysis.fit.suspensions or analysis.lives[2].any():
        yield text(
            "These describe the recorded failures alone. Not every life was seen in full, so "
            "take the mean life from step L."
        )

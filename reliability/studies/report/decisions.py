"""What the team decides by: the trend, the comparisons and the preventive replacement age."""

from collections.abc import Iterator
from decimal import Decimal
from math import inf

from core.templatetags.formats import NOTHING, money, percent
from reliability.studies.analysis import COST_RATIOS, LEAST_SAVING, Analysis
from reliability.studies.groups import MOST_CONDITIONS, Factor, Group
from reliability.studies.report.blocks import (
    Block,
    chance,
    charts,
    facts,
    number,
    span,
    table,
    text,
)

UNLIKE = (
    "The intervals are not alike, so the distribution fitted to them describes only their past "
    "average, and is no forecast."
)
UNSURE = (
    "but an item's successive intervals show no clear drift. They are treated as alike; take "
    "the fitted figures with care."
)
TRENDS = {
    "none": "The breakdowns show no trend, so their intervals are treated as alike.",
    "worsening": f"It is getting worse: the times between breakdowns are shortening. {UNLIKE}",
    "improving": f"It is improving: the times between breakdowns are lengthening. {UNLIKE}",
    "rising rate": "Breakdowns have become more frequent, as they also do when parts that wear "
    f"out all start new, {UNSURE}",
    "falling rate": f"Breakdowns have become less frequent, {UNSURE}",
}
VERDICTS = {
    "reference": "Reference",
    "longer": "Lasts longer",
    "shorter": "Fails sooner",
    "unclear": "Unclear",
    "": NOTHING,
}


def trend_verdict(analysis: Analysis) -> Block:
    if not analysis.trend:
        return text("There are too few breakdowns to test for a trend.", "warning")
    verdict = analysis.trend.verdict
    return text(TRENDS[verdict], "text" if verdict == "none" else "warning")


def trend(analysis: Analysis) -> Iterator[Block]:
    yield trend_verdict(analysis)
    if not (found := analysis.trend):
        return
    crow, total = found.crow_amsaa, analysis.total
    scores = {"Laplace": found.laplace, "Order of the intervals (Lewis–Robinson)": found.order}
    yield facts(
        {
            "Running time over breakdowns": f"{number(total.running_time / total.failures)} "
            f"{analysis.unit}",
            **{
                name: f"U = {score.value:.3f}, P {_equals(score.probability)}" if score else NOTHING
                for name, score in scores.items()
            },
            "Crow-AMSAA": f"β = {number(crow.beta, 4)} (95% bounds {span(crow.beta_bounds)}), "
            f"η = {number(crow.eta)} {analysis.unit}"
            if crow.life
            else NOTHING,
        }
    )
    yield text(
        "An item is one position on a machine, and its running time t counts from the start of "
        "the sample. By Crow-AMSAA it expects (t/η)^β breakdowns. U above 0 and β above 1 mean "
        "that breakdowns come faster.",
        "note",
    )
    yield charts(trend="Breakdowns against running time")


def _equals(probability: float) -> str:
    written = chance(probability)
    return written if written.startswith("<") else f"= {written}"


def comparisons(analysis: Analysis, currency: str) -> Iterator[Block]:
    unit, one = analysis.unit, analysis.unit.removesuffix("s")
    head = ["Group", "Failures", unit.capitalize(), "Life ratio", "95% bounds", "Difference"]
    head.append(f"{currency or 'Cost'} per {one}")
    for factor in analysis.factors:
        yield text(factor.name, "heading")
        yield text(_comparison_verdict(factor))
        if len(factor.groups) > 1:
            yield table(head, map(_group_line, factor.groups))
    if not any(row.machine.conditions for row in analysis.sample.rows):
        yield text("Operating conditions", "heading")
        yield text("No machine in the sample is marked with an operating condition.")
    yield text(
        "A life ratio of 0.8 means lives 20% shorter than those of the reference, which is the "
        "group with most failures. Each comparison is made alone: where a supplier or condition "
        "goes with a site, either may be the cause. Parts with no recorded supplier are not in "
        f"that comparison. Conditions are the machines' {MOST_CONDITIONS} commonest at most, as "
        "marked when the records were read.",
        "note",
    )
    yield text(_cost_basis(analysis, currency), "note")


def _group_line(group: Group) -> list[str]:
    ratio = group.ratio
    has_bounds = ratio and group.verdict != "reference"
    bounds = f"{number(ratio.lower, 3)} to {number(ratio.upper, 3)}" if ratio and has_bounds else ""
    return [
        *(group.name, number(group.failures), number(group.running_time, 4)),
        *(number(ratio.value, 3) if ratio and ratio.value < inf else NOTHING, bounds or NOTHING),
        *(VERDICTS[group.verdict], number(group.cost_rate, 4)),
    ]


def _comparison_verdict(factor: Factor) -> str:
    found = factor.comparison
    if len(factor.groups) < 2:
        only = "".join(f", only one group: {group.name}" for group in factor.groups)
        return f"There is nothing to compare{only}."
    if not found:
        return "The failures are too few, or too alike in age, to compare the groups."
    verdict = "The difference is real" if factor.real else "Any difference may be chance"
    verdict += f" (P {_equals(found.probability)}"
    if (adjusted := factor.adjusted_probability) and chance(adjusted) != chance(found.probability):
        verdict += f", or {chance(adjusted)} allowing for the study's other comparisons"
    verdict += ")."
    if found.shapes_differ:
        verdict += " The groups also differ in shape, so one ratio does not hold at every age."
    return verdict


def _cost_basis(analysis: Analysis, currency: str) -> str:
    if any(row.cost is None for row in analysis.sample.rows):
        return "Costs are missing where neither a report nor the catalogue gives the part's price."
    labour, price = analysis.sample.usual_labour, analysis.study.part.unit_cost
    stand_ins = [] if price is None else [f"the catalogue price ({_amount(price, currency)} each)"]
    usual = f"the mean reported labour ({_amount(labour, currency)})"
    stand_ins.append("no labour" if labour is None else usual)
    return (
        "Costs are those of the parts used up, of repairs and of labour, without lost production. "
        "A part is charged when it is removed, so a group of young parts looks cheap. "
        f"Where no report gives them, the study counts {' and '.join(stand_ins)}."
    )


def _amount(value: float | Decimal | None, currency: str) -> str:
    return f"{money(value)} {currency}".strip()


def real_differences(analysis: Analysis) -> Iterator[str]:
    for factor in analysis.factors:
        if not factor.real:
            continue
        ranked = sorted((g.ratio.value, g.name) for g in factor.groups if g.ratio)
        (least, shortest), (most, longest) = ranked[0], ranked[-1]
        lead = f"{most / least:,.2f} times as long" if 0 < least < most < inf else "by far"
        yield (
            f"{factor.name}: the difference is real. Shortest life: {shortest}. "
            f"Longest: {longest}, {lead}."
        )


def replacement_verdict(analysis: Analysis) -> str:
    best, unit = analysis.replacement, analysis.unit
    if analysis.intervals_differ:
        return "No preventive age is given, because the intervals are not alike."
    if not analysis.wearing_life:
        return "Run to failure: the records do not establish wear, so replacing early may not help."
    if not best:
        return "Replacing early may pay, depending on what a failure costs. No costs were given."
    if not best.age:
        return f"Run to failure: at these costs no planned age saves even {percent(LEAST_SAVING)}."
    return (
        f"The cheapest preventive replacement age is {number(best.age, 3)} {unit}. "
        f"It costs {percent(best.saving)} less than running to failure. "
        f"{analysis.fit.reliability_at(best.age).warning}"
    ).strip()


def replacement(analysis: Analysis, currency: str) -> Iterator[Block]:
    yield text(replacement_verdict(analysis))
    if not analysis.wearing_life:
        return
    if analysis.fits_badly:
        yield text("This rests on the Weibull curve, which fits badly.", "warning")
    study, unit = analysis.study, analysis.unit
    if best := analysis.replacement:
        per = f"{currency} per {unit.removesuffix('s')}".strip()
        yield facts(
            {
                "A planned replacement": _amount(study.planned_cost, currency),
                "A failure": _amount(study.failure_cost, currency),
                "Run to failure": f"{number(best.run_to_failure_rate, 4)} {per}",
                "At the cheapest age": f"{number(best.cost_rate, 4)} {per}"
                if best.age
                else NOTHING,
            }
        )
        yield charts(cost="Cost against replacement age")
    yield table(
        ["If a failure costs", f"Cheapest age ({unit})", "Saving"],
        (
            [f"{ratio} planned replacements"]
            + ([number(at.age, 3), percent(at.saving)] if at.age else ["Run to failure", NOTHING])
            for ratio in COST_RATIOS
            if (at := analysis.replacement_at(1, ratio))
        ),
    )
    if analysis.is_of_breakdowns:
        yield text(
            "The age counts from the last repair or replacement, and each is taken to leave the "
            "item as good as new.",
            "note",
        )

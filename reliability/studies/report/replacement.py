"""Whether replacing before failure pays, and at what age."""

from collections.abc import Iterator

from django.utils.translation import gettext, ngettext

from core.templatetags.formats import NOTHING, percent
from reliability.studies.analysis import COST_RATIOS, LEAST_SAVING, Analysis
from reliability.studies.report.blocks import Block, amount, charts, facts, number, table, text


def replacement_verdict(analysis: Analysis) -> str:
    best, unit = analysis.replacement, analysis.unit
    if analysis.intervals_differ:
        return gettext("No preventive age is given, because the intervals are not alike.")
    if not analysis.wearing_life:
        return gettext(
            "Run to failure: the records do not establish wear, so replacing early may not help."
        )
    if not best:
        return gettext(
            "Replacing early may pay, depending on what a failure costs. No costs were given."
        )
    if not best.age:
        return gettext("Run to failure: at these costs no planned age saves even {share}.").format(
            share=percent(LEAST_SAVING)
        )
    verdict = gettext(
        "The cheapest preventive replacement age is {age} {unit}. It costs {saving} less than "
        "running to failure."
    ).format(age=number(best.age, 3), unit=unit, saving=percent(best.saving))
    return f"{verdict} {analysis.fit.reliability_at(best.age).warning}".strip()


def replacement(analysis: Analysis, currency: str) -> Iterator[Block]:
    yield text(replacement_verdict(analysis))
    if not analysis.wearing_life:
        return
    if analysis.fits_badly:
        yield text(gettext("This rests on the Weibull curve, which fits badly."), "warning")
    study, unit = analysis.study, analysis.unit
    if best := analysis.replacement:
        per = gettext("{currency} per {unit}").format(currency=currency, unit=analysis.one_unit)

        def rate(cost: float) -> str:
            return f"{number(cost, 4)} {per.strip()}"

        yield facts(
            {
                gettext("A planned replacement"): amount(study.planned_cost, currency),
                gettext("A failure"): amount(study.failure_cost, currency),
                gettext("Run to failure"): rate(best.run_to_failure_rate),
                gettext("At the cheapest age"): rate(best.cost_rate) if best.age else NOTHING,
            }
        )
        yield charts(cost=gettext("Cost against replacement age"))
    age = gettext("Cheapest age ({unit})").format(unit=unit)
    rows = (_ratio_line(analysis, ratio) for ratio in COST_RATIOS)
    yield table([gettext("If a failure costs"), age, gettext("Saving")], rows)
    if analysis.is_of_breakdowns:
        yield text(
            gettext(
                "The age counts from the last repair or replacement, and each is taken to leave "
                "the item as good as new."
            ),
            "note",
        )


def _ratio_line(analysis: Analysis, ratio: int) -> list[str]:
    cost = ngettext("{count:,} planned replacement", "{count:,} planned replacements", ratio)
    best = analysis.replacement_at(1, ratio)
    if best and best.age:
        return [cost.format(count=ratio), number(best.age, 3), percent(best.saving)]
    return [cost.format(count=ratio), gettext("Run to failure"), NOTHING]

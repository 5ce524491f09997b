"""Says in plain sentences why a level is what it is."""

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.templatetags.formats import figure, percent
from forecasting.demand.learning import ASSUMED_LIFE_DAYS
from forecasting.models import Basis, Fit, Forecast, Grounded, Recommendation, Result

PATTERNS = {
    "wears out": _("It wears out: the older a part is, the sooner it will fail."),
    "early failures": _("It has early failures: new parts fail more often than old ones."),
    "random failures": _("It fails at random, whatever its age."),
    "unclear": _("The records do not yet show whether age matters."),
}
BASES: dict[Basis, StrOrPromise] = {
    Basis.OWN_FIT: "",
    Basis.POOLED_FIT: _(
        "That is too little to go by alone, so the forecast also draws on the other sites' records."
    ),
    Basis.CONSTANT_RATE: _("The records give no life curve, so a constant failure rate is used."),
    Basis.SUPPLIER: _(
        "The records give no life curve, so the forecast starts from the supplier's mean life."
    ),
    Basis.ASSUMED: _(
        "With too few failures and no supplier's mean life, the forecast starts from an assumed "
        "life of {days} days, which the records correct as they grow."
    ),
    Basis.SITES: "",
}
MARGINS = {
    "chance": _("The largest part of the margin above the average is for chance."),
    "thin_data": _(
        "The largest part of the margin above the average is for doubt about its life, and will "
        "shrink as records grow."
    ),
    "drift": _(
        "The largest part of the margin above the average is for the drift and bursts in its "
        "history."
    ),
}
UNTRACKED = _(
    "No position is tracked for this part, so it is forecast from the quantities issued. That "
    "takes no account of ages or usage."
)
NOTABLE_CHANGE = 1.2


def explain_life(fit: Fit | None, forecast: Forecast | None, result: Result) -> list[str]:
    if fit is None:
        return [str(UNTRACKED)]
    place = fit.site.label if fit.site else gettext("All sites together")
    failures = ngettext("{failures:,} failure", "{failures:,} failures", fit.failures).format(
        failures=fit.failures
    )
    count = fit.suspensions
    sentences = [
        ngettext(
            "{place}: {failures}, and {count:,} part still running or removed unfailed.",
            "{place}: {failures}, and {count:,} parts still running or removed unfailed.",
            count,
        ).format(place=place, failures=failures, count=count)
    ]
    if forecast and (caveat := BASES[Basis(forecast.basis)]):
        return [*sentences, caveat.format(days=ASSUMED_LIFE_DAYS)]
    if fit.pattern:
        sentences.append(str(PATTERNS[fit.pattern]))
    if fit.mean_life:
        sentences.append(
            gettext("Left to fail, it lasts {mean_life} {life_unit} on average.").format(
                mean_life=figure(fit.mean_life), life_unit=result.life_unit
            )
        )
    rate = forecast.rate_today if forecast else None
    if rate and not 1 / NOTABLE_CHANGE < rate < NOTABLE_CHANGE:
        sentences.append(
            gettext(
                "Lately it fails at about {rate:.2g} times that rate, and the forecast follows "
                "this."
            ).format(rate=rate)
        )
    return sentences


def explain_surge(row: Grounded) -> str:
    if not (surge := row.failing_faster):
        return ""
    return ngettext(
        "It is failing faster than its fit predicts: {observed:,} failure in the last {days} days, "
        "where {expected} were expected. Look for a cause, such as a bad batch or a change of "
        "duty.",
        "It is failing faster than its fit predicts: {observed:,} failures in the last {days} "
        "days, where {expected} were expected. Look for a cause, such as a bad batch or a change "
        "of duty.",
        surge["observed"],
    ).format(observed=surge["observed"], days=surge["days"], expected=figure(surge["expected"]))


def explain_margin(row: Grounded, result: Result) -> str:
    if not result.allowances:
        return gettext(
            "Allowances are off: the fit is taken as the truth, so the level may be too low."
        )
    largest = max(MARGINS, key=lambda cause: row.split.get(cause, 0))
    return str(MARGINS[largest]) if row.split.get(largest) else ""


def explain_level(row: Recommendation, positions: int, result: Result) -> list[str]:
    sentences = [_demand(row, positions, result), _chance(row, result), row.note]
    if not row.override_reason:
        sentences.append(explain_margin(row, result))
    if row.count_first:
        sentences.append(
            gettext("Count first: this shelf was never counted, so nothing is ordered for it yet.")
        )
    else:
        advice = gettext("With {stock}, {advice}.")
        sentences.append(advice.format(stock=_position(row), advice=_advice(row, result)))
    if not row.count_first and (late := row.on_order - row.arriving):
        sentences.append(
            gettext("Another {late:,} on order will come too late to count.").format(late=late)
        )
    return [sentence for sentence in sentences if sentence]


def _demand(row: Recommendation, positions: int, result: Result) -> str:
    units = f"{figure(row.expected_demand)} {result.part.unit_of_measure}"
    days = figure(row.protection_days)
    if row.is_pool:
        return gettext(
            "A removed unit is away for about {days} days, so {units} are out of stock on average. "
            "The level is the size of the pool, counting those in repair."
        ).format(days=days, units=units)
    if row.wait_days >= 0.05:
        period = gettext(
            "the {days} days until a new order could arrive, and its mean wait of {wait_days:.1f} "
            "days for its source"
        ).format(days=days, wait_days=row.wait_days)
    else:
        period = gettext("the {days} days until a new order could arrive").format(days=days)
    if row.from_issues:
        return gettext("Going by past issues, it will need {units} on average in {period}.").format(
            units=units, period=period
        )
    return ngettext(
        "At their present ages and usage, the {positions:,} position that it serves will need "
        "{units} on average in {period}.",
        "At their present ages and usage, the {positions:,} positions that it serves will need "
        "{units} on average in {period}.",
        positions,
    ).format(positions=positions, units=units, period=period)


def _chance(row: Recommendation, result: Result) -> str:
    target, chance = percent(result.service_level), percent(row.level_chance)
    if row.override_reason:
        return gettext(
            "A full stock of {stock_level:,} runs out with a chance of {level_risk}. The target of "
            "{target} calls for {computed_level:,}."
        ).format(
            stock_level=row.stock_level,
            level_risk=percent(row.level_risk),
            target=target,
            computed_level=row.computed_level,
        )
    if not row.stock_level:
        return gettext(
            "The chance of needing none is {chance}, which meets the target of {target}."
        ).format(chance=chance, target=target)
    return gettext(
        "A stock of {stock_level:,} suffices with a chance of {chance}; with fewer it is at most "
        "{chance_with_less}, below the target of {target}."
    ).format(
        stock_level=row.stock_level,
        chance=chance,
        chance_with_less=percent(row.chance_with_less),
        target=target,
    )


def _position(row: Recommendation) -> str:
    others = [
        (gettext("{count:,} of the parts that it replaces"), row.superseded_stock),
        (gettext("{count:,} arriving in time"), row.arriving),
        (gettext("{count:,} in repair"), row.in_repair),
        (gettext("{count:,} owed to waiting machines"), row.backorders),
        (gettext("{count:,} needed by the warehouses that it supplies"), row.owed),
    ]
    held = [phrase.format(count=count) for phrase, count in others if count]
    return ", ".join([gettext("{on_hand:,} on hand").format(on_hand=row.on_hand), *held])


def _advice(row: Recommendation, result: Result) -> str:
    pack = result.part.pack_size
    in_packs = gettext("order {quantity:,} in packs of {pack:,}")
    steps = [
        (gettext("transfer {quantity:,}"), row.transfer_quantity),
        (in_packs if pack > 1 else gettext("order {quantity:,}"), row.order_quantity),
        (gettext("wait for its source to get {quantity:,}"), row.unmet),
    ]
    due = [step.format(quantity=quantity, pack=pack) for step, quantity in steps if quantity]
    return gettext(" and ").join(due) or gettext("there is nothing to order")

"""Says in plain sentences why a level is what it is."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.templatetags.formats import figure, percent
from forecasting.models import Grounded, Recommendation, Result

MARGINS = {
    "chance": _("The largest part of the margin above the average is for chance."),
    "thin_data": _(
        "The largest part of the margin above the average is for doubt about how fast it is used, "
        "which shrinks as records grow."
    ),
    "drift": _(
        "The largest part of the margin above the average is for drift and bursts in its use."
    ),
}


def explain_margin(row: Grounded, result: Result) -> str:
    if not result.allowances:
        return gettext(
            "Allowances are off: the estimate is taken as the truth, so the level may be too low."
        )
    largest = max(MARGINS, key=lambda cause: row.split.get(cause, 0))
    return str(MARGINS[largest]) if row.split.get(largest) else ""


def explain_level(row: Recommendation, result: Result) -> list[str]:
    sentences = [_demand(row, result), _chance(row, result), row.note]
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


def _demand(row: Recommendation, result: Result) -> str:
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
    return gettext("It must supply {units} on average in {period}.").format(
        units=units, period=period
    )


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
    sentence = gettext(
        "A stock of {stock_level:,} suffices with a chance of {chance}; with fewer it is at most "
        "{chance_with_less}, below the target of {target}."
    )
    if percent(row.chance_with_less) == target:
        sentence = gettext(
            "A stock of {stock_level:,} suffices with a chance of {chance}; with fewer it falls "
            "short of the target of {target}."
        )
    return sentence.format(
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

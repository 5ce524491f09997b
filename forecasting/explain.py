"""Says in plain sentences why a level is what it is."""

from core.templatetags.formats import counted, figure, percent
from forecasting.demand.learning import ASSUMED_LIFE_DAYS
from forecasting.models import Basis, Fit, Forecast, Grounded, Recommendation, Result

PATTERNS = {
    "wears out": "It wears out: the older a part is, the sooner it will fail.",
    "early failures": "It has early failures: new parts fail more often than old ones.",
    "random failures": "It fails at random, whatever its age.",
    "unclear": "The records do not yet show whether age matters.",
}
BASES = {
    Basis.OWN_FIT: "",
    Basis.POOLED_FIT: "That is too little to go by alone, so the forecast also draws on the other "
    "sites' records.",
    Basis.CONSTANT_RATE: "The records give no life curve, so a constant failure rate is used.",
    Basis.SUPPLIER: "The records give no life curve, so the forecast starts from the supplier's "
    "mean life.",
    Basis.ASSUMED: "With too few failures and no supplier's mean life, the forecast starts from an "
    f"assumed life of {ASSUMED_LIFE_DAYS} days, which the records correct as they grow.",
    Basis.SITES: "",
}
UNTRACKED = (
    "No position is tracked for this part, so it is forecast from the quantities issued. "
    "That takes no account of ages or usage."
)
NOTABLE_CHANGE = 1.2


def explain_life(fit: Fit | None, forecast: Forecast | None, result: Result) -> list[str]:
    if fit is None:
        return [UNTRACKED]
    place = fit.site.label if fit.site else "All sites together"
    sentences = [
        f"{place}: {counted(fit.failures, 'failure')}, and {counted(fit.suspensions, 'part')} "
        "still running or removed unfailed."
    ]
    if forecast and (caveat := BASES[Basis(forecast.basis)]):
        return [*sentences, caveat]
    if fit.pattern:
        sentences.append(PATTERNS[fit.pattern])
    if fit.mean_life:
        sentences.append(
            f"Left to fail, it lasts {figure(fit.mean_life)} {result.life_unit} on average."
        )
    rate = forecast.rate_today if forecast else None
    if rate and not 1 / NOTABLE_CHANGE < rate < NOTABLE_CHANGE:
        sentences.append(
            f"Lately it fails at about {rate:.2g} times that rate, and the forecast follows this."
        )
    return sentences


def explain_surge(row: Grounded) -> str:
    if not (surge := row.failing_faster):
        return ""
    return (
        f"It is failing faster than its fit predicts: {counted(surge['observed'], 'failure')} in "
        f"the last {surge['days']} days, where {figure(surge['expected'])} were expected. Look "
        "for a cause, such as a bad batch or a change of duty."
    )


def explain_margin(row: Grounded, result: Result) -> str:
    if not result.allowances:
        return "Allowances are off: the fit is taken as the truth, so the level may be too low."
    causes = {
        "chance": "chance",
        "thin_data": "doubt about its life, and will shrink as records grow",
        "drift": "the drift and bursts in its history",
    }
    largest = max(causes, key=lambda cause: row.split.get(cause, 0))
    if not row.split.get(largest):
        return ""
    return f"The largest part of the margin above the average is for {causes[largest]}."


def explain_level(row: Recommendation, positions: int, result: Result) -> list[str]:
    sentences = [_demand(row, positions, result), _chance(row, result), row.note]
    if not row.override_reason:
        sentences.append(explain_margin(row, result))
    sentences.append(f"{_position(row)}, {_advice(row, result)}.")
    if late := row.on_order - row.arriving:
        sentences.append(f"Another {late:,} on order will come too late to count.")
    return [sentence for sentence in sentences if sentence]


def _demand(row: Recommendation, positions: int, result: Result) -> str:
    units = f"{figure(row.expected_demand)} {result.part.unit_of_measure}"
    days = f"{figure(row.protection_days)} days"
    if row.is_pool:
        return (
            f"A removed unit is away for about {days}, so {units} are out of stock on average. "
            "The level is the size of the pool, counting those in repair."
        )
    users = f"At their present ages and usage, the {counted(positions, 'position')} that it serves"
    wait = f", and its mean wait of {row.wait_days:.1f} days for its source"
    return (
        f"{'Going by past issues, it' if row.from_issues else users} will need {units} on average "
        f"in the {days} until a new order could arrive{wait if row.wait_days >= 0.05 else ''}."
    )


def _chance(row: Recommendation, result: Result) -> str:
    target, chance = percent(result.service_level), percent(row.level_chance)
    if row.override_reason:
        return (
            f"A full stock of {row.stock_level:,} runs out with a chance of "
            f"{percent(row.level_risk)}. The target of {target} calls for {row.computed_level:,}."
        )
    if not row.stock_level:
        return f"The chance of needing none is {chance}, which meets the target of {target}."
    return (
        f"A stock of {row.stock_level:,} suffices with a chance of {chance}; with fewer it is at "
        f"most {percent(row.chance_with_less)}, below the target of {target}."
    )


def _position(row: Recommendation) -> str:
    others = {
        "arriving in time": row.arriving,
        "in repair": row.in_repair,
        "owed to waiting machines": row.backorders,
        "needed by the warehouses that it supplies": row.owed,
    }
    held = [f"{count:,} {what}" for what, count in others.items() if count]
    return ", ".join([f"With {row.on_hand:,} on hand", *held])


def _advice(row: Recommendation, result: Result) -> str:
    pack = result.part.pack_size
    steps = {
        f"transfer {row.transfer_quantity:,}": row.transfer_quantity,
        f"order {row.order_quantity:,}{f' in packs of {pack:,}' * (pack > 1)}": row.order_quantity,
        f"wait for its source to get {row.unmet:,}": row.unmet,
    }
    return " and ".join(step for step, due in steps.items() if due) or "there is nothing to order"

"""Says in plain sentences why a level is what it is."""

from core.templatetags.formats import counted, figure, percent
from forecasting.demand.learning import ASSUMED_LIFE_DAYS
from forecasting.models import Basis, Fit, Forecast, Recommendation, Result

PATTERNS = {
    "wears out": "It wears out: the older a part is, the sooner it will fail.",
    "early failures": "It has early failures: new parts fail more often than old ones.",
    "random failures": "It fails at random, whatever its age.",
    "unclear": "The records do not yet show whether age matters.",
}
BASES = {
    Basis.OWN_FIT: "",
    Basis.POOLED_FIT: "That is too little to go by alone, so the forecast uses all sites' records.",
    Basis.CONSTANT_RATE: "The records give no life curve, so a constant failure rate is used.",
    Basis.SUPPLIER: "The records give no life curve, so the forecast starts from the supplier's "
    "mean life.",
    Basis.ASSUMED: "With no failure and no supplier's mean life, the forecast starts from an "
    f"assumed life of {ASSUMED_LIFE_DAYS} days, which grows as the parts keep running.",
    Basis.SITES: "",
}


def explain_life(fit: Fit, forecast: Forecast | None, result: Result) -> list[str]:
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
    return sentences


def explain_level(row: Recommendation, positions: int, result: Result) -> list[str]:
    unit, level = result.part.unit_of_measure, row.stock_level
    sentences = [
        f"At their present ages and usage, the {counted(positions, 'position')} that it serves "
        f"will need {figure(row.expected_demand)} {unit} on average in the "
        f"{figure(result.horizon_days)} days until a new order could arrive."
    ]
    target = percent(result.service_level)
    if level:
        sentences.append(
            f"{level:,} {unit} suffice with a chance of {percent(row.level_chance)}; with fewer "
            f"it is at most {percent(row.chance_with_less)}, below the target of {target}."
        )
    else:
        sentences.append(
            f"The chance of needing none is {percent(row.level_chance)}, which meets the target "
            f"of {target} with no stock."
        )
    position = f"With {row.on_hand:,} on hand"
    if row.arriving:
        position += f", {row.arriving:,} arriving in time"
    if row.backorders:
        position += f", and {row.backorders:,} owed to waiting machines"
    advice = f"order {row.order_quantity:,}" if row.order_quantity else "there is nothing to order"
    if row.order_quantity and result.part.pack_size > 1:
        advice += f", in packs of {result.part.pack_size:,}"
    sentences.append(f"{position}, {advice}.")
    if late := row.on_order - row.arriving:
        sentences.append(f"Another {late:,} on order will come too late to count.")
    return sentences

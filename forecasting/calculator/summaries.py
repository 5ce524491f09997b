"""Each result in words and a table, for the pages and the command."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core.templatetags.formats import counted, figure, money
from forecasting.calculator.forms import METHOD_NAMES, Cheapest, Graph, Spares
from forecasting.stocking.papers import planning
from forecasting.stocking.papers.graphs import POINTS, Curve


class Row(NamedTuple):
    cells: Sequence[str]
    falls_short: bool = False


@dataclass(frozen=True)
class Summary:
    headline: str
    detail: str
    columns: Sequence[str]
    rows: Sequence[Row]
    notes: Sequence[str] = ()

    def labelled_rows(self) -> list[tuple[list[tuple[str, str]], bool]]:
        return [(list(zip(self.columns, r.cells, strict=True)), r.falls_short) for r in self.rows]


def chance(share: float) -> str:
    """Finer than other pages' chances, since methods differ by little. Never certain."""
    if share < 0.0001:
        return "< 0.01%"
    return "> 99.99%" if share > 0.9999 else f"{share:.2%}"


def target(level: float) -> str:
    return f"{100 * level:.10g}%"


def spares(result: Spares) -> Summary:
    level, rows, notes = result["service_level"], [], list(result["notes"])
    for each in result["methods"]:
        is_formula = each["method"] in ("normal", "renewal")
        cells = (
            METHOD_NAMES[each["method"]],
            f"{each['spares']:,}",
            chance(each["probability"]),
            chance(each["claimed_probability"]),
            f"{each['value']:,.3f}" if is_formula else f"{each['value']:,.0f}",
        )
        rows.append(Row(cells, falls_short=each["probability"] < level - 1e-9))
        if error := each["standard_error"]:
            notes.append(f"The simulation made {each['runs']:,} runs; standard error {error:.2%}.")
        elif each["runs"]:
            notes.append(f"The simulation made {each['runs']:,} runs.")
    return Summary(
        counted(result["spares"], "spare"),
        f"The chance of no shortage is {chance(result['probability'])}, against a target of "
        f"{target(level)}. Expected demand is {figure(result['expected_demand'])} for "
        f"{counted(result['positions'], 'position')} running {result['duration']:,.6g}, with a "
        f"mean life of {result['mean_life']:,.6g}.",
        ("Method", "Spares", "Exact chance", "Its own claim", f"Result for {target(level)}"),
        rows,
        notes,
    )


def shape_name(curve: Curve) -> str:
    return f"β {curve['shape']:g}"


def fleet_name(curve: Curve) -> str:
    return counted(curve["machines"], "machine")


def shape_graph(graph: Graph) -> Summary:
    return _graph(graph, "Shape", [shape_name(curve) for curve in graph["curves"]], "T/MTTF")


def time_graph(graph: Graph) -> Summary:
    return _graph(graph, "Fleet", [fleet_name(curve) for curve in graph["curves"]], "Time")


def _graph(graph: Graph, kind: str, names: list[str], axis: str) -> Summary:
    shown = slice(POINTS // 4 - 1, None, POINTS // 4)
    rows = [
        Row(
            [
                f"{name} at {target(curve['service_level'])}",
                *(f"{p['spares']:,} ({chance(p['probability'])})" for p in curve["points"][shown]),
            ]
        )
        for name, curve in zip(names, graph["curves"], strict=True)
    ]
    times = [f"{axis} {point['time']:,.6g}" for point in graph["curves"][0]["points"][shown]]
    notes = ["The table gives whole spares, and the exact chance that they suffice."]
    if graph["method"] != "exact":
        notes.append("Lines are the formula's unrounded results; pale steps are the exact spares.")
    if graph["method"] == "normal":
        notes.append("The normal formula's lines count the part first fitted; spares do not.")
    return Summary("", "", [kind, *times], rows, [*notes, *graph["notes"]])


def companies(plan: planning.StorePlan) -> Summary:
    def row(name: str, store: planning.Store, level: str = "") -> Row:
        asked, reached = level or chance(store["service_level"]), chance(store["probability"])
        demand = figure(store["expected_demand"])
        name = f"{name} ({counted(store['machines'], 'machine')})"
        return Row((name, asked, demand, f"{store['spares']:,}", reached))

    def against(saving: int) -> str:
        return f"{abs(saving):,} {'fewer' if saving > 0 else 'more'}" if saving else "as many"

    rows = [
        row(f"Company {number}", store, target(store["service_level"]))
        for number, store in enumerate(plan["companies"], 1)
    ]
    rows += [row("Central", plan["central"]), row("Central, like for like", plan["like_for_like"])]
    return Summary(
        f"{counted(plan['central']['spares'], 'spare')} in one central store",
        f"The companies' own stores need {plan['separate_spares']:,} in all; a central store at "
        f"their weighted level needs {against(plan['saving'])}. With own stores, the chance that "
        f"none runs short is {chance(plan['separate_probability'])}; for that same chance a "
        f"central store needs {against(plan['like_for_like_saving'])}.",
        ("Store", "Target", "Expected demand", "Spares", "Chance"),
        rows,
        ["Failures are taken to come at a constant rate. Transport is not costed."],
    )


def cheapest(result: Cheapest) -> Summary:
    rows = [
        Row(
            (
                METHOD_NAMES[each["method"]],
                f"{each['spares']:,}",
                chance(each["probability"]),
                money(each["expected_cost"]),
            )
        )
        for each in result["methods"]
    ]
    return Summary(
        counted(result["methods"][0]["spares"], "spare"),
        f"These costs make {chance(result['service_level'])} the cheapest service level. "
        f"Expected demand is {figure(result['expected_demand'])}.",
        ("Method", "Spares", "Exact chance", "Expected cost"),
        rows,
        result["notes"],
    )


def yearly_norm(result: planning.YearlyNorm) -> Summary:
    return Summary(
        f"{result['norm']:,.4g} a year for each machine",
        f"The fleet uses {result['value']:,.2f} a year on average. At a constant failure rate, "
        f"a stock of {result['spares']:,} lasts the year with a chance of "
        f"{chance(result['probability'])}.",
        (),
        (),
        ["A norm is an average for budgets. It holds no margin for a bad year."],
    )


def ageing_fleet(result: planning.AgeingFleet) -> Summary:
    years = result["years"]
    return Summary(
        f"{counted(years[0]['spares'], 'spare')} in the first year",
        f"As the fleet ages, the need grows toward {figure(result['settles_at'])} a year.",
        ("Year", "Spares", "Unrounded"),
        [Row((f"Year {y['year']}", f"{y['spares']:,}", f"{y['value']:,.3f}")) for y in years],
        ["This rule of thumb assumes no life distribution, so no chance can be given for it."],
    )


def minimum_stock(result: planning.MinimumStock) -> Summary:
    rows = [
        Row(
            (
                f"{part['yearly_demand']:,.6g} a year",
                f"{part['spares']:,}",
                chance(part["probability"]),
                chance(part["availability"]),
            )
        )
        for part in result["parts"]
    ]
    return Summary(
        "",
        "For the range to reach its availability, each part must last until a delivery with a "
        f"chance of {chance(result['service_level'])}.",
        ("Demand", "Minimum stock", "Chance for the part", "For a range of such parts"),
        rows,
        ["Failures are taken to come at a constant rate."],
    )

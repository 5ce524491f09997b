"""The calculations on offer. Each gets a page and an API route."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from forecasting.calculator import forms, summaries
from forecasting.calculator.fields import Calculation
from forecasting.stocking.papers.graphs import Curve


@dataclass(frozen=True)
class Tool:
    slug: str
    title: str
    form: type[Calculation]
    summarize: Callable[[Any], summaries.Summary]
    # What the page opens with, as a query string, and where that comes from.
    example: str
    credit: str
    # For a graph.
    x_label: str = ""
    curve_name: Callable[[Curve], str] = str

    @property
    def url_name(self) -> str:
        return "calculator" if self.slug == "spares" else f"calculator-{self.slug}"


TOOLS = (
    Tool(
        "spares",
        "Spares",
        forms.SparesForm,
        summaries.spares,
        "beta=2.065&eta=2451&duration=10000",
        "the hydraulic engine of Tomuş and Kovacs",
    ),
    Tool(
        "shape-graph",
        "Graph by shape",
        forms.ShapeGraphForm,
        summaries.shape_graph,
        "shapes=1, 1.5, 3, 6&service_levels=0.95&method=normal",
        "some shapes from the graphs of Tomuş",
        "Running time in mean lives, T/MTTF",
        summaries.shape_name,
    ),
    Tool(
        "time-graph",
        "Graph by time",
        forms.TimeGraphForm,
        summaries.time_graph,
        "beta=1.505&eta=360.95&duration=800&machines=1, 4, 10&service_levels=0.9",
        "Nan's sets of excavator teeth",
        "Running time of each machine",
        summaries.fleet_name,
    ),
    Tool(
        "companies",
        "Central store",
        forms.CompaniesForm,
        summaries.companies,
        "machines=50, 20, 10&service_levels=0.9, 0.95, 0.99&failure_rate=0.000103&duration=13000",
        "Schepotyev's company, and two made-up ones",
    ),
    Tool(
        "cheapest-level",
        "Cheapest level",
        forms.CheapestForm,
        summaries.cheapest,
        "beta=2&eta=1000&duration=3000&positions=5&shortage_cost=900&holding_cost=100",
        "Chen's part, with made-up costs",
    ),
    Tool(
        "yearly-norm",
        "Yearly norm",
        forms.YearlyNormForm,
        summaries.yearly_norm,
        "mean_life=7000&utilisation=0.4&machines=40",
        "a made-up fleet",
    ),
    Tool(
        "ageing-fleet",
        "Ageing fleet",
        forms.AgeingFleetForm,
        summaries.ageing_fleet,
        "norm=0.5&machines=40&cycle_factor=0.8",
        "Schepotyev's fleet",
    ),
    Tool(
        "minimum-stock",
        "Minimum stock",
        forms.MinimumStockForm,
        summaries.minimum_stock,
        "yearly_demands=2, 10, 50&delivery_days=5&part_types=200&availability=0.8",
        "Schepotyev's valves, and two made-up parts",
    ),
)

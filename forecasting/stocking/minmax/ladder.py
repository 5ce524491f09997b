"""A supply's best levels for every price of shortage: each rung holds from its price upward.

A price below 0 stands for a budget too tight even for the cheapest levels. It is then the extra
yearly charge on each unit of money in stock.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from forecasting.demand.arrays import Floats, Integers

from .options import COST, SHORTAGE, STOCK, UNFILLED, Options, efficient_options, evaluate
from .performance import YEAR, Performance
from .supply import MinMax

WORTH_CHANGING = 0.05  # Of the yearly cost, shortage included.
NEARLY_BEST = 0.06
ENOUGH = 1e-4  # No rung is added once so small a share of the requests goes unfilled.
HAIR = 1e-9


@dataclass(frozen=True, eq=False)
class Ladder:
    prices: Floats  # Rising, from −∞.
    rungs: Options

    def rung_at(self, price: float) -> int:
        return int(np.searchsorted(self.prices, price, "right")) - 1

    def levels(self, rung: int) -> list[MinMax]:
        return [MinMax(*level) for level in self.rungs.levels[rung].tolist()]


def build_ladder(
    performance: Performance, unit_cost: float | None, standing: Sequence[MinMax] | None = None
) -> Ladder:
    """With no `unit_cost`, there is only the least stock that meets the floors.

    The `standing` levels compete with a discount, so that they give way only to a real gain.
    """
    supply, options = performance.supply, efficient_options(performance)
    weights = np.ones(len(options.totals))
    if standing and (held := evaluate(performance, standing)).meet_floors(supply):
        options, weights = options + held, np.append(weights, 1 - WORTH_CHANGING)
    cost, shortage = (options.totals[:, column] * weights for column in (COST, SHORTAGE))
    if not unit_cost:
        return Ladder(np.array([-np.inf]), options[np.array([cost.argmin()])])
    rows, prices = _hull(cost, shortage)
    is_short = options.totals[rows[:-1], UNFILLED] > ENOUGH * supply.requests.rate * YEAR
    rows, prices = rows[np.append(True, is_short)], prices[is_short]
    if supply.shelves[1:]:
        rows, prices = _with_near_ties(cost, shortage, rows, prices)
    leaner, charges = _hull(cost, options.totals[:, STOCK] * unit_cost, rows[0])
    all_prices = np.concatenate([[-np.inf], -charges[::-1] - HAIR, prices + HAIR])
    return Ladder(all_prices, options[np.concatenate([leaner[:0:-1], rows])])


def _hull(cost: Floats, burden: Floats, first: int | None = None) -> tuple[Integers, Floats]:
    """The options that are least in cost + price × burden, and the prices at which they change."""
    order = np.lexsort((burden, cost)).tolist()
    costs, burdens = cost.tolist(), burden.tolist()
    rows, prices = [order[0] if first is None else first], [-np.inf]
    for row in order:
        if burdens[row] < burdens[rows[-1]] * (1 - HAIR):
            while (
                price := (costs[row] - costs[rows[-1]]) / (burdens[rows[-1]] - burdens[row])
            ) <= prices[-1]:
                del rows[-1], prices[-1]
            rows.append(row)
            prices.append(price)
    return np.array(rows), np.array(prices[1:])


def _with_near_ties(
    cost: Floats, shortage: Floats, rows: Integers, prices: Floats
) -> tuple[Integers, Floats]:
    """Like stores would all rise at one price, and overshoot a goal that one of them meets."""
    found, at, order = [rows[0]], [], np.argsort(cost)
    for (below, above), price in zip(pairwise(rows), prices, strict=True):
        total = cost + price * shortage
        is_between = (cost[below] < cost) & (cost < cost[above]) & (shortage > shortage[above])
        is_near = is_between & (total <= total[below] * (1 + NEARLY_BEST))
        gain = (shortage[below] - shortage[above]) / 8
        for row in [*order[is_near[order]], above]:
            if row == above or shortage[row] < shortage[found[-1]] - gain:
                found.append(row)
                at.append(price * (1 + HAIR * len(found)))
    return np.array(found), np.array(at)

"""The whole store: its ladders side by side, and the price of shortage that meets its goal."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from forecasting.demand.arrays import Floats, Integers

# A goal that is met by no more than this keeps its price, so that the marginal levels rest.
SPARE_FILL_RATE, SPARE_BUDGET = 0.003, 0.01
# The columns of a ladder's table: the price from which a rung holds, and what it gives in a year.
PRICE, VALUE, ORDERS, UNFILLED, WAITING = range(5)


class StoreCurve:
    """Each table has a row for each rung. `requests` are each ladder's, for a year."""

    def __init__(self, tables: Sequence[Floats], requests: Floats) -> None:
        self.rungs = np.concatenate([np.zeros((0, 5)), *tables])
        self.requests = requests
        self.first: Integers = np.flatnonzero(np.isneginf(self.rungs[:, PRICE]))

    def rows_at(self, price: float) -> Integers:
        """The row of `rungs` for each ladder."""
        reached = np.append(0, np.cumsum(self.rungs[:, PRICE] <= price))
        return np.asarray(self.first + np.diff(reached[self.first], append=reached[-1]) - 1)

    def at(self, price: float) -> tuple[float, float]:
        """The stock value and the fill rate."""
        prices, values, fill_rates = self.points
        row = int(np.searchsorted(prices, price, "right")) - 1
        return float(values[row]), float(fill_rates[row])

    @cached_property
    def points(self) -> tuple[Floats, Floats, Floats]:
        """Each price at which a level changes, with the stock value and the fill rate from there."""
        rungs = self.rungs
        later = np.flatnonzero(np.isfinite(rungs[:, PRICE]))
        later = later[np.argsort(rungs[later, PRICE])]
        prices = np.append(-np.inf, rungs[later, PRICE])
        values, unfilled = (
            np.append(column[self.first].sum(), column[later] - column[later - 1]).cumsum()
            for column in (rungs[:, VALUE], rungs[:, UNFILLED])
        )
        is_last = np.append(prices[1:] > prices[:-1], True)
        fill_rates = 1 - unfilled / (self.requests.sum() or 1.0)
        return prices[is_last], values[is_last], fill_rates[is_last]

    def price_for_fill_rate(self, goal: float, standing: float | None = None) -> float:
        """The least that meets it, and never below 0; or the highest, if none does."""
        if standing is not None and goal <= self.at(standing)[1] <= goal + SPARE_FILL_RATE:
            return max(standing, 0.0)
        prices, _, fill_rates = self.points
        start = int(np.searchsorted(prices, 0, "right")) - 1
        enough = np.flatnonzero(fill_rates[start:] >= goal)
        return max(self._inside(start + int(enough[0]) if enough.size else len(prices) - 1), 0.0)

    def price_for_budget(self, budget: float, standing: float | None = None) -> float:
        """The highest that keeps to it; or the lowest, if none does."""
        if standing is not None and budget * (1 - SPARE_BUDGET) <= self.at(standing)[0] <= budget:
            return standing
        within = np.flatnonzero(self.points[1] <= budget)
        return self._inside(int(within[-1]) if within.size else 0)

    def _inside(self, row: int) -> float:
        """Clear of the prices on either side, at which a level would tip over."""
        prices = self.points[0]
        if len(prices) == 1:
            return 0.0
        if row == 0:
            return float(prices[1] - abs(prices[1]) - 1)
        low = max(prices[row], 0) if row + 1 == len(prices) or prices[row + 1] > 0 else prices[row]
        high = prices[row + 1] if row + 1 < len(prices) else 2 * low + 1
        return float((low + high) / 2)

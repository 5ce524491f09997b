"""What a day's wait must cost for more stock to pay."""

from collections.abc import Sequence

from .options import ORDERS, STOCK, WAITING, evaluate
from .performance import Performance
from .supply import MinMax


def break_even(
    performance: Performance, levels: Sequence[MinMax], shelf: int, level: MinMax
) -> float | None:
    """Of one more usual request's worth above `level`. None if that would shorten no wait."""
    supply = performance.supply
    requests = supply.shelves[shelf].requests or supply.requests
    median = requests.units[requests.chances.cumsum().searchsorted(0.5)]
    more = level.raised(-(-int(median) // supply.lot) * supply.lot)
    before, after = (
        evaluate(performance, [*levels[:shelf], each, *levels[shelf + 1 :]]).totals[0]
        for each in (level, more)
    )
    extra = after - before
    if -extra[WAITING] < 1e-9:
        return None
    cost = supply.holding_cost * extra[STOCK] + supply.order_cost * extra[ORDERS]
    return max(float(cost / -extra[WAITING]), 0.0)

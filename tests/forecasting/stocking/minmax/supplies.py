import numpy as np

from forecasting.stocking.minmax.options import ORDERS, STOCK, UNFILLED, WAITING, evaluate
from forecasting.stocking.minmax.performance import Performance
from forecasting.stocking.minmax.requests import Requests
from forecasting.stocking.minmax.supply import MinMax, Shelf, Supply


def requests(rate, sizes, doubt=0.0):
    return Requests(rate, np.array(list(sizes), float), np.array(list(sizes.values())), doubt)


def supply_of(places, lead_time, review_days, **terms):
    rate, sizes = sum(place.rate for place in places), {}
    for place in places:
        for units, chance in place.sizes.items() if place.rate else ():
            sizes[units] = sizes.get(units, 0) + chance * place.rate / rate
    shelves = tuple(
        Shelf(requests(place.rate, place.sizes) if place.rate else None, place.transfer_days)
        for place in places
    )
    return Supply(
        requests(rate, dict(sorted(sizes.items()))), shelves, lead_time, review_days, **terms
    )


def predict(places, lead_time, review_days, pack=1, minimum=1):
    supply = supply_of(places, lead_time, review_days, pack_size=pack, minimum_order=minimum)
    levels = [MinMax(place.reorder_point, place.order_up_to) for place in places]
    (totals,) = evaluate(Performance(supply), levels).totals
    asked = 365 * supply.requests.rate
    return 1 - totals[UNFILLED] / asked, totals[STOCK], totals[ORDERS], totals[WAITING] / asked


def insurance_spare(downtime_cost):
    asked = Requests.one_at_a_time(0.1 / 365)
    shelf = Shelf(asked, downtime_cost=downtime_cost, weight=0)
    return Supply(asked, (shelf,), 180, holding_cost=0.2 * 90_000)

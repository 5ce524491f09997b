"""A centre and three stores with Poisson demand, against a search by simulation.

Run `python -m tests.validation.three_stores`.
"""

from datetime import date, timedelta
from functools import cache
from itertools import product

import numpy as np

from tests.forecasting.stocking.minmax.simulation import Place, simulate

from .installation import empty_installation

START, DAYS, REQUESTS = date(2015, 1, 1), 3650, 30_000
# Each store's requests a day; then the lead time, the transfer and the review period, in days.
NETWORKS = [
    ((0.1, 0.1, 0.1), 30, 2, 7),
    ((0.02, 0.05, 0.2), 60, 3, 7),
    ((0.5, 0.5, 0.5), 45, 2, 1),
    ((0.01, 0.01, 0.02), 90, 5, 7),
]


def recommended(rates, lead_time, transfer, review):
    """From ten years of issues. Returns the maxima, the centre's first."""
    random, issues = np.random.default_rng(0), [("part", "site", "date", "quantity")]
    for site, rate in zip("ABC", rates, strict=True):
        for day in np.flatnonzero(used := random.poisson(rate, DAYS)).tolist():
            issues.append(("P", site, START + timedelta(days=day), used[day]))
    part = [("part", "unit_cost", "lead_time_days", "review_period_days", "order_cost")]
    stores = [("warehouse", "sites", "supplied_by", "transfer_days"), ("0", "", "", 0)]
    with empty_installation() as installation:
        installation.load("parts", [*part, ("P", 100, lead_time, review, 0)])
        installation.load("issues", issues)
        installation.load("warehouses", [*stores, *((s, s, "0", transfer) for s in "ABC")])
        levels = installation.run("levels", "--fill-rate", 0.95)["levels"]
    return tuple(row["order_up_to"] for row in sorted(levels, key=lambda row: row["warehouse"]))


def compare(rates, lead_time, transfer, review):
    @cache
    def result(maxima):
        places = [
            Place(maximum - 1, maximum, rate, transfer_days=transfer)
            for maximum, rate in zip(maxima, (0, *rates), strict=True)
        ]
        return simulate(places, lead_time, review, REQUESTS / sum(rates))[:2]

    ours = best = recommended(rates, lead_time, transfer, review)
    filled, stock = result(ours)
    while True:
        steps = product(range(-4, 5), *[(-1, 0, 1)] * 3)
        near = (tuple(np.add(best, step).tolist()) for step in steps if -3 <= sum(step) <= 1)
        enough = [each for each in near if min(each) >= 0 and result(each)[0] >= filled]
        if (found := min(enough, key=lambda each: result(each)[1])) == best:
            return ours, filled, stock / result(best)[1]
        best = found


if __name__ == "__main__":
    print("Rates, lead time, transfer, review; maxima, fill rate, stock / the least for that rate")
    for network in NETWORKS:
        print("| {} | {} | {} | {} | {} | {:.1%} | {:.2f} |".format(*network, *compare(*network)))

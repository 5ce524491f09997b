"""A centre and three stores with Poisson demand, against a search by simulation.

Run `python -m tests.validation.three_stores`.
"""

from datetime import date, timedelta
from functools import cache
from itertools import product

import numpy as np

from .installation import empty_installation

START, DAYS, REQUESTS = date(2015, 1, 1), 3650, 200_000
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
    stores = [("warehouse", "supplied_by", "transfer_days"), *((s, "0", transfer) for s in "ABC")]
    with empty_installation() as installation:
        installation.load("parts", [*part, ("P", 100, lead_time, review, 0)])
        installation.load("issues", issues)
        installation.load("stock", stores)
        levels = installation.run("levels", "--fill-rate", 0.95)["levels"]
    return tuple(row["order_up_to"] for row in sorted(levels, key=lambda row: row["warehouse"]))


def simulator(rates, lead_time, transfer, review):
    """Each unit used is ordered at the next review, and the centre ships them in turn."""
    random, days = np.random.default_rng(1), REQUESTS / sum(rates)
    asked = [np.sort(random.uniform(0, days, random.poisson(rate * days))) for rate in rates]
    store = np.repeat(range(3), [len(times) for times in asked])
    ordered = np.ceil(np.concatenate(asked) / review) * review
    turn = np.lexsort((random.random(len(store)), ordered))
    ordered, store = ordered[turn], store[turn]

    def ready(arrivals, maximum):
        return np.append(np.zeros(maximum), arrivals)[: len(arrivals)]

    @cache
    def shipped(centre):
        there = ready(ordered + lead_time, centre)
        return np.maximum(ordered, there), np.maximum(ordered - there, 0).sum() / days

    @cache
    def at_store(centre, number, maximum):
        early = asked[number] - ready(shipped(centre)[0][store == number] + transfer, maximum)
        return np.array([(early >= 0).sum() / len(store), early.clip(0).sum() / days])

    def fill_rate_and_stock(centre, *maxima):
        stores = sum(at_store(centre, *each) for each in enumerate(maxima))
        return stores + (0, shipped(centre)[1])

    return fill_rate_and_stock


def compare(*network):
    simulated, ours = simulator(*network), recommended(*network)
    filled, stock = simulated(*ours)
    every = product(
        *(range(max(n - span, 0), n + span) for n, span in zip(ours, (20, 5, 5, 5), strict=True))
    )
    results = np.array([simulated(*each) for each in every])
    return ours, filled, stock / results[results[:, 0] >= filled, 1].min()


if __name__ == "__main__":
    print("Rates, lead time, transfer, review; maxima, fill rate, stock / the least for that rate")
    for network in NETWORKS:
        print("| {} | {} | {} | {} | {} | {:.1%} | {:.2f} |".format(*network, *compare(*network)))

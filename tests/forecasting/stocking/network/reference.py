"""Independent answers: textbook sums, enumeration, and simulation of single events."""

from collections import deque
from heapq import heappop, heappush
from itertools import product

import numpy as np
from scipy.stats import binom, poisson

from forecasting.stocking.network import SiteRates

COUNTS = np.arange(70)


def random_sites(random, count):
    return [
        SiteRates(
            f"S{number}",
            demand_per_year=random.uniform(1, 30),
            transfer_days=random.uniform(0, 12),
            local_repair_share=random.choice([0, random.uniform(0, 0.6)]),
            local_repair_days=random.uniform(1, 10),
        )
        for number in range(count)
    ]


def site_backorders(central_days, sites, central):
    """For one central level, each site's expected backorders at each of its own levels."""
    rates = np.array([site.demand_per_year / 365 for site in sites])
    sent = rates * [1 - site.local_repair_share for site in sites]
    short = poisson.pmf(COUNTS + central, sent.sum() * central_days)
    short[0] = poisson.cdf(central, sent.sum() * central_days)
    table = []
    for site, rate, flow in zip(sites, rates, sent, strict=True):
        owed = binom.pmf(COUNTS[:, None], COUNTS, flow / sent.sum()) @ short
        mean = flow * site.transfer_days + (rate - flow) * site.local_repair_days
        away = np.convolve(owed, poisson.pmf(COUNTS, mean))[: len(COUNTS)]
        table.append(np.maximum(COUNTS - COUNTS[:, None], 0) @ away)
    return table


def least_by_total(central_days, sites, most, closed=()):
    """Tries every placing of up to `most` units."""
    least = np.full(most + 1, np.inf)
    ranges = [range(1 if site.site in closed else most + 1) for site in sites]
    levels = np.array(list(product(*ranges)))
    for central in range(most + 1):
        table = site_backorders(central_days, sites, central)
        backorders = sum(row[column] for row, column in zip(table, levels.T, strict=True))
        totals = levels.sum(axis=1) + central
        np.minimum.at(least, totals[totals <= most], backorders[totals <= most])
    return least


def every_mix(costs, leasts):
    """The cost and the backorders of every combination of the parts' totals."""
    cost, backorders = np.zeros(1), np.zeros(1)
    for unit_cost, least in zip(costs, leasts, strict=True):
        cost = np.add.outer(cost, unit_cost * np.arange(len(least))).ravel()
        backorders = np.add.outer(backorders, least).ravel()
    return cost, backorders


def served_at(asked, refilled, level):
    """First come, first served: request n gets a unit of the stock, or refill n − level."""
    order = np.argsort(asked)
    served = np.empty(len(asked))
    units = np.concatenate([np.zeros(level), np.sort(refilled)])[: len(asked)]
    served[order] = np.maximum(asked[order], units)
    return served


def simulate_backorders(random, central_days, sites, levels, days):
    """Follows every failure. Repair times are exponential, which the model does not assume."""
    failures = [
        random.uniform(0, days, random.poisson(s.demand_per_year * days / 365)) for s in sites
    ]
    owner = np.repeat(np.arange(len(sites)), [len(times) for times in failures])
    failed = np.concatenate(failures)
    sent = random.random(len(failed)) >= np.array([s.local_repair_share for s in sites])[owner]
    back = failed + random.exponential(np.array([s.local_repair_days for s in sites])[owner])
    repaired = failed[sent] + random.exponential(central_days, sent.sum())
    shipped = served_at(failed[sent], repaired, levels["central"])
    back[sent] = shipped + np.array([s.transfer_days for s in sites])[owner[sent]]
    waits = [
        served_at(failed[owner == n], back[owner == n], levels[site.site]) - failed[owner == n]
        for n, site in enumerate(sites)
    ]
    return np.concatenate(waits).sum() / days


def simulate_pool(random, running, spares, crews, life, repair, events):
    """The share of time for which no position waits."""
    agenda = []
    for _ in range(running):
        heappush(agenda, (random.exponential(life), "fails"))
    shelf, waiting, queue, busy, now, good = spares, 0, deque(), 0, 0.0, 0.0
    for _ in range(events):
        then, what = heappop(agenda)
        good, now = good + (then - now) * (waiting == 0), then
        if what == "fails":
            waiting += 1
            queue.append(now)
        else:
            shelf, busy = shelf + 1, busy - 1
        if waiting and shelf:
            waiting, shelf = waiting - 1, shelf - 1
            heappush(agenda, (now + random.exponential(life), "fails"))
        if queue and busy < crews:
            queue.popleft()
            busy += 1
            heappush(agenda, (now + random.exponential(repair), "is repaired"))
    return good / now

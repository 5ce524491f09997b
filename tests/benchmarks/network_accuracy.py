"""Measures the network model against brute force and simulation. All inputs are simulated.

python -m tests.benchmarks.network_accuracy
"""

from decimal import Decimal

import numpy as np

from forecasting.stocking.network import Goal, Portfolio, frontier, two_levels
from tests.forecasting.stocking.network import reference
from tests.forecasting.stocking.network.test_allocation import random_parts
from tests.forecasting.stocking.network.test_trees import covered_periods


def excesses_over_brute_force():
    for seed in range(100, 140):
        items, costs, specs = random_parts(seed, parts=4, sites=2 + seed % 2)
        leasts = [reference.least_by_total(*spec, 20) for spec in specs]
        cost, backorders = reference.every_mix(costs, leasts)
        portfolio = Portfolio(items)
        for budget in np.linspace(0, 10 * sum(costs), 50).astype(int).tolist():
            found = portfolio.allocate(Goal(budget=Decimal(budget)))
            yield found.backorders / backorders[cost <= budget].min() - 1


def errors_against_simulation():
    for seed in range(100, 120):
        random = np.random.default_rng(seed)
        days, sites = random.uniform(10, 60), reference.random_sites(random, 2 + seed % 4)
        best = frontier(two_levels(days, sites))
        for index in np.searchsorted(-best.backorders, [-1, -0.3, -0.1]):
            simulated = reference.simulate_backorders(random, days, sites, best.levels(index), 4e6)
            yield abs(best.backorders[index] / simulated - 1)


if __name__ == "__main__":
    print(f"Worst excess over brute force: {max(excesses_over_brute_force()):.4%}")
    print(f"Worst error against simulation: {max(errors_against_simulation()):.1%}")
    for case in [(2, (1, 1, 1)), (6, (1, 1, 1)), (4, (4, 6, 4)), (3, (1, 1, 1), 0)]:
        print(f"Weeks covered for {case}: {covered_periods(*case, weeks=700, seed=1):.1%}")

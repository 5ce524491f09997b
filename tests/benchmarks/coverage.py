"""Do 95% levels cover 95% of periods? Run `python -m tests.benchmarks.coverage [FLEETS]`."""

import itertools
import sys

import numpy as np

from forecasting.demand import mix

from . import simulated_fleets as simulated

SHAPES, FAILURES = (0.7, 1, 2, 4), (2, 5, 20, 100)
COLUMNS = "coverage, pinball, level; the same for plain Weibull"


def scores(level, actual):
    return np.mean(actual <= level), simulated.pinball(level, actual), level


def steady_kind(beta, failures, fleets):
    """Mean scores for Sparecast, plain Weibull and the true life, as three rows."""
    random, rows = np.random.default_rng([int(10 * beta), failures]), []
    for _ in range(fleets):
        mean_life = random.choice([90, 400, 2000])
        eta, days = simulated.scale_for(beta, mean_life), mean_life * random.uniform(0.1, 0.6)
        plant = simulated.run_until(random, beta, eta, random.choice([5, 12, 30]), failures)
        actual = simulated.futures(random, beta, eta, plant.ages, days)
        levels = (
            simulated.sparecast_level(plant, days),
            simulated.plain_level(random, plant, days),
            simulated.level_of(actual),
        )
        rows.append([scores(level, actual) for level in levels])
    return np.mean(rows, axis=0)


def steady_study(fleets):
    return {kind: steady_kind(*kind, fleets) for kind in itertools.product(SHAPES, FAILURES)}


def borrowing(seed):
    """A thin site's level over that of four like it; and a harsh site's over its true level."""
    random, ages = np.random.default_rng(seed), np.linspace(0, 250, 20)
    kinds = [(300, 50)] * 4 + [(300, 2), (150, 50)]
    plants = [simulated.run_until(random, 2, eta, 20, failures) for eta, failures in kinds]
    risk = simulated.learn(simulated.history(*plants))
    demands = (mix([simulated.site_demand(risk, site, ages, 90)])[0] for site in range(6))
    *alike, thin, harsh = (demand.stock_level(0.95) for demand in demands)
    true_level = simulated.level_of(simulated.futures(random, 2, 150, ages, 90))
    return thin / np.mean(alike), harsh / true_level


def show(name, table):
    cells = [f"{covered:.1%} | {loss:.2f} | {level:.1f}" for covered, loss, level in table]
    print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    fleets = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    print(f"Steady fleets: {COLUMNS} and for the true life")
    study = steady_study(fleets)
    for (beta, failures), table in study.items():
        show(f"{beta} | {failures}", table)
    show("All | ", np.mean(list(study.values()), axis=0))
    print("Sites: 5%, 50% and 95% points of the thin site's ratio, then of the harsh site's")
    print(np.quantile([borrowing(seed) for seed in range(fleets)], [0.05, 0.5, 0.95], axis=0).T)

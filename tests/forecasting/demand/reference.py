"""Builders, and a simulation that shares no code with the calculation."""

import numpy as np

from forecasting.demand import Positions, ReplacementLife, position_demands
from reliability.lifedata import Weibull


def positions(ages, *, usage=1.0, quantity=1, known=True):
    return Positions(*np.broadcast_arrays(np.array(ages, dtype=float), usage, quantity, known))


def weibull_demand(beta, eta, duration, ages=(0,), **options):
    life = ReplacementLife(Weibull(beta, eta))
    return position_demands(life, positions(ages, **options), duration).total()


def cumulative(demand, length):
    return np.array([demand.chance_within(stock) for stock in range(length)])


def life_left(life, ages, random):
    left = np.maximum((life.planned_age or np.inf) - ages, 0)
    for risk in life.risks:
        hazard = (ages / risk.eta) ** risk.beta + random.exponential(size=len(ages))
        left = np.minimum(left, risk.eta * hazard ** (1 / risk.beta) - ages)
    return left


def life_left_at_a_random_moment(life, watched, runs, random):
    """Lay lives end to end, drop in at random, and keep the parts at least `watched` old."""
    ends = np.cumsum(life_left(life, np.zeros(10 * runs), random))
    moments = random.uniform(ends[0], ends[-1], 10 * runs)
    index = np.searchsorted(ends, moments)
    left = (ends[index] - moments)[moments - ends[index - 1] >= watched]
    return left[:runs]


def simulated_use(life, fleet, edges, runs=200_000):
    """The units used in each run (rows) and window (columns); `edges` are the windows' ends."""
    random = np.random.default_rng(0)
    used = np.zeros((runs, len(edges)), dtype=int)
    for age, usage, quantity, known in zip(
        fleet.age, fleet.usage_per_day, fleet.quantity, fleet.age_known, strict=True
    ):
        if known:
            clock = life_left(life, np.full(runs, age), random)
        else:
            clock = life_left_at_a_random_moment(life, age, runs, random)
        while (live := np.flatnonzero(clock <= edges[-1] * usage)).size:
            window = np.searchsorted(np.multiply(edges, usage), clock[live])
            used[live, window] += quantity * random.geometric(1 - life.dead_on_arrival, live.size)
            clock[live] += life_left(life, np.zeros(live.size), random)
    return used


def assert_agrees(demand, sample):
    """Kolmogorov's bound, which a right answer breaks once in a thousand seeds."""
    seen = np.cumsum(np.bincount(sample)) / len(sample)
    assert np.abs(cumulative(demand, len(seen)) - seen).max() < 1.95 / np.sqrt(len(sample))

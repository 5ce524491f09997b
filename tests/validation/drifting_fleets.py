"""Fleets whose hazard moves in calendar time, as complete histories.

Run `python -m tests.validation.drifting_fleets [FLEETS]`.
"""

import sys

import numpy as np

from tests.benchmarks import simulated_fleets as simulated
from tests.benchmarks.coverage import scores, show

from .installation import empty_installation
from .old_plants import moment

HISTORY, HORIZON = 1080, 90
# Each gives the hazard's multiplier in 39 months.
COURSES = {
    "steady": lambda random: np.ones(39),
    "slow wander": lambda random: np.exp(np.cumsum(random.normal(0, 0.1, 39))),
    "fast wander": lambda random: np.exp(np.cumsum(random.normal(0, 0.25, 39))),
    "rare bursts": lambda random: np.where(random.random(39) < 0.1, 4.0, 1.0),
    "step to triple": lambda random: np.where(np.arange(39) >= random.integers(20, 37), 3.0, 1.0),
    "seasons": lambda random: np.exp(
        0.6 * np.sin(np.arange(39) * np.pi / 6 + random.uniform(0, 7))
    ),
}


def fleets(course, count):
    random = np.random.default_rng(list(COURSES).index(course))
    for _ in range(count):
        beta, positions = random.choice([0.8, 1.3, 2.5]), random.choice([60, 300])
        eta = simulated.scale_for(beta, 1200)
        whole = simulated.run_with(random, beta, eta, positions, COURSES[course](random))
        plant = simulated.as_it_was(whole, HISTORY)
        yield plant, whole.failures - plant.failures


def history(plants):
    """Each life has a machine of its own, which changes nothing in the sum."""
    yield "equipment", "part", "installed", "removed", "reason"
    for part, plant in enumerate(plants):
        for number, (start, end, failed) in enumerate(plant.lives):
            removal = (moment(end), "failure") if failed else ("", "")
            yield f"M{number}", f"P{part}", moment(start), *removal


def run(course, count):
    plants, actual = zip(*fleets(course, count), strict=True)
    with empty_installation() as installation:
        installation.load("history", history(plants))
        results = installation.forecast(moment(HISTORY), HORIZON)
    ours = [results[f"P{part}"]["centralized"] for part in range(count)]
    plain = [simulated.plain_level(np.random.default_rng(0), plant, HORIZON) for plant in plants]
    return [np.mean(list(map(scores, levels, actual)), axis=0) for levels in (ours, plain)]


if __name__ == "__main__":
    print("Course; coverage, pinball and level: first Sparecast's, then plain Weibull's")
    for course in COURSES:
        show(course, run(course, int(sys.argv[1]) if sys.argv[1:] else 400))

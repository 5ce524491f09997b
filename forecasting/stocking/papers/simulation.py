"""Chen's simulation of positions in series that share one stock.

Chen runs until the stock is empty and asks whether the mission was over by then. That is the
event "no more failures than spares", so counting each run's failures rates every stock at once.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from forecasting.demand import Demand

from . import limits
from .exact import Mission

DEFAULT_RUNS = 100_000
_LIVES_IN_A_BATCH = 500_000
_WORN_OUT = 1e12  # With this much hazard behind it, a part's remaining life is lost in rounding.


def lives_in_a_run(mission: Mission) -> float:
    return mission.positions + mission.demand.mean


def simulate(mission: Mission, runs: int = DEFAULT_RUNS, seed: int = 0) -> Demand:
    """The share of runs that used each number of spares. Equal seeds give equal results."""
    limits.RUNS.check(runs)
    limits.SEED.check(seed)
    if (lives := runs * lives_in_a_run(mission)) > limits.SIMULATED_LIVES:
        most = int(limits.SIMULATED_LIVES / lives_in_a_run(mission))
        raise ValueError(
            f"{runs:,} runs would draw about {lives:,.0f} lives; the limit is "
            f"{limits.SIMULATED_LIVES:,}. Use at most {most:,} runs, or the exact method."
        )
    failures = np.concatenate(list(_failures(mission, runs, np.random.default_rng(seed))))
    return Demand(np.bincount(failures) / runs)


def _failures(
    mission: Mission, runs: int, random: np.random.Generator
) -> Iterator[NDArray[np.int64]]:
    """Each run's count, in batches. A part fails when its hazard has grown by −ln U."""
    life, duration = mission.life, mission.duration
    ages = np.sort(np.array(mission.ages, dtype=np.float64))
    at_start, at_end = life.cumulative_hazard(ages), life.cumulative_hazard(ages + duration)
    worn_out = at_start > _WORN_OUT
    at_start[worn_out], at_end[worn_out] = 0, np.inf

    batch = _LIVES_IN_A_BATCH // len(ages)
    for done in range(0, runs, batch):
        failures = np.zeros(min(batch, runs - done), dtype=np.int64)
        hazard = at_start + random.standard_exponential((len(failures), len(ages)))
        run, position = np.nonzero(hazard <= at_end)
        clock = life.age_at_hazard(hazard[run, position]) - ages[position]
        clock[worn_out[position]] = 0
        while run.size:
            np.add.at(failures, run, 1)
            clock += life.age_at_hazard(random.standard_exponential(run.size))
            within = clock <= duration
            run, clock = run[within], clock[within]
        yield failures

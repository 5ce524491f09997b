"""From records to levels, for a simulated store with five years of monthly use.

Run `python -m tests.benchmarks.large_store [PARTS]`.
"""

import resource
import sys
import time
from datetime import date

import numpy as np

from tests.validation.installation import empty_installation
from tests.validation.stores import Store

MONTHS = 60


def simulated_store(count):
    random = np.random.default_rng(0)
    prices, rates = random.lognormal(4.5, 2, count), random.lognormal(-2.3, 1.2, count)
    sizes = 1 + random.lognormal(0, 1, count) * 20 / (prices + 2)
    requests = random.poisson(rates[:, None], (count, MONTHS))
    issued = requests + random.poisson(requests * (sizes[:, None] - 1))
    columns = (
        prices.round(2) + 0.01,
        random.integers(5, 120, count),
        random.choice(list("HMML"), count),
    )
    parts = [(f"P{number}", *row) for number, row in enumerate(zip(*columns, strict=True))]
    titles = ("part", "unit_cost", "lead_time_days", "criticality")
    return Store([titles, *parts], date(2020, 1, 1), issued)


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 50_000
    with empty_installation() as installation:
        started = time.perf_counter()
        simulated_store(count).load_into(installation)
        print(f"Importing {count:,} parts: {time.perf_counter() - started:.0f} s", flush=True)
        started = time.perf_counter()
        levels = installation.run("levels")["levels"]
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        print(f"{len(levels):,} levels: {time.perf_counter() - started:.0f} s")
        print(f"The largest process, importing included: {peak:.0f} MB")

"""Times `allocate` on a simulated sheet of 2,000 parts at 10 sites, from start to printed answer.

python -m tests.benchmarks.network [--parts N] [options of allocate]
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

SITES, LIMIT_SECONDS = 10, 60


def write_sheet(path, parts):
    """Returns the value of all the units in resupply."""
    random, value = np.random.default_rng(0), 0.0
    lines = [
        "part,unit_cost,central_days,site,demand_per_year,local_repair_share,local_repair_days,"
        "transfer_days,running_cost"
    ]
    for part in range(parts):
        cost, days = round(random.lognormal(6, 1.5) + 1, 2), random.integers(10, 120)
        share, rate = random.choice([0, 0.3]), random.lognormal(0.5, 1.3)
        for site in range(SITES):
            demand = round(rate * random.lognormal(0, 0.6), 4)
            lines.append(
                f"P{part},{cost},{days},S{site},{demand},{share},4,{1 + site},{parts * 400}"
            )
            value += cost * demand * days / 365
    path.write_text("\n".join(lines))
    return value


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", type=int, default=2000)
    options, passed_on = parser.parse_known_args()
    with TemporaryDirectory() as folder:
        sheet = Path(folder, "network.csv")
        budget = round(1.5 * write_sheet(sheet, options.parts))
        command = [
            sys.executable,
            "manage.py",
            "allocate",
            sheet,
            "--budget",
            str(budget),
            "--json",
        ]
        start = time.perf_counter()
        output = subprocess.check_output(
            [*command, *passed_on],
            cwd=Path(__file__).parents[2],
            env={**os.environ, "SPARECAST_HOME": folder},
        )
        seconds = time.perf_counter() - start
    result, usage = json.loads(output), resource.getrusage(resource.RUSAGE_CHILDREN)
    print(
        f"{options.parts:,} parts at {SITES} sites: {seconds:.1f} s, "
        f"{usage.ru_utime + usage.ru_stime:.1f} s of CPU, {usage.ru_maxrss / 1024:.0f} MB; "
        f"spent {result['cost']:,.2f} of {budget:,}; {result['expected_backorders']:.2f} backorders"
    )
    if seconds > LIMIT_SECONDS and not passed_on:
        sys.exit(f"That is over the limit of {LIMIT_SECONDS} s.")


if __name__ == "__main__":
    main()

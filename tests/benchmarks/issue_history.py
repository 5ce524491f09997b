"""Next month's level from issue history alone, on real monthly demand for car parts.

Run `python -m tests.benchmarks.issue_history`, with SPARECAST_TEST_DATA set.
"""

import csv

import numpy as np

from forecasting.demand import mix
from forecasting.demand.learning import IssueRate
from forecasting.stocking.baselines import average_use_level, croston_level
from tests.public_data import public_file

from .coverage import scores, show

CUTOFFS = (24, 32, 40, 48)  # In months.


def levels(issued):
    rate = IssueRate(issued, np.full(len(issued), 30.0))
    demands = (rate.demand(np.array([0, 30.0]), plain=plain) for plain in (False, True))
    past = 30.0 * np.arange(len(issued))[::-1] + 15, issued, 30 * len(issued), 30
    ours, poisson = (mix([demand])[0].stock_level(0.95) for demand in demands)
    return ours, poisson, croston_level(*past, 0.95), average_use_level(*past)


if __name__ == "__main__":
    with public_file("exports/car_parts_monthly.csv").open() as sheet:
        rows = [row[1:] for row in list(csv.reader(sheet))[1:]]
    series = [np.array(row, dtype=float) for row in rows if all(map(str.isdigit, row))]
    table = [
        [scores(level, issued[cutoff]) for level in levels(issued[:cutoff])]
        for issued in series
        for cutoff in CUTOFFS
    ]
    print(f"{len(series)} parts, {len(table)} months: coverage, pinball, level")
    names = "Sparecast", "Poisson", "Croston-SBA", "Average use"
    for name, row in zip(names, np.mean(table, axis=0), strict=True):
        show(name, [row])

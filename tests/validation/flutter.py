"""How many of the refinery's levels change in a month of nightly runs with no new use.

Run `python -m tests.validation.flutter [DAYS BETWEEN RUNS]`, with SPARECAST_TEST_DATA set.
"""

import sqlite3
import sys
from contextlib import closing
from datetime import date, timedelta

from .installation import empty_installation
from .stores import refinery

END, NIGHTS = date(2001, 9, 1), 30
LEVELS = """
    SELECT part_id, warehouse_id, reorder_point, stock_level FROM forecasting_recommendation
    JOIN forecasting_result result ON result.id = result_id WHERE is_current
"""


def nightly_run(installation):
    installation.run("forecast")
    with closing(sqlite3.connect(installation.folder / "home" / "sparecast.sqlite3")) as database:
        return set(database.execute(LEVELS))


if __name__ == "__main__":
    step = int(sys.argv[1]) if sys.argv[1:] else 10
    with empty_installation() as installation:
        refinery().load_into(installation)
        first, changed = nightly_run(installation), set()
        for night in range(step, NIGHTS + 1, step):
            quiet = ("recorded", "issues", END, END + timedelta(days=night - 1))
            installation.load("periods", [("state", "source", "start", "end"), quiet])
            changed |= first - nightly_run(installation)
            print(f"After {night} days, {len(changed) / len(first):.1%} have changed", flush=True)

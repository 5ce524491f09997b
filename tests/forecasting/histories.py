"""Simulated history sheets, loaded as a user would load them."""

import csv
from datetime import datetime, timedelta

import numpy as np

START = datetime.fromisoformat("2020-01-01")


def day(number):
    return (START + timedelta(days=float(number))).isoformat(" ", "minutes")


def simulated_rows(days, *, site="A", beta=2, eta=100, positions=8, seed=0, hours=None, **columns):
    """Positions that run until day `days`, with meters if `hours` a day are given."""
    random, rows = np.random.default_rng(seed), []
    for position in range(positions):
        ends = np.cumsum(np.ceil(24 * eta * random.weibull(beta, 200))) / 24
        for start, end in zip(np.append(0, ends), ends, strict=False):
            if start > days:
                break
            row = {"site": site, "equipment": f"{site}-{seed}-{position}", "position": "main"}
            row |= {"part": "P", "installed": day(start), "removed": "", "reason": "", **columns}
            if hours:
                row |= {"meter_at_install": start * hours, "meter_at_removal": ""}
            if end <= days:
                row |= {"removed": day(end), "reason": "failure"}
                row |= {"meter_at_removal": end * hours} if hours else {}
            rows.append(row)
    return rows


def load(command, folder, rows):
    path = folder / "history.csv"
    with path.open("w", newline="") as sheet:
        writer = csv.DictWriter(sheet, sorted({column for row in rows for column in row}))
        writer.writeheader()
        writer.writerows(rows)
    command("import_sheet", "history", path, "--create-missing")

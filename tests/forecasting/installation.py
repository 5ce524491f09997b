"""An installation that is filled and asked through its commands."""

import csv
from contextlib import contextmanager
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

HORIZON = 90


def today():
    return timezone.now().date()


def ago(days):
    return today() - timedelta(days=int(days))


def by_month(issues, *days):
    """Rows of issues, added up into a table with a column for each month, and for the days'."""
    days = [*days, *(row["date"] for row in issues)]
    first, last = (day.year * 12 + day.month - 1 for day in (min(days), max(days)))
    months = {f"{n // 12}-{n % 12 + 1:02}": 0 for n in range(first, last + 1)}
    table = {}
    for row in issues:
        key = {"site": row["site"], "part": row["part"]}
        table.setdefault(tuple(key.values()), key | months)[f"{row['date']:%Y-%m}"] += row[
            "quantity"
        ]
    return list(table.values())


class Installation:
    def __init__(self, command, folder):
        self.command, self.path = command, folder / "sheet.csv"

    def load(self, kind, rows, *options):
        if not rows:
            return
        with self.path.open("w", newline="") as sheet:
            writer = csv.DictWriter(sheet, list({title: 0 for row in rows for title in row}))
            writer.writeheader()
            writer.writerows(rows)
        self.command("import_sheet", kind, self.path, "--create-missing", *options)

    def forecast(self, as_of=None, days=HORIZON):
        """By part. With `days=None` and no date, it is the one that is stored."""
        options = ["--as-of", as_of] * bool(as_of) + ["--horizon-days", days] * bool(days)
        return {row["part"]: row for row in self.command("forecast", "--json", *options)}

    def backtest(self, start, end=None, days=HORIZON):
        options = "--from", start, "--horizon-days", days, *["--to", end] * bool(end)
        return self.command("backtest", "--json", *options)["windows"]

    @contextmanager
    def trial(self):
        """What is entered within it is gone afterwards."""
        with transaction.atomic():
            yield
            transaction.set_rollback(True)

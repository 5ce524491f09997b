"""The backtest counts every spare, and only judges a method on time that was recorded."""

import csv
from datetime import date, timedelta

import pytest

from tests.public_data import public_file

pytestmark = pytest.mark.sqlite_suffices
START = date(2015, 1, 1)


def day(number):
    return START + timedelta(days=number)


@pytest.mark.parametrize("options", [[], ["--complete-until", "machine"]])
def test_the_total_is_the_files_own_count_of_real_work_orders(sparecast, options):
    path = public_file("exports/excavator_work_orders.csv")
    with path.open(newline="", encoding="utf-8") as sheet:
        rows = [row for row in csv.DictReader(sheet) if row["Action"] == "Replace" and row["Part"]]
    spares = {(row["BscStartDate"], row["Asset"], row["Part"]) for row in rows}
    assert (len(rows), len(spares)) == (1514, 1356)
    choices = "--create-missing", "--only", "Action=Replace", "--column", "reason="
    sparecast.command("import_sheet", "replacements", path, *choices, *options)
    # One window before the first row, and one that has years of rows behind it.
    first, days = date(2001, 1, 1), 2190
    windows = sparecast.backtest(first, first + timedelta(days=2 * days), days)
    assert sum(window["actual"] for window in windows) == len(spares)


def weekly(first, last, **row):
    return [{"date": day(n), "site": "A", "part": "P", **row} for n in range(first, last, 7)]


def test_a_part_that_is_only_issued_is_replayed_net_of_returns(sparecast):
    returned = weekly(401, 402, quantity=-2)
    sparecast.load("issues", weekly(0, 600, quantity=2) + returned)
    (window,) = sparecast.backtest(day(364), day(434), 70)
    assert window["actual"] == 2 * 10 - 2
    assert window["expected_demand"] == pytest.approx(20, rel=0.1)


@pytest.mark.parametrize("kind", ["issues", "replacements"])
def test_a_gap_is_neither_forecast_nor_scored(sparecast, kind):
    for span in ((0, 400), (700, 900)):
        rows = weekly(*span, quantity=1)
        machines = [row | {"equipment": f"M{n % 5}"} for n, row in enumerate(rows)]
        sparecast.load(kind, rows if kind == "issues" else machines)
    windows = sparecast.backtest(day(330), day(750), 140)
    assert [w["cutoff"] for w in windows] == [str(day(330)), str(day(610))]
    assert [w["actual"] for w in windows] == [10, 8]
    assert [w["expected_demand"] for w in windows] == pytest.approx([69 / 7, 50 / 7], rel=0.25)


def test_a_machine_is_not_forecast_beyond_its_own_records(sparecast):
    rows = weekly(0, 800, equipment="KEPT") + weekly(0, 400, equipment="SOLD")
    sparecast.load("replacements", rows, "--complete-until", "machine")
    windows = sparecast.backtest(day(260), day(680), 140)
    assert [w["actual"] for w in windows] == [40, 20, 20]
    assert [w["expected_demand"] for w in windows] == pytest.approx([40, 20, 20], rel=0.25)

"""Exports as their owners saved them."""

import csv

import pytest
from django.core.management import CommandError

from inventory.models import PastIssue
from tests.public_data import public_file


def test_the_simulated_replacement_log_gives_levels(command):
    path = public_file("exports/simulated_replacements.csv")
    command("import_sheet", "replacements", path, "--create-missing")
    results = command("forecast", "--json")
    assert [result["part"] for result in results] == ["comp1", "comp2", "comp3", "comp4"]
    assert all(result["centralized"] > result["expected_demand"] > 0 for result in results)
    # Every row but the first in each of 400 positions ends a life.
    assert sum(result["sites"][0]["failures"] for result in results) == 3286 - 400


@pytest.mark.sqlite_suffices
def test_monthly_demand_for_car_parts_gives_levels(command):
    path = public_file("exports/car_parts_monthly.csv")
    _, *rows = csv.reader(path.read_text().splitlines())
    command("import_sheet", "issues", path, "--create-missing", "--only", "part=210296*")
    chosen = [row for row in rows if row[0].startswith("210296")]
    cells = [int(cell) for row in chosen for cell in row[1:] if cell]
    assert sorted(PastIssue.objects.values_list("quantity", flat=True)) == sorted(cells)
    results = command("forecast", "--json")
    assert len(results) == len(chosen)
    assert any(result["centralized"] for result in results)


def test_the_dates_that_sap_left_empty_are_named(command):
    options = ["--column", "date=ACtStartDate", "--column", "part=Functional_Location_Description"]
    with pytest.raises(CommandError, match=r"row 2, column ACtStartDate: '0/1/00'.*in 310 more"):
        command(
            "import_sheet", "replacements", public_file("exports/sap_work_orders.csv"), *options
        )

"""A log's first row for a position used a spare, however the records arrive."""

from itertools import permutations
from pathlib import Path

import pytest
from django.db import transaction

from imports.kinds import KINDS
from reliability.models import Installation, Position
from tests.imports.builders import records

HEADER = "date,site,equipment,part,reason,quantity"
LOG = ["2015-01-01,A,M1,PUMP,pm,3", "2015-02-01,A,M1,PUMP,failure,5", "2015-03-01,A,M1,PUMP,pm,"]
HISTORY = "site,equipment,position,part,installed,removed,reason"


def stays():
    fields = "installed_at__month", "removed_at__month", "reason", "fitted_for", "quantity"
    return list(Installation.objects.order_by("observed_from", "pk").values_list(*fields))


EXPECTED = [(1, 2, "failure", "preventive", 3), (2, 3, "preventive", "", 5), (3, None, "", "", 1)]


@pytest.mark.parametrize("files", [[LOG], [LOG[:2], LOG[2:]], [LOG[2:], LOG[:2]], [LOG[1:2], LOG]])
def test_files_in_any_order_equal_one(plant, load, files):
    for lines in files:
        load("log", HEADER, *lines)
    assert stays() == EXPECTED
    assert [row["reason"] for row in KINDS["replacements"].export(None)] == [
        "preventive",
        "failure",
        "preventive",
    ]


def test_reports_in_any_order_count_each_failure_once(plant, load):
    for order in permutations(["2015-01-01,A,M1,PUMP", "2015-02-01,A,M1,PUMP"]):
        with transaction.atomic():
            for line in order:
                load("failures", "date,site,equipment,part", line)
            assert [stay[:4] for stay in stays()] == [
                (None, 1, "failure", ""),
                (1, 2, "failure", ""),
                (2, None, "", ""),
            ]
            transaction.set_rollback(True)


def test_a_history_of_the_part_that_came_out_takes_the_spare_over(plant, load):
    load("log", HEADER, "2015-02-01,A,M1,PUMP,failure,1")
    load("history", HISTORY, "A,M1,PUMP,PUMP,2015-01-01,2015-02-01,failure")
    assert stays() == [(1, 2, "failure", "", 1), (2, None, "", "", 1)]


def test_a_log_explains_a_fitting_that_a_history_holds(plant, load):
    load("history", HISTORY, "A,M1,PUMP,PUMP,2015-02-01,,")
    load("log", HEADER, "2015-02-01,A,M1,PUMP,failure,1")
    assert stays() == [(2, None, "", "failure", 1)]


def test_a_log_takes_over_a_part_of_unknown_age_and_undo_puts_it_back(plant, load, command):
    plant.stay(plant.position(days=None), serial="S1")
    before = records()
    report = load("log", HEADER, *LOG)
    assert stays() == EXPECTED
    assert Installation.objects.get(removed_at=None).serial == "S1"
    command("undo_import", report["id"])
    assert records() == before


def test_a_report_on_the_part_of_unknown_age_ends_the_logs_last_stay(plant, load):
    position = plant.position(days=None)
    plant.stay(position, observed_from=plant.ago(9))
    report = plant.report(position, 5)
    load("log", HEADER, *LOG)
    assert Installation.objects.get(closed_by=report).installed_at.year == 2015
    assert Installation.objects.count() == 4


def test_a_history_takes_over_a_part_of_unknown_age(plant, load):
    plant.stay(plant.position(days=None))
    lines = "A,M1,main,PUMP,2015-01-01,2015-02-01,failure", "A,M1,main,PUMP,2015-02-01,,"
    load("history", HISTORY, *lines)
    assert stays() == [(1, 2, "failure", "", 1), (2, None, "", "", 1)]


def test_a_row_cannot_choose_among_positions_of_which_nothing_is_known(plant, load):
    for code in ("left", "right"):
        plant.stay(plant.position(code=code, days=None))
    load("log", HEADER, *LOG)
    assert Position.objects.get(code="PUMP").installations.count() == 3


def test_every_row_of_a_first_year_is_a_spare_and_keeps_its_cause(command):
    path = Path(__file__).with_name("first_year_of_a_pump_plant.csv")
    command("import_sheet", "replacements", path, "--create-missing")
    spares = (
        Installation.objects.filter(reason="failure"),
        Installation.objects.filter(fitted_for="failure"),
    )
    assert sum(map(len, spares)) == 14
    assert "Dry run" in Installation.objects.get(position__equipment__code="P-09").notes


def test_a_column_of_causes_that_are_reasons_is_still_read_as_them(load):
    load("log", "date,equipment,part,cause", "2015-01-01,M1,P,planned", "2015-02-01,M1,P,breakdown")
    assert stays()[0] == (1, 2, "failure", "preventive", 1)

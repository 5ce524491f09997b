import pytest
from django.core.management import CommandError

from core.models import Role
from inventory.models import PlannedWork
from tests.imports.builders import records, upload
from tests.inventory.test_successors import marked_since, versions

HEADER = "site,work,date,part,quantity,one_off"
ROWS = "A,Stop,2090-05-01,PUMP,30,", "A,Stop,2090-05-01,SEAL,4,", "B,Flood,2020-03-05,PUMP,400,yes"


def test_a_row_adds_or_updates_its_work_and_can_be_undone(plant, load, command):
    empty, first = records(), load("planned-work", HEADER, *ROWS)
    filled, before = records(), versions()
    second = load("planned-work", HEADER, "B,Flood,2020-03-05,PUMP,380,")
    assert marked_since(before) == {"PUMP"}
    stored = PlannedWork.objects.values_list("quantity", "one_off")
    assert list(stored) == [(30, False), (4, False), (380, True)]
    for report, expected in ((second, filled), (first, empty)):
        command("undo_import", report["id"])
        assert records() == expected


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("A,Stop,2090-05-01,PUMP,31,", "is in row 2 too"),
        ("A,Other,2090-05-01,PUMP,0,", "whole number from 1"),
        ("A,Other,2090-05-01,PUMP,1,yes", "cannot lie in the future"),
        ("A,Other,,PUMP,1,", "is empty"),
    ],
)
def test_a_bad_row_saves_nothing(plant, load, row, cause):
    with pytest.raises(CommandError, match=cause):
        load("planned-work", HEADER, *ROWS, row)
    assert not PlannedWork.objects.exists()


def test_work_with_no_site_goes_to_the_managers_only_site(plant):
    manager = plant.user(Role.MANAGER, plant.a)
    upload(manager, "planned-work", "Shutdown,Due date,Material,Qty", "Stop,2090-05-01,PUMP,30")
    assert PlannedWork.objects.get().site == plant.a

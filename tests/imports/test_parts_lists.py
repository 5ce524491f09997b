import pytest
from django.core.management import CommandError

from core.sheets import ReadOptions
from imports.guessing import guess_kind
from reliability.models import Equipment, PartsListLine, Position
from tests.imports.builders import as_file, records
from tests.reliability.test_parts_lists import layout, listed

LIST = "Model,Part No.,Qty,Position", "D9,PUMP,2,left", "d9,TOOTH,6,", "D11,PUMP,,"
GIVEN = [("M1", "TOOTH", "TOOTH", 1), ("M1", "left", "PUMP", 2)]


def test_a_list_gives_positions_once_and_its_undo_takes_them_back(plant, load, command):
    plant.machine("M1", model="D9")
    before = records()
    report = load("parts-lists", *LIST)
    assert report["created"] == {"part": 1, "parts list line": 3, "position": 2, "installation": 2}
    assert "No machine has the model 'D11' yet." in report["notices"]
    assert layout() == GIVEN
    again = load("parts-lists", *LIST)
    assert (again["id"], again["unchanged"]) == (None, 3)
    command("undo_import", report["id"])
    assert records() == before


def test_machines_imported_after_their_list_get_the_same_positions(plant, load, command):
    lists = load("parts-lists", *LIST)
    load("equipment", "site,code,model", "NEW,M1,D9")
    assert layout() == GIVEN
    command("undo_import", lists["id"])
    assert not Position.objects.exists()


def test_a_sheet_gives_a_machine_another_model_and_can_be_undone(plant, load, command):
    plant.machine("M1")
    load("parts-lists", *LIST)
    load("equipment", "code,model", "M1,D9")
    assert layout() == GIVEN
    report = load("equipment", "code,model", "M1,D11")
    assert layout() == [("M1", "PUMP", "PUMP", 1)]
    command("undo_import", report["id"])
    assert (Equipment.objects.get().model, layout()) == ("D9", GIVEN)


def test_a_list_entered_later_does_not_bar_the_undo_of_machines(plant, load, command):
    report = load("equipment", "site,code,model", "A,M1,D9")
    listed(plant)
    command("undo_import", report["id"])
    assert not Equipment.objects.exists()


def test_a_new_quantity_reaches_the_positions_and_can_be_undone(plant, load, command):
    plant.machine("M1", model="D9")
    load("parts-lists", *LIST)
    report = load("parts-lists", LIST[0], "D9,PUMP,4,Left")
    assert layout() == [GIVEN[0], ("M1", "left", "PUMP", 4)]
    command("undo_import", report["id"])
    assert layout() == GIVEN


def test_a_list_cannot_be_undone_once_a_report_rests_on_it(plant, load, command):
    plant.machine("M1", model="D9")
    report = load("parts-lists", *LIST)
    plant.report(Position.objects.get(code="left"), -0.002)
    with pytest.raises(CommandError, match="a later report depends"):
        command("undo_import", report["id"])


@pytest.mark.parametrize(
    ("row", "cause"),
    [("D9,PUMP,3,LEFT", "is in row 2 too"), ("D9,SEAL,0,", "greater than"), (",SEAL,1,", "empty")],
)
def test_a_bad_row_saves_nothing(plant, load, row, cause):
    with pytest.raises(CommandError, match=cause):
        load("parts-lists", *LIST, row)
    assert not PartsListLine.objects.exists()


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        ("model,part,quantity,position", "parts-lists"),
        ("Machine model,Material,Qty", "parts-lists"),
        ("Equipment type,Part,Position", "parts-lists"),
        ("part,model,warehouse,quantity", "stock"),
        ("part,model,description,price", "parts"),
        ("site,work,date,part,quantity,one_off", "planned-work"),
        ("Job,date,part,quantity,model", "issues"),
    ],
)
def test_the_kind_is_told_from_the_titles(header, kind):
    row = ",".join("1" for _ in header.split(","))
    assert guess_kind(as_file(header, row), ReadOptions()) == kind

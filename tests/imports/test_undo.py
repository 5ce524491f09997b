import pytest
from django.core.management import CommandError

from core.models import Site
from imports.kinds import KINDS
from inventory.models import Part
from reliability.models import Installation, Position
from tests.imports.builders import records

LOG = "date,equipment,part"


def sheets(plant):
    day = plant.ago(3).date()
    return {
        "history": [
            "site,equipment,position,part,installed,removed,reason,meter_at_install",
            f"N,M9,p,P,{day},,,5",
        ],
        "replacements": [LOG + ",meter", f"{day},M1,PUMP,7"],
        "failures": [LOG + ",meter", f"{day},M1,PUMP,7"],
        "readings": ["equipment,date,value", f"M1,{day},5"],
        "parts": ["code,unit_cost,supplier", "PUMP,12.5,ACME", "NEW,1,"],
        "equipment": ["code,site,in_service_on", f"M1,A,{day}", "M2,N,"],
        "stock": ["warehouse,site,part,quantity", "A,,PUMP,3", "W,N,P,1"],
        "min-max": ["part,warehouse,min,max", "PUMP,A,1,3", "NEW,A,0,1"],
        "parts-lists": ["model,part", "D9,PUMP", "D9,NEW"],
        "planned-work": ["site,work,date,part,quantity", f"N,Stop,{day},P,5"],
        "periods": [
            "site,state,source,start,end,whole_site",
            "A,gap,issues,2015-01-01,2016-01-01,",
            "N,end,,,2016-01-01,yes",
        ],
        "issues": ["site,part,2015-01", "N,P,1"],
    }


@pytest.mark.parametrize("kind", KINDS)
def test_undoing_leaves_the_records_as_they_were(plant, load, command, kind):
    plant.position()
    plant.move("receipt", 9)
    before = records()
    report = load(kind, *sheets(plant)[kind])
    assert records() != before
    command("undo_import", report["id"])
    assert records() == before


def test_a_forecast_does_not_stand_in_the_way(load, command):
    report = load("log", LOG, "2015-01-01,M1,P", "2015-02-01,M1,P")
    command("forecast")
    command("undo_import", report["id"])
    assert (Site.objects.count(), Part.objects.count()) == (0, 0)


@pytest.mark.parametrize("remedy", ["replaced_new", "adjusted"])
def test_an_import_that_a_report_depends_on_cannot_be_undone(plant, load, command, remedy):
    plant.position()
    report = load("log", LOG, f"{plant.ago(3).date()},M1,PUMP")
    plant.report(Position.objects.get(), remedy=remedy)
    before = records()
    with pytest.raises(CommandError, match="a later report depends"):
        command("undo_import", report["id"])
    assert records() == before


def test_overlapping_imports_are_undone_latest_first(load, command):
    first = load("log", LOG, "2015-01-01,M1,P")
    second = load("log", LOG, "2015-01-01,M1,P", "2015-02-01,M1,P")
    with pytest.raises(CommandError, match="later import"):
        command("undo_import", first["id"])
    command("undo_import", second["id"])
    assert Installation.objects.get().removed_at is None
    command("undo_import", first["id"])
    assert not Installation.objects.exists()


def test_a_count_cannot_be_undone_once_stock_has_moved(plant, load, command):
    report = load("stock", "warehouse,part,quantity", "A,PUMP,3")
    plant.move("issue", 1)
    with pytest.raises(CommandError, match="depends"):
        command("undo_import", report["id"])

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.management import CommandError

from core.models import Site
from inventory.models import Movement, Part, PartVersion, PastIssue
from reliability.models import Equipment, Event, Installation, MeterReading
from reliability.services.events import void_event
from tests.imports.builders import lives


def issues():
    return list(PastIssue.objects.order_by("issued_on").values_list("issued_on", "quantity"))


def test_parts_are_added_and_updated_and_an_empty_cell_changes_nothing(plant, load):
    header = "Part No.;Description;Unit price;Lead time;Service level;Vendor"
    load("parts", header, "P1;Seal;13,75 €;2 weeks;97,5%;ACME", "PUMP;Pump;;45;;")
    load("materials", header, "P1;;;;;")
    part = Part.objects.get(code="P1")
    assert (part.name, part.unit_cost, part.lead_time_days) == ("Seal", Decimal("13.75"), 14)
    assert (part.service_level, part.supplier.code) == (0.975, "ACME")
    assert Part.objects.get(code="PUMP").lead_time_days == 45


def test_a_lead_time_in_weeks_does_not_pass_for_days(load):
    report = load("parts", "code,Lead time (weeks)", "P1,6")
    assert Part.objects.get().lead_time_days == 6 * 7
    assert "Lead time (weeks)" in report["notices"][0]


def test_a_part_is_held_to_the_rules_of_its_form(load):
    with pytest.raises(CommandError, match=r"(?s)row 2, column pack_size.*row 4, column code"):
        load("parts", "code,pack_size", "P1,0", "P2,1", "P2,2")


def test_a_sheet_cannot_move_a_machine_behind_its_history(plant, load):
    load("assets", "Asset,Plant,Year built,Conditions", 'M1,A,2011,"Dust, cold"')
    assert Equipment.objects.get().conditions == ["cold", "dust"]
    with pytest.raises(CommandError, match="move the machine"):
        load("assets", "Asset,Plant", "M1,B")


def test_a_count_sets_the_balance_and_bins_add_up(plant, load):
    plant.move("receipt", 9)
    lines = "Storeroom,Item,Bin,On hand", "A,PUMP,1,2", "A,PUMP,2,3"
    load("stock", *lines)
    assert plant.on_hand() == sum(Movement.objects.values_list("change", flat=True)) == 5
    plant.move("issue", 1)
    load("stock", *lines)
    assert plant.on_hand() == 4


def test_an_old_count_does_not_overrule_a_newer_one(plant, load):
    plant.move("count", 1, occurred_at=plant.ago(10))
    load("stock", "site,part,quantity,date", f"A,PUMP,7,{plant.ago(40).date()}")
    assert plant.on_hand() == sum(Movement.objects.values_list("change", flat=True)) == 1


def test_a_stock_sheet_builds_the_network(load):
    load("warehouses", "warehouse,site,supplied_by", "CENTRE,,", "W1,North,CENTRE")
    assert Site.objects.get().supply.warehouse.supplied_by.code == "CENTRE"
    with pytest.raises(CommandError, match="its own source"):
        load("warehouses", "warehouse,supplied_by", "CENTRE,W1")


def test_the_spike_among_readings_is_blamed_and_a_rollover_can_be_declared(load):
    header = "Machine,Date,Odometer,Answer"
    rows = [f"M1,2015-0{n}-01,{km}," for n, km in enumerate([1200, 13000, 1400], start=1)]
    with pytest.raises(CommandError, match=r"row 3, column Odometer: .* falls from 13000"):
        load("readings", header, *rows)
    load("readings", header, "M1,2015-01-01,9990,", "M1,2015-02-01,15,rollover")
    assert [reading.meter.unit for reading in MeterReading.objects.all()] == ["km", "km"]


@pytest.mark.parametrize(
    "months",
    ["2015-01,2015-02,2015-03", "Jan-15,Feb-15,Mar-15", "01/01/2015,01/02/2015,01/03/2015"],
)
def test_a_month_with_a_zero_was_observed_and_an_empty_one_was_not(load, months):
    load("issues", f"Item,{months},Total", "P,2,0,,2")
    assert issues() == [(date(2015, 1, 1), 2), (date(2015, 2, 1), 0)]


def test_issues_add_up_by_day_and_returns_keep_their_sign(load):
    rows = "P,2015-01-05,2", "P,2015-01-05,3", "P,2015-01-09,-1"
    for _ in range(2):
        load("issues", "part,date,qty", *rows)
        assert issues() == [(date(2015, 1, 5), 5), (date(2015, 1, 9), -1)]


def test_a_later_export_corrects_a_month_that_was_not_over(load):
    load("issues", "part,2015-01", "P,2")
    load("issues", "part,2015-01,2015-02", "P,5,1")
    assert issues() == [(date(2015, 1, 1), 5), (date(2015, 2, 1), 1)]


def test_an_imported_report_splits_its_stay_moves_no_stock_and_can_be_voided(plant, load):
    plant.position(days=100)
    header = "date,equipment,position,remedy,downtime,repair time (min),cause"
    load("failures", header, f"{plant.ago(40):%Y-%m-%d %H:%M},M1,main,Replaced,3:00,90,=1+1")
    event = Event.objects.get()
    assert (event.downtime, event.repair_minutes, event.cause) == (timedelta(hours=3), 90, "=1+1")
    assert lives("PUMP")[1] == (0, 60, True)
    assert not Movement.objects.exists()
    void_event(user=plant.manager, event=event, reason="a mistake")
    assert Installation.objects.get().removed_at is None


def test_a_report_of_a_failure_that_the_history_holds_is_not_counted_twice(plant, load):
    position = plant.history([30], age=10)
    load("failures", "date,equipment,part", f"{plant.ago(10):%Y-%m-%d %H:%M},M1,PUMP")
    assert [life[2] for life in lives("PUMP")] == [False, True]
    assert position.installations.last().closed_by == position.installations.first().opened_by


def test_a_duration_with_no_unit_is_refused(plant, load):
    with pytest.raises(CommandError, match="'3' has no unit"):
        load("failures", "date,equipment,part,downtime", "2015-01-01,M1,P,3")


@pytest.mark.parametrize(
    "lines",
    [
        ["Part,Year,Jan,Feb", "P,2015,2,", "P,2016,,0"],
        ["Part,Year,Month,Demand", "P,2015,1,2", "P,2016,February,0"],
    ],
)
def test_the_year_may_have_a_column_of_its_own(load, lines):
    load("issues", *lines)
    assert issues() == [(date(2015, 1, 1), 2), (date(2016, 2, 1), 0)]


def test_a_report_cannot_await_a_part_that_the_history_has_fitted(plant, load):
    plant.history([50], age=10)
    with pytest.raises(CommandError, match="has been fitted since"):
        load("failures", "date,equipment,part,remedy", f"{plant.ago(10)},M1,PUMP,awaiting_part")


def test_issues_that_move_a_sites_end_mark_its_other_parts_as_changed(load):
    load("issues", "part,2015-01", "P1,3")
    before = PartVersion.objects.get().number
    load("issues", "part,2016-01", "P2,3")
    assert PartVersion.objects.get(part__code="P1").number > before

from datetime import UTC, datetime

import pytest
from django.core.management import CommandError

from core.models import Site
from inventory.models import Movement, Part
from reliability.models import Equipment, Installation
from tests.imports.builders import lives

HEADER = "site,equipment,position,part,installed,removed,reason"


@pytest.fixture
def load(command, tmp_path):
    def run(*rows, extra="", options=("--create-missing",)):
        path = tmp_path / "history.csv"
        path.write_text("\n".join([HEADER + extra, *rows]))
        return command("import_sheet", "history", path, *options)

    return run


def test_the_silent_years_after_an_import_are_not_good_running(load, command):
    load("N,M1,p,P,2015-01-01,2015-01-11,failure", "N,M1,p,P,2015-01-11,,", "N,M2,p,P,2015-01-31,,")
    assert lives("P") == [(0, 0, False), (0, 10, True), (0, 20, False)]
    assert Site.objects.get().records_complete_until == datetime(2015, 1, 31, tzinfo=UTC)
    assert command("forecast", "--json")[0]["as_of"] == "2015-01-31"
    assert not Movement.objects.exists()


def test_every_fault_is_named_by_row_and_column_and_nothing_is_saved(load):
    with pytest.raises(CommandError) as refusal:
        load(
            "N,M1,p,P,2015-01-01,2015-03-01,failure",
            "N,M1,p,P,2015-02-01,,",
            "N,M2,p,P,N/A,,",
            "N,M3,p,P,2015-02-01,2015-01-01,failure",
            "N,M4,p,P,2015-02-01,2015-03-01,eaten",
            "N,,p,P,2015-02-01,,",
        )
    places = [(3, "installed"), (4, "installed"), (5, "removed"), (6, "reason"), (7, "equipment")]
    for row, column in places:
        assert f"row {row}, column {column}" in str(refusal.value)
    assert [model.objects.count() for model in (Site, Equipment, Part)] == [0, 0, 0]


def test_unknown_records_are_made_only_on_request(load):
    with pytest.raises(CommandError, match="--create-missing"):
        load("N,M1,p,P,2015-01-01,,", options=())


def test_a_dry_run_saves_nothing(load):
    load("N,M1,p,P,2015-01-01,,", options=("--create-missing", "--dry-run"))
    assert not Site.objects.exists()


def test_a_later_export_closes_stays_and_adds_only_what_is_new(load):
    load("N,M1,p,P,2015-01-01,,")
    for _ in range(2):
        load("N,M1,p,P,2015-01-01,2015-01-21,failure", "N,M1,p,P,2015-01-21,,")
        assert lives("P") == [(0, 0, False), (0, 20, True)]


def test_meter_values_make_a_part_count_hours(load):
    load(
        "N,M1,p,P,2015-01-01,2015-02-01,failure,1000,1350",
        extra=",meter_at_install,meter_at_removal",
    )
    assert Part.objects.get().life_unit == "hours"
    assert lives("P") == [(0, 350, True)]


def test_a_life_is_observed_only_from_its_entry_age(load):
    load(
        "N,M1,p,P,2015-01-01,2015-01-11,failure,100,",
        "N,M2,p,P,2015-01-01,2015-01-31,failure,,2015-01-21",
        extra=",age_at_install,observed_from",
    )
    assert lives("P") == [(20, 30, True), (100, 110, True)]
    assert Installation.objects.count() == 2


def test_many_equal_faults_do_not_hide_another(load):
    rows = [f"N,M{n},p,P,0/1/00,," for n in range(150)] + ["N,X,p,P,2015-01-01,2015-02-01,eaten"]
    with pytest.raises(
        CommandError, match=r"(?s)'0/1/00'.*and in 149 more.*row 152, column reason"
    ):
        load(*rows)


def test_a_row_that_contradicts_the_record_is_refused(load):
    load("N,M1,p,P,2015-01-01,2015-01-21,failure")
    with pytest.raises(CommandError, match="row 2, column removed: differs from the stay"):
        load("N,M1,p,P,2015-01-01,2015-01-25,failure")


def test_a_falling_meter_is_refused_by_row(load):
    with pytest.raises(CommandError, match=r"row 3, column meter_at_removal: .* falls from 900"):
        load(
            "N,M1,p,P,2015-01-01,2015-02-01,failure,500,900",
            "N,M1,p,P,2015-02-01,2015-03-01,failure,900,90",
            extra=",meter_at_install,meter_at_removal",
        )


def test_a_slip_of_case_makes_no_second_site_but_zeros_make_a_second_machine(load):
    load("North,123,p,P,2015-01-01,,", "north,00123,p,P,2015-01-01,,", "North,M,p,P,2015-01-01,,")
    assert [site.code for site in Site.objects.all()] == ["North"]
    assert Equipment.objects.count() == 3


def test_an_old_file_does_not_run_on_until_today_at_a_live_site(plant, load):
    plant.position("LIVE", days=10)
    load("A,OLD,p,P,2015-01-01,2015-01-11,failure", "A,OLD,p,P,2015-01-11,,")
    assert lives("P") == [(0, 0, False), (0, 10, True)]
    assert lives("PUMP")[0][1] == pytest.approx(10, abs=0.01)


def test_a_time_that_the_clocks_skipped_is_named(plant, load):
    plant.site("C", time_zone="America/Chicago")
    with pytest.raises(CommandError, match=r"row 2, column installed.*does not exist"):
        load("C,M1,p,P,2024-03-10 02:30,,")


def test_a_history_needs_no_site_position_or_reason_column(command, tmp_path):
    path = tmp_path / "stays.csv"
    path.write_text("Asset,Part,Fitted,Removed\nM1,P,2015-01-01,2015-01-11\nM1,P,2015-01-11,")
    command("import_sheet", "history", path, "--create-missing", "--default", "reason=failure")
    assert lives("P") == [(0, 0, False), (0, 10, True)]


def test_a_row_cannot_fill_a_position_that_awaits_a_part(plant, load):
    plant.report(plant.position(), 10, "awaiting_part")
    with pytest.raises(CommandError, match="record its fitting on the report"):
        load(f"A,M1,main,PUMP,{plant.ago(5).date()},,")

import csv

import pytest
from django.core.management import CommandError

from core.models import Site
from reliability.models import Installation, Position
from tests.imports.builders import lives, records

HEADER = "Date,Asset,Material,Type"
LOG = ["2015-01-21,M1,P,planned", "2015-01-01,M1,P,breakdown", "2015-01-11,M1,P,breakdown"]


def test_a_log_in_any_order_gives_the_lives_between_its_rows(load):
    load("replacements", HEADER, *LOG, "2015-01-26,M2,Q,breakdown")
    assert sorted(lives("P")) == [(0, 5, False), (0, 10, False), (0, 10, True)]
    assert Site.objects.get().code == "Main"


def test_duplicates_and_rows_without_a_part_are_reported_and_left_out(load, tmp_path):
    extra, left_out = (
        ["2015-01-21,M1,P,breakdown", "2015-01-15,M1,,breakdown"],
        tmp_path / "out.csv",
    )
    report = load("log", HEADER, *LOG, *extra, options=["--bad-rows", left_out])
    assert (report["duplicates"], report["without_part"]) == (1, 1)
    assert [life for life in lives("P") if life[2]] == [(0, 10, True)] * 2
    rows = list(csv.reader(left_out.read_text(encoding="utf-8-sig").splitlines()))
    assert [row[:3] for row in rows[1:]] == [
        ["2", "date: is a duplicate of row 5", "2015-01-21"],
        ["6", "Material: names no part", "2015-01-15"],
    ]


def test_the_same_log_twice_changes_nothing(load):
    load("replacements", HEADER, *LOG)
    before = records()
    assert load("replacements", HEADER, *LOG)["unchanged"] == 3
    assert records() == before


@pytest.mark.parametrize("first", [slice(0, 1), slice(1, 3), slice(0, 2)])
def test_an_overlapping_export_gives_what_the_whole_log_gives(load, first):
    load("replacements", HEADER, *LOG[first])
    load("replacements", HEADER, *LOG)
    assert sorted(lives("P")) == [(0, 0, False), (0, 10, False), (0, 10, True)]


def test_rows_that_do_not_count_still_show_how_long_a_machine_was_watched(load):
    rows = ["2015-01-01,M1,P,Replace", "2015-01-09,M1,,Wash", "2015-01-01,M2,P,Replace"]
    options = ["--only", "Action=*replace*", "--complete-until", "machine"]
    load("log", "date,machine,part,Action", *rows, "2015-01-31,M2,P,Inspect", options=options)
    assert lives("P") == [(0, 8, False), (0, 30, False)]


def test_a_date_can_be_given_for_the_records_end(load):
    load("log", HEADER, LOG[1], options=["--complete-until", "2015-03-02"])
    assert lives("P") == [(0, 60, False)]


def test_a_saved_mapping_reads_next_months_file(load):
    header = "Wann;Was;Wo;Art"
    options = ["--column", "date=Wann", "--column", "part=Was", "--column", "equipment=Wo"]
    options += ["--column", "reason=Art", "--value", "reason:Z1=failure", "--date-order", "dmy"]
    options += ["--value", "reason:Z9=ignore", "--site", "Werk", "--save-mapping", "sap"]
    load("log", header, "01.02.2015;P;M1;Z1", options=options)
    later = ["02.03.2015;P;M1;Z9", "03.03.2015;P;M1;Z1"]
    load("log", header, *later, options=["--mapping", "sap"], create=False)
    assert lives("P") == [(0, 0, False), (0, 30, True)]
    assert Site.objects.get().code == "Werk"


def test_bad_rows_stop_the_import_unless_they_are_left_out(load):
    lines = HEADER, *LOG, "2015-01-05,M9,Q,PM01"
    with pytest.raises(CommandError, match=r"(?s)row 5, column Type: 'PM01'.*--value reason:"):
        load("log", *lines)
    report = load("log", *lines, options=["--skip-bad-rows"])
    assert (report["bad"], report["created"]["equipment"], report["created"]["part"]) == (1, 1, 1)


def test_a_date_that_could_be_read_both_ways_cannot_be_skipped_as_bad(load):
    with pytest.raises(CommandError, match="--date-order dmy or --date-order mdy"):
        load("log", HEADER, "03/04/2015,M1,P,pm", *LOG, options=["--skip-bad-rows"])


def test_parts_that_take_turns_in_a_position_are_asked_about(load):
    lines = [
        "date,machine,part,position",
        *(f"2015-01-0{n},M1,{p},left" for n, p in enumerate("PQP", 1)),
    ]
    with pytest.raises(CommandError, match="--positions shared or --positions per-part"):
        load("log", *lines)
    load("log", *lines, options=["--positions", "per-part"])
    assert lives("P") == [(0, 0, False), (0, 2, True)]


def test_a_log_does_not_repeat_what_a_technician_reported_that_day(plant, load):
    at = plant.ago(5).replace(hour=14, minute=30)
    plant.report(plant.position(), occurred_at=at)
    assert load("log", HEADER, f"{at.date()},M1,PUMP,breakdown")["unchanged"] == 1
    assert (Installation.objects.count(), Position.objects.count()) == (2, 1)


def test_a_time_in_a_column_of_its_own_is_added_to_the_date(load):
    load("log", "Date,Time,Asset,Part", "2015-01-01,6:00,M1,P", "2015-01-02,6:00 PM,M1,P")
    assert lives("P") == [(0, 0, False), (0, 1.5, True)]


def test_a_vague_title_gives_way_to_a_clear_one(load):
    load("log", "Item,Updated,Job Date,Unit,Asset No,Part Name", "1,x,2015-01-01,EA,M1,Seal")
    stay = Installation.objects.get()
    assert (stay.position.equipment.code, stay.part.code) == ("M1", "Seal")


def test_an_empty_site_among_named_ones_is_not_given_the_default(load):
    with pytest.raises(CommandError, match="row 3, column site: is empty"):
        load("log", "site,date,equipment,part", "N,2015-01-01,M1,P", ",2015-01-01,M2,P")


def test_a_column_of_reasons_is_known_by_its_values(load):
    load("log", "Date,Asset,Material,Category", *LOG)
    assert sorted(lives("P")) == [(0, 0, False), (0, 10, False), (0, 10, True)]


def test_an_odometer_counts_kilometres(load):
    load("log", "Vehicle,Date,Part,Odometer", "T,2015-01-05,P,120000", "T,2015-06-05,P,151000")
    assert Installation.objects.first().part.life_unit == "km"
    assert lives("P")[1] == (0, 31000, True)

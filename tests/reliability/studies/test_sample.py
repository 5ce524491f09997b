"""Which records a study takes, and the ages and costs that it reads from them."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from inventory.models import Supplier
from reliability.services import events

from .builders import LIVES, observed, start, summary


def day(month, number):
    return datetime(2024, month, number, tzinfo=UTC)


def test_lives_end_at_removal_and_a_repair_in_place_does_not_end_one(plant):
    position = plant.position(days=100)
    plant.report(position, 80, "repaired")
    plant.report(position, 60)
    plant.report(position, 35, kind="preventive")
    assert observed(start(plant)) == [(0, 25, "preventive"), (0, 35, "running"), (0, 40, "failure")]


def test_a_repairable_part_is_studied_by_its_times_between_breakdowns(plant):
    motor = plant.part("MOTOR", repairable=True)
    position = plant.position(days=100, part=motor)
    plant.report(position, 90, "repaired")
    plant.report(position, 70, "adjusted")
    plant.report(position, 40)
    void = plant.report(position, 5, "repaired")
    events.void_event(user=plant.manager, event=void, reason="Wrong machine")
    study = start(plant, part=motor)
    assert observed(study) == [
        (0, 10, "repaired"),
        (0, 20, "repaired"),
        (0, 30, "failure"),
        (0, 40, "running"),
    ]
    assert "too few breakdowns to test for a trend" in summary(study)


def test_a_part_stops_ageing_when_its_machine_leaves_service(plant):
    plant.machine("M1", leaves_service_on=date(2024, 1, 31))
    plant.stay(plant.position(days=None), installed_at=day(1, 1))
    assert observed(start(plant)) == [(0, 30, "running")]


def test_ages_follow_the_meter(plant):
    motor = plant.part("MOTOR", life_unit="hours")
    position = plant.position(days=20, part=motor)
    plant.read_meter(position.equipment, 1000, 20)
    plant.report(position, 10, meter_value=1130)
    assert (0, 130, "failure") in observed(start(plant, part=motor))


def test_a_period_keeps_true_ages_and_hides_what_came_later(plant):
    position = plant.position(days=None)
    plant.stay(position, installed_at=day(1, 1))
    for moment in (day(1, 6), day(2, 10), day(3, 20)):
        plant.report(position, occurred_at=moment)
    february = start(plant, first_day=date(2024, 2, 1), last_day=date(2024, 2, 29))
    assert observed(february) == [(0, 20, "running"), (26, 35, "failure")]


def test_an_interval_that_began_before_the_period_enters_late(plant):
    position = plant.position(days=None)
    plant.stay(position, installed_at=day(1, 1))
    for moment in (day(1, 22), day(2, 10)):
        plant.report(position, remedy="repaired", occurred_at=moment)
    study = start(plant, basis="breakdowns", first_day=date(2024, 2, 1), last_day=date(2024, 2, 29))
    assert observed(study) == [(10, 19, "repaired"), (0, 20, "running")]


def test_a_failure_at_midnight_belongs_to_the_new_day_on_the_sites_clocks(plant):
    position = plant.position(site=plant.site("C", time_zone="America/Chicago"), days=None)
    plant.stay(position, installed_at=day(1, 1))
    plant.report(position, occurred_at=datetime(2024, 2, 1, 6, tzinfo=UTC))
    january = start(plant, last_day=date(2024, 1, 31)).evaluation.results
    february = start(plant, first_day=date(2024, 2, 1)).evaluation.results
    assert (january["failures"], february["weibull"]["failures"]) == (0, 1)


def test_silence_after_the_records_end_is_not_running_time(plant):
    site = plant.site("OLD", records_complete_until=plant.ago(70))
    plant.position(site=site, days=100)
    assert observed(start(plant)) == [(0, 30, "running")]


def test_a_life_of_unknown_start_is_listed_but_not_fitted(plant):
    position = plant.position(days=None)
    plant.stay(position, observed_from=plant.ago(50))
    plant.report(position, 30)
    study = start(plant)
    assert len(observed(study)) == 2
    assert study.evaluation.results["weibull"]["failures"] == 0
    assert "leave out 1 observation with an unknown start, including 1 failure" in summary(study)


def test_sites_and_supplier_delimit_the_sample(plant):
    maker = Supplier.objects.create(code="MAKER")
    plant.report(plant.position("M1", days=50), 11, supplier=maker)
    plant.position("M2", site=plant.b, days=7)
    assert observed(start(plant, sites=[plant.b])) == [(0, 7, "running")]
    assert observed(start(plant, supplier=maker)) == [(0, 11, "running")]


def test_a_supplier_is_charged_with_the_price_of_its_own_parts(plant):
    cheap, dear = (Supplier.objects.create(code=code) for code in ("CHEAP", "DEAR"))
    position = plant.position(days=100)
    plant.report(position, 90, supplier=cheap, material_cost=Decimal(100))
    plant.report(position, 80, supplier=dear, material_cost=Decimal(900), labour_cost=Decimal(20))
    plant.report(position, 50, "repaired", material_cost=Decimal(30), labour_cost=Decimal(40))
    plant.report(position, 30)
    results = start(plant).evaluation.results
    rates = {group["name"]: group["cost_rate"] for group in results["comparisons"][1]["groups"]}
    # The last report names no labour, so the mean of 20 and 40 stands in.
    assert rates == pytest.approx({"CHEAP": (100 + 20) / 10, "DEAR": (900 + 70 + 30) / 50})
    assert results["cost_rate"] is None  # The first part has no price.


def test_the_fit_command_repeats_the_fit_from_the_data_file(plant, command, tmp_path):
    plant.history(LIVES)
    unknown = plant.position("M2", days=None)
    plant.stay(unknown, observed_from=plant.ago(300))
    evaluation = start(plant).evaluation
    (tmp_path / "data.csv").write_bytes(evaluation.data)
    again = command("fit", tmp_path / "data.csv", "--json")
    assert again["beta"] == pytest.approx(evaluation.results["weibull"]["beta"])

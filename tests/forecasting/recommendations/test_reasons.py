"""What a part's page says of its reorder point and maximum."""

import re
from decimal import Decimal

import pytest

from forecasting.models import Recommendation, current
from inventory.models import PlannedWork, PresentLevel
from inventory.services import catalogue, overrides
from tests.forecasting.recommendations.reading import text_of
from tests.forecasting.test_store import LIVES

TERM = r"(?:Lead-time demand|Planned work|Safety stock|Left uncovered) ([+−]?) ?([\d.]+)"


def page_of(plant, part):
    row = current(Recommendation).get(result__part=part)
    return row, text_of(plant.pages().get(part.get_absolute_url()))


def test_each_way_of_settling_is_named_and_the_terms_add_up(plant):
    plant.aim(fill_rate=0.8)
    store, slow = plant.a.supply.warehouse, [900]
    cases = {
        "The store's goal settles it": (LIVES, {"unit_cost": Decimal("0.0125")}),
        "Its downtime cost of 5,000 a day": (slow, {"unit_cost": 900, "downtime_cost": 5000}),
        "A floor settles it": (slow, {"unit_cost": 90_000, "criticality": 4}),
        "Its own service level settles it": (slow, {"unit_cost": 90_000, "service_level": 0.6}),
        "It has no price": (slow, {}),
        "Without the override: not stocked": (slow, {"unit_cost": 90_000, "downtime_cost": 1}),
        "your own min/max is kept": (None, {"unit_cost": 5}),
    }
    parts = [plant.part(f"P{n}", **fields) for n, (_, fields) in enumerate(cases.values())]
    for part, (lives, _) in zip(parts[:-1], cases.values(), strict=False):
        plant.history(lives, part.code, part=part)
    job = {"name": "Shutdown", "due_on": plant.ago(-10).date(), "quantity": 30}
    PlannedWork.objects.create(part=parts[0], site=plant.a, **job)
    by_hand = {"level": 6, "reorder_point": 2, "reason": "Contract"}
    overrides.set_level(user=plant.manager, part=parts[5], warehouse=store, **by_hand)
    PresentLevel.objects.create(part=parts[6], warehouse=store, min=1, max=3)
    plant.forecast()
    for part, words in zip(parts, cases, strict=True):
        row, page = page_of(plant, part)
        assert words in page
        terms = re.findall(TERM, page[page.index("How many to hold") :])
        total = sum(-float(n) if sign == "−" else float(n) for sign, n in terms)
        low, high = row.reorder_point, row.stock_level
        assert total == pytest.approx(low), words
        assert f"Reorder point = {low} Order size + {high - low} Maximum = {high}" in page
        assert "Service against stock" not in page
        assert "target of" not in page
    assert "This one costs 0.0125" in page_of(plant, parts[0])[1]
    assert "Planned work + 30" in page_of(plant, parts[0])[1]
    row, page = page_of(plant, parts[1])
    assert f"holding the stock costs {0.2 * 900 * row.mean_stock:.0f}" in page


def test_a_part_that_is_not_stocked_gives_its_break_even_and_a_change_its_cause(plant):
    plant.aim("least_cost")
    motor = plant.part("MOTOR", unit_cost=90_000, downtime_cost=10)
    plant.history([900], part=motor)
    plant.forecast()
    row, page = page_of(plant, motor)
    assert "Not stocked With none held, every request waits." in page
    assert f"pays if a day's wait costs more than {row.stocking_pays_from:,.0f}." in page
    assert "last changed" not in page

    motor.downtime_cost = 20_000
    catalogue.save_part(user=plant.admin, part=motor)
    plant.forecast()
    assert (
        "from not stocked, because the downtime cost went from 10 to 20,000 a day."
        in page_of(plant, motor)[1]
    )


def test_a_learnt_lead_time_is_given_with_its_scatter_and_the_rule_keeps_the_stated_one(plant):
    plant.history(LIVES)
    plant.forecast()
    Recommendation.objects.update(lead_time_days=44.2, lead_time_deviation=6.1, lead_time_orders=7)
    page = page_of(plant, plant.pump)[1]
    assert "44 days, give or take 6, as learnt from 7 received orders" in page
    assert "The service level still goes by the 30 days" in page
    assert "falls short of the target of 95%" in page

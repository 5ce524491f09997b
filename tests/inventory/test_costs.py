from decimal import Decimal

import pytest

URL = "/api/v1/parts/PUMP/"


def test_the_api_takes_costs_a_price_for_many_and_a_class(plant):
    body = {"unit_cost": "1.25", "price_per": 100, "criticality": "A", "order_cost": 0}
    part = plant.api().patch(URL, body | {"minimum_order": 50, "downtime_cost": 900}).json()
    names = "unit_cost", "criticality", "order_cost", "minimum_order", "downtime_cost"
    assert [float(part[name]) for name in names] == [0.0125, 4, 0, 50, 900]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"price_per": 100}, "price_per"),
        ({"unit_cost": "0.0001", "price_per": 1000}, "unit_cost"),
        ({"criticality": "vital"}, "criticality"),
        ({"order_cost": -1}, "order_cost"),
    ],
)
def test_the_api_names_a_bad_cost(plant, body, field):
    answer = plant.api().patch(URL, body)
    assert (answer.status_code, list(answer.json())) == (400, [field])


def test_the_form_takes_a_price_for_many_and_a_class(plant):
    pages, url = plant.pages(), f"/parts/{plant.pump.pk}/edit/"
    body = {f.name: f.value() for f in pages.get(url).context["form"] if f.value() is not None}
    body |= {"unit_cost": "1.25", "price_per": 100, "criticality": "medium", "order_cost": 0}
    assert pages.post(url, body).status_code == 302
    plant.pump.refresh_from_db()
    saved = plant.pump.unit_cost, plant.pump.criticality, plant.pump.order_cost
    assert saved == (Decimal("0.0125"), 2, 0)
    assert "0.0125" in pages.get("/parts/").text


def test_a_machines_downtime_cost_is_set_by_api_and_shown_in_its_form(plant):
    machine = plant.machine("M1")
    plant.api().patch("/api/v1/equipment/M1/", {"downtime_cost": 5000})
    form = plant.pages().get(f"/equipment/{machine.pk}/edit/").context["form"]
    assert form["downtime_cost"].value() == 5000

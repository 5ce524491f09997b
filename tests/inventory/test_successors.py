import pytest
from django.urls import reverse

from inventory.models import Part, PartVersion


def versions():
    return dict(PartVersion.objects.values_list("part__code", "number"))


def marked_since(before):
    return {code for code, number in versions().items() if number != before.get(code)}


def test_a_write_to_a_replaced_part_marks_its_latest_successor(plant):
    old = plant.part("OLD", replaced_by=plant.part("MID", replaced_by=plant.part("NEW")))
    before = versions()
    plant.move("receipt", 1, part=old)
    assert marked_since(before) == {"OLD", "MID", "NEW"}


def test_changing_the_successor_marks_the_former_and_the_new_one(plant):
    plant.part("OLD", replaced_by=plant.part("B"))
    plant.part("C")
    before = versions()
    body = {"replaced_by": "C", "units_installed": 40, "active": False}
    answer = plant.api().patch("/api/v1/parts/OLD/", body).json()
    assert {name: answer[name] for name in body} == body
    assert marked_since(before) == {"OLD", "B", "C"}


@pytest.mark.parametrize(
    ("successor", "chain"), [("PUMP", "PUMP → PUMP"), ("A", "PUMP → A → PUMP")]
)
def test_a_circle_of_replacements_is_refused(plant, successor, chain):
    plant.part("A", replaced_by=plant.pump)
    answer = plant.api().patch("/api/v1/parts/PUMP/", {"replaced_by": successor})
    assert answer.json() == {"replaced_by": [f"A part cannot replace itself: {chain}."]}
    assert Part.objects.get(code="PUMP").replaced_by is None


def test_the_list_shows_the_state_and_a_link_fills_in_the_successor(plant):
    old, pages = plant.part("OLD", replaced_by=plant.pump), plant.pages()
    idle = plant.part("IDLE", active=False)
    listed = pages.get(reverse("part-list")).text
    assert '"badge">Replaced by PUMP<' in listed
    assert listed.count('"badge">Inactive<') == 1
    page = pages.get(reverse("part-edit", args=[idle.pk]), {"replaced_by": old.pk})
    assert f'<option value="{old.pk}" selected>OLD<' in page.text


def test_a_replaced_and_inactive_part_can_still_be_ordered_by_hand(plant):
    plant.part("OLD", replaced_by=plant.pump, active=False)
    order = {"part": "OLD", "warehouse": "A", "quantity": 2}
    assert plant.api().post("/api/v1/orders/", order).status_code == 201


def test_a_form_encoded_part_is_active_unless_it_says_otherwise(plant):
    for body, is_active in (({"code": "A"}, True), ({"code": "B", "active": "false"}, False)):
        answer = plant.api().post("/api/v1/parts/", body, format="multipart")
        assert answer.json()["active"] is is_active

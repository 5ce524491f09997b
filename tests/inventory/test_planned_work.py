from datetime import timedelta

import pytest
from django.urls import reverse

from core.models import Role
from inventory.models import PlannedWork
from tests.inventory.test_successors import marked_since, versions

WORK = "/api/v1/planned-work/"


def job(plant, days=30, **fields):
    day = plant.now.date() + timedelta(days=days)
    return {"site": "A", "name": "Stop", "due_on": day, "part": "PUMP", "quantity": 30, **fields}


def test_each_write_marks_the_parts_that_it_concerns(plant):
    api, _ = plant.api(), plant.part("SEAL")
    before = versions()
    url = f"{WORK}{api.post(WORK, job(plant)).json()['id']}/"
    assert marked_since(before) == {"PUMP"}
    before = versions()
    assert api.patch(url, {"part": "SEAL"}).json()["quantity"] == 30
    assert marked_since(before) == {"PUMP", "SEAL"}
    before = versions()
    assert api.delete(url).status_code == 204
    assert (marked_since(before), PlannedWork.objects.count()) == ({"SEAL"}, 0)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({}, "already has a line"),
        ({"name": "Other", "quantity": 0}, "quantity"),
        ({"name": "Other", "one_off": True}, "cannot lie in the future"),
        ({"due_on": "0227-05-01"}, "The year 227"),
        ({"site": "B"}, "No record has the code"),
    ],
)
def test_bad_work_is_refused_with_its_cause(plant, fields, cause):
    api = plant.api(plant.user(Role.MANAGER, plant.a))
    assert api.post(WORK, job(plant)).status_code == 201
    answer = api.post(WORK, job(plant, **fields))
    assert (answer.status_code, cause in answer.text) == (400, True)


def test_the_list_puts_the_next_work_first(plant):
    for days in (-50, 60, -5, 10):
        plant.api().post(WORK, job(plant, days, name=f"in {days}"))

    def names(**query):
        table = plant.pages().get(reverse("planned-work-list"), query).context["table"]
        return [work.name for work in table.data]

    assert names(part="PUMP") == ["in 10", "in 60", "in -5", "in -50"]
    assert names(coming="false") == ["in -5", "in -50"]


def test_the_list_warns_of_work_that_uses_an_inactive_part(plant):
    plant.part("GONE", active=False)
    plant.part("OLD", active=False, replaced_by=plant.pump)
    for part in ("GONE", "OLD", "PUMP"):
        plant.api().post(WORK, job(plant, part=part))
    table = plant.pages().get(reverse("planned-work-list")).context["table"]
    assert ["not forecast" in row.get_cell("state") for row in table.rows] == [True, False, False]


def test_another_part_is_added_to_the_same_work(plant):
    body = job(plant, site=plant.b.pk, part=plant.pump.pk, another="")
    form = plant.pages().post(reverse("planned-work-add"), body, follow=True).context["form"]
    kept = [form[name].value() for name in ("name", "site", "due_on", "part")]
    assert kept == ["Stop", str(plant.b.pk), str(body["due_on"]), None]
    assert PlannedWork.objects.get().site == plant.b


def test_a_one_off_sent_twice_is_one_mark_and_can_be_taken_back(plant):
    pages, url = plant.pages(), reverse("one-off-add")
    use = {"part": plant.pump.pk, "site": plant.a.pk, "due_on": "2020-03-05", "quantity": 400}
    shown = {field.name: field.value() for field in pages.get(url, use).context["form"]}
    assert shown["name"] == "One-off"
    for body in (shown, shown, shown | {"name": "Flood"}):
        assert pages.post(url, body).url == plant.pump.get_absolute_url()
    mark = PlannedWork.objects.get()
    assert (mark.one_off, mark.name, mark.quantity) == (True, "Flood", 400)
    pages.post(reverse("planned-work-delete", args=[mark.pk]))
    assert not PlannedWork.objects.exists()

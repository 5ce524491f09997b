from urllib.parse import quote

from django.utils import timezone

from core.audit import changes_of
from core.models import Change
from reliability.services import equipment, meters


def test_an_edit_shows_who_changed_what(plant):
    plant.api(plant.manager).patch("/api/v1/parts/PUMP/", {"name": "<b>Pump</b>", "pack_size": 4})
    change = changes_of(plant.pump).last()
    assert change.user == plant.manager
    assert change.details == ["name: empty → <b>Pump</b>", "pack size: 1 → 4"]
    page = plant.pages().get("/changes/", {"kind": "part", "record": plant.pump.pk}).text
    assert "name: empty → &lt;b&gt;Pump" in page


def test_a_deletion_keeps_what_the_record_held(plant):
    reading = plant.read_meter(plant.machine("M1"), 120, 3)
    meters.delete_reading(user=plant.manager, reading=reading)
    change = Change.objects.first()
    assert (change.action, change.user, change.site) == ("deleted", plant.manager, plant.a)
    assert "meter reading: 120.0" in change.details


def test_a_move_does_not_name_the_old_site_to_the_new_one(plant):
    machine = plant.machine("M1")
    equipment.move_equipment(user=plant.admin, equipment=machine, site=plant.b, at=plant.now)
    assert changes_of(machine).last().details == ["site: A → B"]
    assert not changes_of(machine).visible_to(plant.user("manager", plant.b))


def test_a_password_is_never_written_down(plant):
    form = {"username": "reader", "role": "reader", "all_sites": "on", "is_active": "on"}
    url = f"/users/{plant.reader.pk}/edit/"
    plant.pages(plant.admin).post(url, {**form, "new_password": "long and odd"})
    assert changes_of(plant.reader).get().details == ["a new password"]


def test_other_systems_can_pull_only_what_changed(plant):
    plant.position("M1")
    position = plant.position("M2")
    since = timezone.now().isoformat()
    plant.report(position, 1)
    api = plant.api()
    for written in (quote(since), since):
        rows = api.get(f"/api/v1/installations/?changed_since={written}").json()["results"]
        assert [(row["equipment"], row["reason"]) for row in rows] == [
            ("M2", "failure"),
            ("M2", ""),
        ]
    assert api.get("/api/v1/parts/?changed_since=soon").status_code == 400

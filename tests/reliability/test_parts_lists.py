from datetime import timedelta

import pytest
from django.urls import reverse

from core.models import Role
from reliability.models import Installation, PartsListLine, Position
from reliability.services import equipment, parts_lists
from tests.inventory.test_successors import marked_since, versions

LINES = "/api/v1/parts-lists/"


def listed(plant, part=None, model="D9", **fields):
    line = PartsListLine(model=model, part=part or plant.pump, **fields)
    return parts_lists.save_line(user=plant.manager, line=line)


def layout():
    """Each fitted part's machine, position, code and quantity."""
    stays = Installation.objects.filter(removed_at=None)
    fields = "position__equipment__code", "position__code", "part__code", "position__quantity"
    return sorted(stays.values_list(*fields))


def test_a_line_gives_a_position_to_present_and_later_machines_of_its_model(plant):
    plant.machine("M1", model="Cat  d9")
    plant.machine("OTHER", model="Cat D10")
    gone = plant.machine("GONE", model="Cat D9")
    equipment.retire_equipment(user=plant.admin, equipment=gone, at=plant.ago(1))
    listed(plant, model="Cat D9", position="left", quantity=2)
    listed(plant, plant.part("TOOTH"), model="CAT D9", quantity=6)
    plant.machine("M2", plant.b, model="cat d9")
    each = [("TOOTH", "TOOTH", 1), ("left", "PUMP", 2)]
    assert layout() == [(machine, *place) for machine in ("M1", "M2") for place in each]
    assert not Installation.objects.exclude(installed_at=None).exists()
    assert set(PartsListLine.objects.values_list("model", flat=True)) == {"Cat D9"}
    equipment.undo_retirement(user=plant.admin, equipment=gone)
    assert gone.positions.count() == 2


def test_no_position_is_made_where_the_machine_has_one(plant):
    plant.machine("M1", model="D9")
    newer = plant.part("NEWER")
    plant.position(code="Left")
    plant.position(code="seat", part=plant.part("OLDER", replaced_by=newer))
    before = layout()
    listed(plant, plant.part("SEAL"), position="left")
    listed(plant)
    listed(plant, newer)
    assert layout() == before


@pytest.mark.parametrize("positions", [("", "left"), ("left", "")])
def test_the_order_of_lines_does_not_matter(plant, positions):
    plant.machine("M1", model="D9")
    for position in positions:
        listed(plant, position=position)
    assert layout() == [("M1", "left", "PUMP", 1)]


def test_deleting_a_line_removes_only_its_unused_positions(plant):
    for code in ("IDLE", "REPORTED", "DATED", "EDITED", "WATCHED", "BY-HAND"):
        plant.machine(code, model="D9")
    plant.stay(plant.position("BY-HAND", "left", days=None))
    line, api = listed(plant, position="left"), plant.api()
    at = {position.equipment.code: position for position in Position.objects.all()}
    plant.report(at["REPORTED"], -0.002, "adjusted")
    stay = at["DATED"].installations.get()
    api.patch(f"/api/v1/installations/{stay.pk}/", {"installed_at": plant.ago(50)})
    api.patch(f"/api/v1/positions/{at['EDITED'].pk}/", {"quantity": 2})
    at["WATCHED"].installations.update(observed_from=plant.ago(400))
    before = versions()
    assert api.delete(f"{LINES}{line.pk}/").status_code == 204
    assert {row[0] for row in layout()} == at.keys() - {"IDLE"}
    assert marked_since(before) == {"PUMP"}


def test_a_corrected_line_or_model_replaces_the_unused_positions(plant):
    plant.machine("M1", model="D9")
    line, api = listed(plant, position="lfet"), plant.api()
    listed(plant, plant.part("TOOTH"), model="D10")
    plant.part("SEAL")
    before = versions()
    api.patch(f"{LINES}{line.pk}/", {"position": "left", "part": "SEAL", "quantity": 3})
    assert (layout(), marked_since(before)) == ([("M1", "left", "SEAL", 3)], {"PUMP", "SEAL"})
    before = versions()
    api.patch("/api/v1/equipment/M1/", {"model": "D10"})
    assert (layout(), marked_since(before)) == ([("M1", "TOOTH", "TOOTH", 1)], {"SEAL", "TOOTH"})


def test_a_list_entered_today_does_not_bar_a_retirement_last_week(plant):
    plant.machine("M1", model="D9")
    listed(plant)
    answer = plant.api().post("/api/v1/equipment/M1/retire/", {"at": plant.ago(7)})
    assert (answer.status_code, layout()) == (200, [])


def test_a_line_is_refused_twice_and_to_a_manager_of_one_site(plant):
    listed(plant, position="Left")
    body = {"model": "d9", "part": "PUMP", "position": "left"}
    assert "already lists" in plant.api().post(LINES, body).text
    local = plant.api(plant.user(Role.MANAGER, plant.a))
    assert local.post(LINES, body | {"position": "right"}).status_code == 403
    assert len(local.get(LINES, {"model": "d9", "part": "PUMP"}).json()["results"]) == 1


def test_the_pages_add_lines_count_machines_and_mark_a_model_that_none_has(plant):
    machine, pages = plant.machine("M1", model="d9"), plant.pages()
    plant.machine("M2", model="D9")
    add = reverse("parts-list-add")
    body = {"model": "D9", "part": plant.pump.pk, "quantity": 1, "another": ""}
    assert pages.post(add, body).url == f"{add}?model=D9"
    listed(plant, model="D99")
    page = pages.get(reverse("parts-list-list")).text
    assert "D9 (2 machines)" in page
    assert page.count("No machine has this model") == 1
    own = f"{reverse('parts-list-list')}?model=d9"
    assert own in pages.get(machine.get_absolute_url()).text
    assert pages.get(f"{own}&export=csv").getvalue().splitlines()[1:] == [b"D9,2,PUMP,1,"]


@pytest.mark.parametrize("way", ["page", "api", "sheet"])
def test_a_future_machine_and_a_planned_retirement_mark_their_models_parts(
    plant, command, tmp_path, way
):
    def save(code, **fields):
        machine = plant.a.equipment.filter(code=code).first()
        fields = {"code": code, "model": "D9", **fields}
        if way == "page":
            url = reverse("equipment-edit", args=[machine.pk]) if machine else "/equipment/add/"
            plant.pages().post(url, fields | {"site": plant.a.pk})
        elif way == "api":
            send = plant.api().patch if machine else plant.api().post
            send(f"/api/v1/equipment/{f'{code}/' if machine else ''}", fields | {"site": "A"})
        else:
            path = tmp_path / "machines.csv"
            path.write_text(f"site,{','.join(fields)}\nA,{','.join(map(str, fields.values()))}")
            command("import_sheet", "equipment", path)
        return plant.a.equipment.get(code=code)

    plant.machine("M1", model="D9")
    plant.position("M1")
    listed(plant, plant.part("TOOTH"))
    plant.part("UNRELATED")
    day = plant.now.date() + timedelta(days=90)
    for field in ("in_service_on", "leaves_service_on"):
        before = versions()
        assert getattr(save("M2", **{field: day}), field) == day
        assert marked_since(before) == {"PUMP", "TOOTH"}
    assert ("M2", "TOOTH", "TOOTH", 1) in layout()

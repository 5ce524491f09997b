from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from core.models import Role
from reliability.models import Installation, PartsListLine, Position
from reliability.services import equipment, events, parts_lists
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


def test_a_technician_can_report_yesterdays_failure_in_a_position_given_today(plant):
    plant.machine("M1", model="D9")
    listed(plant)
    plant.report(Position.objects.get(), 1)
    assert Installation.objects.get(removed_at=None).installed_at == plant.ago(1)


def test_withdrawn_reports_leave_no_running_time_before_the_list(plant):
    plant.machine("M1", model="D9", in_service_on=plant.ago(5000).date())
    listed(plant)
    position, api = Position.objects.get(), plant.api()

    def starts():
        return [(plant.now - stay.observed_from).days for stay in position.installations.all()]

    with pytest.raises(ValidationError, match="Nothing was fitted"):
        plant.report(position, 5002)
    later, mistyped = plant.report(position, 2), plant.report(position, 3650)
    assert starts() == [2, 3650, 3650]
    api.patch(f"/api/v1/failures/{mistyped.pk}/", {"occurred_at": plant.ago(5)})
    assert starts() == [2, 5, 5]
    events.void_event(user=plant.manager, event=mistyped, reason="Twice")
    assert starts() == [2, 2]
    events.void_event(user=plant.manager, event=later, reason="Wrong machine")
    assert position.installations.get().observed_from >= plant.now


def test_a_position_under_another_name_is_not_given_again(plant):
    machine = plant.machine("M1", model="D9")
    lines = [listed(plant, position=position) for position in ("lfet", "right", "top")]
    at, api = {position.code: position for position in Position.objects.all()}, plant.api()
    plant.report(at["lfet"])
    api.patch(f"{LINES}{lines[0].pk}/", {"position": "side"})
    api.patch(f"/api/v1/positions/{at['top'].pk}/", {"code": "upper"})
    equipment.save_equipment(user=plant.admin, equipment=machine)
    assert [row[1] for row in layout()] == ["lfet", "right", "upper"]


@pytest.mark.parametrize(("position", "given"), [("left", "left"), ("", "PUMP")])
def test_a_position_added_by_hand_beside_the_lists_is_one_more(plant, position, given):
    machine = plant.machine("M1", model="D9")
    listed(plant, position=position)
    plant.position(code="standby")
    equipment.save_equipment(user=plant.admin, equipment=machine)
    assert [row[1] for row in layout()] == [given, "standby"]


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
    body = {"model": "D9", "part": plant.pump.pk, "quantity": 6, "another": ""}
    assert pages.post(add, body).url == f"{add}?model=D9"
    listed(plant, model="D99")
    page = pages.get(reverse("parts-list-list")).text
    assert "D9 (2 machines)" in page
    assert page.count("No machine has this model") == 1
    own = f"{reverse('parts-list-list')}?model=d9"
    page = pages.get(machine.get_absolute_url()).text
    assert (own in page, "6 on the machine" in page) == (True, True)
    assert pages.get(f"{own}&export=csv").getvalue().splitlines()[1:] == [b"D9,2,PUMP,6,"]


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


def test_the_list_of_machines_tells_those_that_come_and_go(plant):
    soon, past = plant.ago(-90).date(), plant.ago(90).date()
    plant.machine("M1", in_service_on=soon)
    plant.machine("M2", in_service_on=past, leaves_service_on=soon)
    plant.machine("M3", leaves_service_on=past)
    table = plant.pages().get(reverse("equipment-list")).context["table"]
    states = [f"Enters service on {soon}", f"Running until {soon}", f"Left service on {past}"]
    assert [row.get_cell("is_down") for row in table.rows] == states


def test_a_retirement_in_the_future_is_sent_to_the_planned_date(plant):
    plant.machine("M1")
    answer = plant.api().post("/api/v1/equipment/M1/retire/", {"at": plant.ago(-7)})
    assert (answer.status_code, "leaves service" in answer.text) == (400, True)

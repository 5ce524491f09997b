"""A machine's past at another site stays with that site."""

import pytest
from django.core.exceptions import ValidationError

from core.models import Role
from reliability.models import Event, Installation, Position
from reliability.services import equipment, events, installations
from tests.imports.builders import upload


@pytest.fixture
def position(plant):
    """Broke down at site B, with no restart recorded, and then came to site A."""
    position = plant.position(site=plant.b, days=100)
    plant.report(position, 50, "repaired")
    machine = position.equipment
    equipment.move_equipment(user=plant.admin, equipment=machine, site=plant.a, at=plant.ago(20))
    return Position.objects.get()


@pytest.fixture
def local(plant):
    return plant.user(Role.MANAGER, plant.a)


def test_refusals_give_no_dates_of_the_other_site(plant, position, local):
    with pytest.raises(ValidationError, match="nearest is a stay at another site"):
        plant.report(position, 200, user=local)
    times = {"installed_at": plant.ago(70), "removed_at": plant.ago(60)}
    stay = Installation(position=position, part=plant.pump, reason="failure", **times)
    with pytest.raises(ValidationError, match="overlaps a stay at another site"):
        installations.save_installation(user=local, stay=stay)
    with pytest.raises(ValidationError, match="was at another site"):
        equipment.retire_equipment(user=local, equipment=position.equipment, at=plant.ago(60))


def test_the_other_sites_breakdown_is_neither_shown_nor_ended(plant, position, local):
    def down(user):
        return len(plant.api(user).get("/api/v1/equipment/?down=true").json()["results"])

    assert (down(local), down(plant.admin)) == (0, 1)
    events.record_restart(user=local, equipment=position.equipment, at=plant.ago(1))
    row = f"{plant.ago(50)},M1,main,repaired,{plant.ago(49)}"
    upload(local, "failures", "date,equipment,position,remedy,restarted_at", row)
    assert Event.objects.get().restarted_at is None

"""Writes to one machine take turns: its row is locked first, then its parts' versions."""

from core.models import Role, User
from reliability.models import Equipment, Installation


def lock_machine(user: User, role: Role, equipment_id: int) -> Equipment:
    machine = Equipment.objects.select_for_update(no_key=True).get(pk=equipment_id)
    user.require(role, site_id=machine.site_id)
    return machine


def parts_ever_fitted(**where: object) -> set[int]:
    stays = Installation.objects.filter(**where).order_by()
    return set(stays.values_list("part", flat=True).distinct())

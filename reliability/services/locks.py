"""Writes to one machine take turns: its row is locked first, then its parts' versions."""

from django.db.models import Exists, OuterRef

from core.models import Role, Site, User
from inventory.models import Part
from reliability.models import Equipment, Installation


def lock_machine(user: User, role: Role, equipment_id: int) -> Equipment:
    machine = Equipment.objects.select_for_update(no_key=True).get(pk=equipment_id)
    user.require(role, site_id=machine.site_id)
    return machine


def parts_ever_fitted(**where: object) -> set[int]:
    stays = Installation.objects.filter(**where).order_by()
    return set(stays.values_list("part", flat=True).distinct())


def parts_ever_fitted_at(site: Site) -> set[int]:
    """Asks once for each part, where the above would read every stay at the site."""
    stays = Installation.objects.filter(part=OuterRef("pk"), site=site)
    return set(Part.objects.filter(Exists(stays)).order_by().values_list("pk", flat=True))

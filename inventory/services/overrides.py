"""Levels that a manager sets in place of the computed ones."""

from django.db import transaction

from core.models import User
from inventory.models import LevelOverride, Part, Warehouse
from inventory.services.ledger import require_storekeeper
from inventory.services.versions import mark_changed


@transaction.atomic
def set_level(
    *, user: User, part: Part, warehouse: Warehouse, level: int, reason: str
) -> LevelOverride:
    require_storekeeper(user, warehouse)
    mark_changed([part.pk])
    shelf = {"part": part, "warehouse": warehouse}
    override = LevelOverride.objects.filter(**shelf).first() or LevelOverride(**shelf)
    override.level, override.reason, override.set_by = level, reason.strip(), user
    override.full_clean()
    override.save()
    return override


@transaction.atomic
def clear_level(*, user: User, override: LevelOverride) -> None:
    require_storekeeper(user, override.warehouse)
    mark_changed([override.part_id])
    override.delete()

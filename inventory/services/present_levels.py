"""Writes to the plant's own min/max."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext

from core.audit import delete_signed, save_signed
from core.batches import batches
from core.models import Role, User
from inventory.models import Part, PresentLevel, Warehouse
from inventory.services.ledger import require_storekeeper
from inventory.services.versions import mark_changed


def lacks_max(low: float, high: float) -> bool:
    """An ERP writes a max of 0 for a part that it orders in fixed lots, and does stock."""
    return low > 0 and high == 0


@transaction.atomic
def save_present_level(*, user: User, level: PresentLevel) -> PresentLevel:
    """Replaces that of the same part and warehouse."""
    require_storekeeper(user, level.warehouse)
    mark_changed([level.part_id])
    shelf = {"part": level.part, "warehouse": level.warehouse}
    saved = PresentLevel.objects.filter(**shelf).first() or PresentLevel(**shelf)
    saved.min, saved.max = level.min, level.max
    _check(saved)
    save_signed(user, saved)
    return saved


@transaction.atomic
def delete_present_level(*, user: User, level: PresentLevel) -> None:
    require_storekeeper(user, level.warehouse)
    mark_changed([level.part_id])
    delete_signed(user, level)


@transaction.atomic
def set_present_levels(*, user: User, levels: Mapping[tuple[int, int], tuple[int, int]]) -> int:
    """Min and max by the keys of part and warehouse, all or none. Returns how many changed.

    The rows are not signed one by one: the caller keeps the record of who set them.
    """
    user.require(Role.MANAGER)
    warehouses = Warehouse.objects.in_bulk({warehouse for _, warehouse in levels})
    for warehouse in warehouses.values():
        require_storekeeper(user, warehouse)
    parts: set[int] = set()
    stored: dict[tuple[int, int], tuple[int, int]] = {}
    for batch in batches({part for part, _ in levels}):
        parts.update(Part.objects.filter(pk__in=batch).values_list("pk", flat=True))
        rows = PresentLevel.objects.filter(part__in=batch).order_by()
        stored |= {row[:2]: row[2:] for row in rows.values_list("part", "warehouse", "min", "max")}
    if any(part not in parts or warehouse not in warehouses for part, warehouse in levels):
        raise ValidationError(gettext("A part or a warehouse no longer exists."))
    changed = [
        PresentLevel(part_id=part, warehouse_id=warehouse, min=low, max=high)
        for (part, warehouse), (low, high) in levels.items()
        if stored.get((part, warehouse)) != (low, high)
    ]
    for level in changed:
        _check(level)
    mark_changed(level.part_id for level in changed)
    PresentLevel.objects.bulk_create(
        changed,
        batch_size=1000,
        update_conflicts=True,
        unique_fields=["part", "warehouse"],
        update_fields=["min", "max", "changed_at"],
    )
    return len(changed)


def _check(level: PresentLevel) -> None:
    level.clean_fields(exclude=["part", "warehouse"])
    if lacks_max(level.min, level.max):
        cause = gettext("Give the min plus the usual order quantity, or 0 for both if not stocked.")
        raise ValidationError({"max": cause})

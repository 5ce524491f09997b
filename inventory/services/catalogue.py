"""Writes to suppliers, parts and defaults."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext

from core.audit import save_signed
from core.models import Role, User
from inventory.models import Defaults, Part, Supplier
from inventory.models.prices import LEAST_PRICE, trimmed
from inventory.services.versions import mark_all_changed, mark_changed
from inventory.successors import circle_fault, successor_codes


def save_supplier(*, user: User, supplier: Supplier) -> Supplier:
    user.require(Role.MANAGER, all_sites=True)
    supplier.full_clean()
    save_signed(user, supplier)
    return supplier


@transaction.atomic
def save_part(*, user: User, part: Part, price_per: int | None = None) -> Part:
    """With `price_per`, the part's unit cost is given for so many units, and is kept for one."""
    user.require(Role.MANAGER, all_sites=True)
    if price_per and part.unit_cost:
        part.unit_cost = _price_of_one(part.unit_cost, price_per)
    part.full_clean()
    if part.local_repair_share and not part.local_repair_days:
        raise ValidationError({"local_repair_days": gettext("Say how long a local repair takes.")})
    is_new = part.pk is None
    if not is_new:  # Before saving, which marks the former successor too.
        mark_changed(filter(None, [part.pk, part.replaced_by_id]))
    save_signed(user, part)
    if is_new:
        mark_changed([part.pk])
    if part.replaced_by_id and (fault := circle_fault(part.code, successor_codes())):
        raise ValidationError({"replaced_by": fault})
    return part


def _price_of_one(price: Decimal, units: int) -> Decimal:
    if each := (price / units).quantize(LEAST_PRICE, ROUND_HALF_UP):
        return trimmed(each)
    cause = gettext("That is under 0.000001 for one unit, and would become 0.")
    raise ValidationError({"unit_cost": cause})


@transaction.atomic
def merge_parts(*, user: User, kept: Part, parts: Iterable[Part]) -> Part:
    """The kept part replaces the others. Their records stay, so this can be taken back."""
    user.require(Role.MANAGER, all_sites=True)
    if not (others := [part for part in parts if part != kept]):
        raise ValidationError({"parts": gettext("Choose a part besides the one to keep.")})
    mark_changed(part.pk for part in [kept, *others])  # All locks at once.
    for part in others:
        part.replaced_by = kept
        save_part(user=user, part=part)
    return kept


@transaction.atomic
def save_defaults(*, user: User, defaults: Defaults) -> Defaults:
    user.require(Role.ADMIN)
    defaults.full_clean(validate_unique=False)
    save_signed(user, defaults)
    mark_all_changed()
    return defaults

"""Writes to suppliers, parts and defaults."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext

from core.audit import save_signed
from core.models import Role, User
from inventory.models import Defaults, Part, Supplier
from inventory.services.versions import mark_all_changed, mark_changed


def save_supplier(*, user: User, supplier: Supplier) -> Supplier:
    user.require(Role.MANAGER, all_sites=True)
    supplier.full_clean()
    save_signed(user, supplier)
    return supplier


@transaction.atomic
def save_part(*, user: User, part: Part) -> Part:
    user.require(Role.MANAGER, all_sites=True)
    part.full_clean()
    if part.local_repair_share and not part.local_repair_days:
        raise ValidationError({"local_repair_days": gettext("Say how long a local repair takes.")})
    save_signed(user, part)
    mark_changed([part.pk])
    return part


@transaction.atomic
def save_defaults(*, user: User, defaults: Defaults) -> Defaults:
    user.require(Role.ADMIN)
    defaults.full_clean(validate_unique=False)
    save_signed(user, defaults)
    mark_all_changed()
    return defaults

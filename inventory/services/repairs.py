"""Takes a removed unit through repair, to stock or to scrap."""

from datetime import date, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext

from core.audit import save_signed
from core.models import Role, User
from core.times import refuse_future
from inventory.models import Movement, MovementKind, Repair, Warehouse, Workshop
from inventory.services.ledger import book, require_storekeeper, take_back
from inventory.services.versions import mark_changed


@transaction.atomic
def add_repair(*, user: User, repair: Repair) -> Repair:
    """For a unit whose removal has no report, such as one that was in repair before."""
    user.require(Role.MANAGER, site_id=repair.site_id)
    if not repair.part.repairable:
        raise ValidationError(
            {"part": gettext("{part} is not repairable.").format(part=repair.part.code)}
        )
    mark_changed([repair.part_id])
    repair.removed_at = repair.site.localize(repair.removed_at, "removed_at")
    refuse_future(repair.removed_at, "removed_at")
    repair.full_clean()
    save_signed(user, repair)
    return repair


@transaction.atomic
def send_for_repair(
    *,
    user: User,
    repair: Repair,
    workshop: str,
    at: datetime | None = None,
    due_on: date | None = None,
) -> Repair:
    """Sent again, the unit goes on to another workshop or gets another date."""
    _open(user, repair)
    repair.workshop, repair.sent_at, repair.due_on = workshop, _moment(repair, at), due_on
    repair.full_clean()
    save_signed(user, repair)
    return repair


@transaction.atomic
def finish_repair(
    *,
    user: User,
    repair: Repair,
    scrapped: int = 0,
    warehouse: Warehouse | None = None,
    at: datetime | None = None,
) -> Repair:
    """What is not scrapped goes into stock: by default, that of the site it was removed at."""
    _open(user, repair)
    repair.closed_at, repair.closed_by, repair.scrapped = _moment(repair, at), user, scrapped
    if scrapped > repair.quantity:
        raise ValidationError(
            {
                "scrapped": gettext("Only {quantity} went for repair.").format(
                    quantity=repair.quantity
                )
            }
        )
    if scrapped < repair.quantity:
        warehouse = warehouse or repair.site.supply.warehouse
        require_storekeeper(user, warehouse)
        repair.workshop = repair.workshop or Workshop.LOCAL  # It never left.
        line = Movement(
            part=repair.part,
            warehouse=warehouse,
            kind=MovementKind.REFURBISHED,
            change=repair.quantity - scrapped,
            occurred_at=repair.closed_at,
            note=gettext("Repair {repair}").format(repair=repair.pk),
            recorded_by=user,
        )
        repair.receipt = book(line)
    repair.full_clean()
    save_signed(user, repair)
    return repair


@transaction.atomic
def reopen_repair(*, user: User, repair: Repair) -> Repair:
    """Undoes a return or a scrapping that was entered by mistake."""
    user.require(Role.MANAGER, site_id=repair.site_id)
    mark_changed([repair.part_id])
    repair.refresh_from_db()
    if repair.receipt:
        require_storekeeper(user, repair.receipt.warehouse)
        take_back(
            user=user,
            movement=repair.receipt,
            note=gettext("Repair {repair} was reopened").format(repair=repair.pk),
        )
    repair.closed_at, repair.closed_by, repair.receipt, repair.scrapped = None, None, None, 0
    save_signed(user, repair)
    return repair


def _open(user: User, repair: Repair) -> None:
    user.require(Role.MANAGER, site_id=repair.site_id)
    mark_changed([repair.part_id])
    repair.refresh_from_db()
    if repair.closed_at:
        if repair.state == "scrapped":
            raise ValidationError(gettext("This unit has been scrapped already."))
        raise ValidationError(gettext("This unit has been returned already."))


def _moment(repair: Repair, at: datetime | None) -> datetime:
    moment = repair.site.localize(at or timezone.now(), "at")
    refuse_future(moment, "at")
    if at and moment < repair.removed_at:
        cause = gettext("It was removed later, on {removed_at}.").format(
            removed_at=repair.site.clock(repair.removed_at)
        )
        raise ValidationError({"at": cause})
    return min(max(moment, repair.removed_at), timezone.now())

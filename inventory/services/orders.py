"""Writes to orders."""

from django.core.exceptions import ValidationError
from django.db import transaction

from core.models import User
from inventory.models import MovementKind, Order
from inventory.services.ledger import move_stock, require_storekeeper
from inventory.services.versions import mark_changed


@transaction.atomic
def save_order(*, user: User, order: Order) -> Order:
    require_storekeeper(user, order.warehouse)
    mark_changed([order.part_id])
    if order.pk:
        stored = Order.objects.get(pk=order.pk)
        if (stored.part_id, stored.warehouse_id) != (order.part_id, order.warehouse_id):
            raise ValidationError("To change the part or warehouse, cancel and order again.")
        order.received = stored.received
    else:
        order.placed_by = user
    order.full_clean()
    order.save()
    return order


@transaction.atomic
def receive_order(*, user: User, order: Order, quantity: int) -> Order:
    require_storekeeper(user, order.warehouse)
    mark_changed([order.part_id])
    order.refresh_from_db()
    if quantity > order.outstanding:
        raise ValidationError({"quantity": f"Only {order.outstanding} are still due."})
    move_stock(
        user=user,
        part=order.part,
        warehouse=order.warehouse,
        kind=MovementKind.RECEIPT,
        quantity=quantity,
        note=f"Order {order.reference or order.pk}",
        order=order,
    )
    order.received += quantity
    order.save(update_fields=["received"])
    return order

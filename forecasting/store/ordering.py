"""Turns chosen recommendations into purchase orders and transfers."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext

from core.models import Role, User
from forecasting.models import Recommendation
from inventory.models import Order, Warehouse
from inventory.services.ledger import on_hand
from inventory.services.orders import place_orders
from inventory.services.versions import mark_changed


@transaction.atomic
def follow_recommendations(*, user: User, rows: Sequence[Recommendation]) -> list[Order]:
    """Refuses figures that an order or a movement has overtaken, so nothing is ordered twice."""
    user.require(Role.MANAGER)
    mark_changed(row.result.part_id for row in rows)
    own = set(Warehouse.objects.visible_to(user).values_list("pk", flat=True))
    orders = []
    for row in rows:
        part = row.result.part
        shelf = {"part": part, "warehouse": row.warehouse}
        if _is_overtaken(row):
            raise ValidationError(
                gettext(
                    "The stock of {part} in {warehouse} has changed meanwhile. Nothing was "
                    "ordered; look at the new figures."
                ).format(part=part.code, warehouse=row.warehouse.code)
            )
        orders += [
            Order(**shelf, source=transfer.source, quantity=transfer.quantity)
            for transfer in row.transfers.all()
            if transfer.source_id in own
        ]
        if row.order_quantity:
            orders.append(Order(**shelf, quantity=row.order_quantity))
    if not orders:
        raise ValidationError(gettext("Choose at least one line that you can order or transfer."))
    return place_orders(user=user, orders=orders)


def _is_overtaken(row: Recommendation) -> bool:
    part, warehouse = row.result.part, row.warehouse
    open_orders = Order.objects.filter(Order.OPEN, part=part, warehouse=warehouse)
    on_order = sum(order.outstanding for order in open_orders)
    return (on_hand(part, warehouse), on_order) != (row.on_hand, row.on_order)

"""Which shelves the books really know. One that was never counted is not empty."""

from django.db.models import QuerySet

from inventory.models import Movement, MovementKind

# Not issues: they follow reports, whether or not anyone keeps the books.
TELLING = [
    MovementKind.COUNT,
    MovementKind.RECEIPT,
    MovementKind.TRANSFER_IN,
    MovementKind.REFURBISHED,
]


def telling_movements() -> QuerySet[Movement]:
    """The lines that make their shelf known."""
    return Movement.objects.filter(kind__in=TELLING, reversal=None).order_by()

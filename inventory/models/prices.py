"""The price of one unit, which for a washer is a fraction of a cent."""

from decimal import Decimal
from typing import Any

from django.db import models

CENT, LEAST_PRICE = Decimal("0.01"), Decimal("0.000001")


def trimmed(price: Decimal) -> Decimal:
    """With two decimals, and any further ones that are not 0."""
    cents = price.quantize(CENT)
    return cents if cents == price else price.normalize()


class PriceField(models.DecimalField[Any, Any]):
    """Reads 12.50 back as such, so that forms and sheets do not show 12.500000."""

    def from_db_value(self, value: Decimal | None, *context: object) -> Decimal | None:
        return None if value is None else trimmed(value)

"""Bands of price, by which a comparison shows whether dear parts pay for the saving."""

from collections.abc import Mapping
from decimal import Decimal

import numpy as np
from django.db import models
from django.utils.translation import gettext_lazy as _


class PriceBand(models.TextChoices):
    DEAREST = "dearest_tenth", _("Dearest tenth")
    MIDDLE = "middle", _("Middling price")
    CHEAPEST = "cheapest_half", _("Cheapest half")
    NO_PRICE = "no_price", _("No price")


def price_bands(prices: Mapping[int, Decimal | float | None]) -> dict[int, PriceBand]:
    """By part, from the unit costs of the parts that are compared. Like prices share a band."""
    known = {part: float(price) for part, price in prices.items() if price}
    bands = dict.fromkeys(prices, PriceBand.NO_PRICE)
    if known:
        median, ninth_decile = np.quantile(list(known.values()), [0.5, 0.9])
        for part, price in known.items():
            if price <= median:
                bands[part] = PriceBand.CHEAPEST
            else:
                bands[part] = PriceBand.DEAREST if price >= ninth_decile else PriceBand.MIDDLE
    return bands

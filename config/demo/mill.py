"""The simulated mine's mill: a store that tracks no position, and has only its issues to go by."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np


class Item(NamedTuple):
    code: str
    name: str
    cost: float
    supplier: str
    criticality: int
    requests: float  # A year.
    size: int = 1
    trend: float = 1.0  # What the rate has been multiplied by in the last two years.
    downtime_cost: int | None = None


YEARS, TREND_YEARS = 5, 2
ITEMS = [
    # Consumables.
    Item("M-PANEL", "Screen panel", 145, "WEAR", 2, 22, 4),
    Item("M-BOLT", "Liner bolt", 6.5, "TRADE", 1, 15, 12),
    Item("M-VBELT", "V-belt", 28, "TRADE", 2, 11, 3),
    Item("M-BAG", "Dust filter bag", 19, "TRADE", 1, 7, 10, trend=1.8),
    Item("M-NOZZLE", "Spray nozzle", 12, "TRADE", 1, 9, 2),
    Item("M-SKIRT", "Skirt rubber", 85, "WEAR", 1, 12, trend=0.4),
    Item("M-PACKING", "Gland packing", 22, "TRADE", 2, 18),
    Item("M-RETURN", "Return roller", 74, "WEAR", 1, 14, 2),
    Item("M-FUSE", "Motor fuse", 9, "TRADE", 4, 4, 3),
    # Slow movers.
    Item("M-IMPELLER", "Slurry pump impeller", 2300, "WEAR", 2, 4),
    Item("M-JAW", "Jaw plate", 6800, "WEAR", 4, 3, downtime_cost=9000),
    Item("M-APEX", "Cyclone apex", 310, "WEAR", 2, 3, trend=2.0),
    Item("M-SEAL", "Mechanical seal", 940, "HYD", 4, 2),
    Item("M-BEARING", "Plummer block bearing", 420, "DRIVE", 2, 2.5),
    Item("M-SPRING", "Screen spring", 130, "DRIVE", 2, 1.2, 4),
    Item("M-SOLENOID", "Solenoid valve", 165, "HYD", 4, 1.5),
    Item("M-SWITCH", "Pull-cord switch", 110, "TRADE", 4, 0.8),
    Item("M-LEVEL", "Level transmitter", 1250, "TRADE", 1, 0.7),
    Item("M-GATE", "Knife gate valve", 3400, "HYD", 1, 0.6),
    Item("M-ACTUATOR", "Damper actuator", 5200, "HYD", 1, 0.9, trend=0.1),
    Item("M-PULLEY", "Tail pulley", 7900, "DRIVE", 2, 0.5),
    Item("M-HOIST", "Workshop hoist motor", 8800, "DRIVE", 1, 0.4),
    Item("M-COOLER", "Oil cooler", 2100, "HYD", 2, 0.3),
    # Insurance spares.
    Item("M-PINION", "Mill pinion", 64000, "DRIVE", 4, 0.03, downtime_cost=25000),
    Item("M-SHAFT", "Crusher main shaft", 48000, "DRIVE", 4, 0.05, downtime_cost=9000),
    Item("M-EXCITER", "Standby screen exciter", 36000, "DRIVE", 4, 0.08, downtime_cost=80),
    Item("M-INVERTER", "Mill inverter module", 14500, "DRIVE", 4, 0.15),
    Item("M-CPU", "Controller card", 3900, "TRADE", 4, 0.1),
]


def issue_days(random: np.random.Generator, item: Item, today: date) -> Iterator[date]:
    for years_ago in range(YEARS):
        rate = item.requests * (item.trend if years_ago < TREND_YEARS else 1)
        for day in random.integers(1, 366, random.poisson(rate)).tolist():
            yield today - timedelta(days=365 * years_ago + day)

"""What the simulated mine consists of. Nothing here describes a real company."""

from typing import NamedTuple


class Quarry(NamedTuple):
    code: str
    name: str
    store: str
    excavators: int
    loaders: int
    life_factor: float  # Hard rock shortens the lives of ground-engaging parts.
    conditions: tuple[str, ...] = ()


class Spare(NamedTuple):
    code: str
    name: str
    machine: str
    positions: tuple[str, ...]
    beta: float
    eta: float  # In hours.
    cost: float
    supplier: str
    repairable: bool = False
    quantity: int = 1
    pack_size: int = 1
    planned_age: float | None = None


EXCAVATOR, LOADER = "Bucket-wheel excavator", "Wheel loader"
QUARRIES = [
    Quarry("NORTH", "North quarry", "NORTH", 4, 4, 1.0),
    Quarry("SOUTH", "South quarry", "SOUTH", 3, 3, 0.75, ("dust", "hard rock")),
    Quarry("RIDGE", "Ridge quarry", "EAST", 2, 3, 1.0, ("dust",)),
    Quarry("VALLEY", "Valley quarry", "EAST", 1, 2, 1.15),
]
# Code, name and lead time in days.
SUPPLIERS = [
    ("WEAR", "Wear parts maker", 21),
    ("HYD", "Hydraulics maker", 60),
    ("DRIVE", "Drive train maker", 90),
    ("TRADE", "Local dealer", 10),
]
SIDES = ("left", "right")
WHEELS = ("front left", "front right", "rear left", "rear right")
ONE = ("",)
# The first four lives are those fitted by Nan and by Kovacs; the others are invented.
SPARES = [
    Spare("TEETH", "Bucket teeth", EXCAVATOR, ONE, 1.505, 360.95, 38, "WEAR", False, 120, 60),
    Spare("HYD-ENG", "Hydraulic engine", LOADER, SIDES, 2.065, 2451, 4200, "HYD", True),
    Spare("PUMP", "Hydraulic pump", LOADER, ONE, 5.005, 7442, 3100, "HYD", True),
    Spare("PADS", "Brake pads", LOADER, ("front", "rear"), 6.543, 1622, 85, "TRADE", False, 4, 4),
    Spare("LIP", "Bucket lip", EXCAVATOR, ONE, 2.8, 3900, 640, "WEAR", False, 12),
    Spare("LINER", "Chute liner", EXCAVATOR, SIDES, 3.2, 2800, 410, "WEAR"),
    Spare("SCRAPER", "Belt scraper", EXCAVATOR, ("boom", "discharge"), 2.2, 1500, 190, "WEAR"),
    Spare("BELT", "Conveyor belt", EXCAVATOR, ("boom", "discharge"), 3.5, 9500, 14800, "WEAR"),
    Spare("IDLER", "Impact idler", EXCAVATOR, ("1", "2", "3", "4"), 1.3, 5200, 160, "TRADE"),
    Spare("DRUM", "Drive drum", EXCAVATOR, ("boom", "discharge"), 2.4, 17000, 7600, "DRIVE", True),
    Spare("GEARBOX", "Wheel gearbox", EXCAVATOR, ONE, 2.1, 26000, 68000, "DRIVE", True),
    Spare("MOTOR", "Wheel motor", EXCAVATOR, ONE, 1.4, 30000, 23500, "DRIVE", True),
    Spare("SLEW", "Slewing bearing", EXCAVATOR, ONE, 3.0, 150000, 91000, "DRIVE"),
    Spare("ROPE", "Hoist rope", EXCAVATOR, SIDES, 4.0, 9000, 2900, "WEAR", planned_age=6000),
    Spare("ROLLER", "Track roller", EXCAVATOR, WHEELS, 1.9, 11000, 880, "DRIVE"),
    Spare("COUPLING", "Fluid coupling", EXCAVATOR, ONE, 1.1, 9000, 3400, "DRIVE", True),
    Spare("CONTACTOR", "Main contactor", EXCAVATOR, ONE, 1.0, 7000, 520, "TRADE"),
    Spare("SENSOR", "Belt speed sensor", EXCAVATOR, ("boom", "discharge"), 0.7, 8000, 140, "TRADE"),
    Spare("LUBE", "Grease pump", EXCAVATOR, ONE, 1.6, 6500, 760, "HYD", True),
    Spare("TYRE", "Tyre", LOADER, WHEELS, 3.4, 4300, 5200, "TRADE"),
    Spare("EDGE", "Cutting edge", LOADER, ONE, 2.9, 1300, 690, "WEAR"),
    Spare("HOSE", "Lift hose", LOADER, SIDES, 1.2, 3300, 95, "HYD", pack_size=5),
    Spare("CYLINDER", "Lift cylinder", LOADER, SIDES, 2.3, 12500, 5400, "HYD", True),
    Spare("VALVE", "Control valve", LOADER, ONE, 1.5, 16000, 2700, "HYD", True),
    Spare("FILTER", "Oil filter", LOADER, ONE, 3.0, 1900, 42, "TRADE", False, 2, 10, 1000),
    Spare("STARTER", "Starter motor", LOADER, ONE, 1.7, 8500, 610, "TRADE", True),
    Spare("ALTERNATOR", "Alternator", LOADER, ONE, 1.4, 9500, 480, "TRADE", True),
    Spare("TURBO", "Turbocharger", LOADER, ONE, 2.6, 13000, 2350, "DRIVE", True),
    Spare("COOLANT", "Coolant pump", LOADER, ONE, 2.5, 7800, 390, "TRADE"),
    Spare("SHAFT", "Drive shaft", LOADER, ("front", "rear"), 1.8, 21000, 1750, "DRIVE"),
]
# Any other part has a criticality of 1.
CRITICALITY = {
    **dict.fromkeys(["TEETH", "BELT", "DRUM", "GEARBOX", "MOTOR", "SLEW", "ROPE", "CONTACTOR"], 4),
    **dict.fromkeys(["HYD-ENG", "PUMP", "COUPLING", "SENSOR", "TYRE", "HOSE", "CYLINDER"], 2),
}
# For each day that an excavator waits.
DOWNTIME_COSTS = dict.fromkeys(["GEARBOX", "MOTOR", "SLEW"], 6000)

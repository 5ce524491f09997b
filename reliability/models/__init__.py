from reliability.models.equipment import Equipment, Position
from reliability.models.events import Claim, Event, EventKind, Remedy
from reliability.models.installations import Installation, Reason
from reliability.models.meters import Meter, MeterAnswer, MeterReading, MeterUnit, UsagePlan

__all__ = [
    "Claim",
    "Equipment",
    "Event",
    "EventKind",
    "Installation",
    "Meter",
    "MeterAnswer",
    "MeterReading",
    "MeterUnit",
    "Position",
    "Reason",
    "Remedy",
    "UsagePlan",
]

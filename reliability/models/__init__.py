from reliability.models.equipment import Equipment, Position
from reliability.models.events import Event, EventKind, Remedy
from reliability.models.installations import Installation, Reason
from reliability.models.meters import Meter, MeterAnswer, MeterReading, MeterUnit

__all__ = [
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
]

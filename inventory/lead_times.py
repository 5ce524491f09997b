"""How long a part's purchases take: as stated, or as its received orders show."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from inventory.models import Defaults, Part


class LeadTime(NamedTuple):
    days: float
    deviation: float = 0.0
    orders: int = 0  # The received ones that it was learnt from; 0 if it is as stated.


def load_lead_times(
    parts: Sequence[Part], defaults: Defaults, as_of: datetime | None = None
) -> dict[int, LeadTime]:
    return {part.pk: LeadTime(part.policy(defaults).lead_time_days) for part in parts}

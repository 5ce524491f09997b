"""Times as people write them. One without an offset stays naive until its site is known."""

from datetime import datetime, timedelta
from functools import cache
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.dateparse import parse_datetime

# A phone's clock may run a little ahead of the server's.
CLOCK_SLACK = timedelta(minutes=10)


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def validate_time_zone(name: str) -> None:
    if name not in time_zones():
        raise ValidationError(f"'{name}' is not a time zone such as Europe/Bucharest.")


def parse_time(text: str) -> datetime:
    """Reads an ISO 8601 date, or date and time."""
    try:
        moment = parse_datetime(text.strip())
    except ValueError:
        moment = None
    if moment is None:
        raise ValueError("is not a date written like 2024-01-31 or 2024-01-31 14:30")
    return moment


def refuse_future(moment: datetime, field: str) -> None:
    if moment > timezone.now() + CLOCK_SLACK:
        raise ValidationError({field: "This time lies in the future."})

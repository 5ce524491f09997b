"""Which cutoffs a backtest replays, in steps small enough for one task."""

from collections import defaultdict
from datetime import UTC, datetime, time, timedelta
from typing import TypedDict

from django.core.exceptions import ValidationError
from django.db.models import Count, Min, Q
from django.utils.translation import gettext

from core.batches import batches
from core.models import Site
from inventory.models import Defaults, Part
from reliability.completeness import RecordEnds
from reliability.models import Installation

USUAL_WINDOWS = 12
MOST_WINDOWS = 2000
PARTS_AT_ONCE = 50


class Step(TypedDict):
    cutoff: str
    horizon_days: float
    parts: list[int]


def plan_steps(start: datetime | None, end: datetime | None, days: float | None) -> list[Step]:
    """Without `days`, each part's windows are as long as its protection period."""
    for field, moment in (("start", start), ("end", end)):
        if moment:
            Site().localize(moment, field)
    if start and end and _instant(start) >= _instant(end):
        raise ValidationError(gettext("The end must be later than the first cutoff."))
    ends = RecordEnds()
    if end and _instant(end) > ends.now + timedelta(days=1):
        raise ValidationError(gettext("The end is in the future. Only the past can be replayed."))
    first = Installation.objects.aggregate(first=Min("observed_from"))["first"]
    if first is None:
        return []

    defaults, alike = Defaults.load(), defaultdict(list)
    last_days = {} if end else _last_days(ends)
    for part in Part.objects.filter(pk__in=Installation.objects.values("part")):
        horizon = days or part.policy(defaults).protection_days
        alike[horizon, end or last_days[part.pk]].append(part.pk)
    return [
        Step(cutoff=cutoff.isoformat(), horizon_days=horizon, parts=batch)
        for (horizon, last), parts in sorted(alike.items())
        for cutoff in _cutoffs(start, last, first, horizon)
        for batch in batches(parts, PARTS_AT_ONCE)
    ]


def _last_days(ends: RecordEnds) -> dict[int, datetime]:
    """For each part, where the records first end among the sites that still have it fitted."""
    fitted: dict[int, list[datetime]] = defaultdict(list)
    former: dict[int, list[datetime]] = defaultdict(list)
    places = Installation.objects.order_by().values_list("part", "site")
    for part, site, running in places.annotate(running=Count("pk", filter=Q(removed_at=None))):
        day = ends.by_site[site].astimezone(ends.sites[site].zone).date()
        (fitted if running else former)[part].append(datetime.combine(day, time()))
    return {part: min(fitted[part] or [max(former[part])]) for part in {*fitted, *former}}


def _cutoffs(start: datetime | None, end: datetime, first: datetime, days: float) -> list[datetime]:
    span = (_instant(end) - _instant(start or first)) / timedelta(days=1)
    count = max(int(span / days + 1e-9), 0)
    if start is None:
        # The first window is left to learn from.
        count = min(max(count - 1, 0), USUAL_WINDOWS)
        start = end - timedelta(days=days * count)
    if count > MOST_WINDOWS:
        cause = gettext("That makes {count:,} windows for each part; the most is {most:,}.").format(
            count=count, most=MOST_WINDOWS
        )
        raise ValidationError({"horizon_days": cause})
    return [start + timedelta(days=days * index) for index in range(count)]


def _instant(moment: datetime) -> datetime:
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)

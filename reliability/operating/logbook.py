"""The stays of a machine or a part within a period, with their ages."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from django.db.models import QuerySet

from reliability.completeness import RecordEnds
from reliability.lives import ages, usage_of
from reliability.models import Installation
from reliability.operating.entries import Entry, load_entries
from reliability.usage import load_usage

Span = tuple[datetime, datetime]


class Logbook:
    """The period runs from the start of `since` to the end of `until`, on each site's clocks."""

    def __init__(
        self, stays: QuerySet[Installation], since: date | None = None, until: date | None = None
    ) -> None:
        self.since, self.until = since, until
        self.history = load_entries(stays)
        machines = defaultdict(set)
        for stay in self.history:
            machines[stay.part].add(stay.position.equipment_id)
        fleet: set[int] = set().union(*machines.values())
        self.ends, self.meters = RecordEnds(machines=fleet), load_usage(fleet)
        self.usage = {part: usage_of(part, ids, self.meters) for part, ids in machines.items()}
        spans = ((stay, self._watched(stay)) for stay in self.history)
        self.spans = {stay: span for stay, span in spans if span[0] <= span[1]}

    def entries(self) -> Iterator[Entry]:
        for stay, (start, end) in self.spans.items():
            yield from (entry for entry in self.history[stay] if start <= entry.at <= end)

    def failures(self) -> list[Entry]:
        return [entry for entry in self.entries() if entry.is_failure]

    def unit(self, stay: Installation) -> str:
        return self.usage[stay.part][0]

    def age(self, stay: Installation, at: datetime) -> float:
        return self._ages(stay, at)[1]

    def exposure(self, stay: Installation) -> float:
        start, end = self.spans[stay]
        at_entry, at_end = self._ages(stay, end)
        return at_end - (at_entry if start == stay.observed_from else self.age(stay, start))

    def since_previous(self, entry: Entry) -> float:
        """The part's running since its last breakdown, or since it was first observed."""
        stay = entry.stay
        earlier = [each.at for each in self.history[stay] if each.at < entry.at]
        at_entry, age = self._ages(stay, entry.at)
        return age - (self.age(stay, earlier[-1]) if earlier else at_entry)

    def period_end(self, stay: Installation) -> datetime:
        end = self.ends.of(stay.site_id, stay.position.equipment_id)
        if self.until:
            return min(end, datetime.combine(self.until, time.max, stay.site.zone))
        return end

    def _ages(self, stay: Installation, at: datetime) -> tuple[float, float]:
        return ages(stay, self.usage[stay.part][1][stay.position.equipment_id], at)

    def _watched(self, stay: Installation) -> Span:
        start, end = stay.observed_from, self.period_end(stay)
        if not stay.removed_at:
            last_seen = max((entry.at for entry in self.history[stay]), default=start)
            end = stay.position.equipment.ran_until(end, last_seen, stay.site)
        if self.since:
            start = max(start, datetime.combine(self.since, time.min, stay.site.zone))
        return start, min(end, stay.removed_at or end)


def merge(spans: list[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged


def length(spans: list[Span]) -> timedelta:
    """The time that any of the spans covers."""
    return sum((end - start for start, end in merge(spans)), timedelta())

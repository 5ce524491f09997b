"""Turns installations into ages: the lives seen so far, and the parts now running."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Q
from numpy.typing import NDArray

from inventory.models import LifeUnit, Part
from reliability.completeness import RecordEnds
from reliability.models import Event, Installation, Reason
from reliability.usage import CALENDAR, NO_METER, Usage, load_usage

# Where `age_known` is false, ages count from the start of observation and are lower bounds.
LIFE = np.dtype(
    [("age", "f8"), ("entry", "f8"), ("age_known", "?"), ("failed", "?"), ("preventive", "?")]
    + [("site", "i8")]
)
RUNNING = np.dtype(
    [("age", "f8"), ("age_known", "?"), ("usage_per_day", "f8"), ("quantity", "i8")]
    + [("site", "i8"), ("equipment", "i8")]
)


class Stay(NamedTuple):
    """The columns of an installation that decide its ages."""

    part_id: int
    site_id: int
    equipment_id: int
    quantity: int
    observed_from: datetime
    installed_at: datetime | None = None
    age_at_install: float | None = None
    removed_at: datetime | None = None
    reason: str = ""
    install_reading_id: int | None = None
    removal_reading_id: int | None = None


@dataclass(frozen=True)
class PartLives:
    unit: str
    lives: NDArray[Any]  # Rows of LIFE.
    running: NDArray[Any]  # Rows of RUNNING.
    dated: dict[int, datetime]  # For each site, where its records end.
    assumed_at: frozenset[int]  # The sites with a machine that has neither readings nor a plan.


def age_known(stay: Stay | Installation) -> bool:
    return stay.installed_at is not None or stay.age_at_install is not None


def ages(stay: Stay | Installation, usage: Usage, until: datetime) -> tuple[float, float]:
    """The part's age when observation began, and at its removal or at `until`."""
    fitted_at = stay.installed_at or stay.observed_from
    origin = usage.total(fitted_at.timestamp(), stay.install_reading_id)
    entry = (
        origin if fitted_at == stay.observed_from else usage.total(stay.observed_from.timestamp())
    )
    if stay.removed_at and stay.removed_at <= until:
        end = usage.total(stay.removed_at.timestamp(), stay.removal_reading_id)
    else:
        end = usage.total(until.timestamp())
    worked = stay.age_at_install or 0.0
    entry = max(entry, origin)
    return worked + (entry - origin), worked + (max(end, entry) - origin)


def load_lives(parts: Sequence[Part], as_of: datetime | None = None) -> dict[int, PartLives]:
    """With `as_of`, uses nothing that happened later. A naive one is on each site's clocks."""
    columns = ["position__equipment" if name == "equipment_id" else name for name in Stay._fields]
    rows = Installation.objects.filter(part__in=parts).order_by().values_list(*columns)
    stays = [Stay(*row) for row in rows]
    waits = _waits(parts)
    ends = RecordEnds(as_of)  # After the stays, so that it knows all their sites and reports.

    metered = {part.pk for part in parts if part.life_unit != LifeUnit.DAYS}
    machines = {s.equipment_id: s.site_id for s in (*stays, *waits) if s.part_id in metered}
    until = {machine: ends.by_site[site] for machine, site in machines.items()} if as_of else None
    usage = load_usage(machines, until)

    builders = {part.pk: _Builder(part, ends, usage, as_of is not None) for part in parts}
    for stay in stays:
        builders[stay.part_id].add(stay)
    for wait in waits:
        builders[wait.part_id].add_wait(wait)
    return {pk: builder.build() for pk, builder in builders.items()}


def _waits(parts: Iterable[Part]) -> list[Stay]:
    """The spans in which a position stood empty, awaiting one of the parts."""
    waited = Event.AWAITING | Event.STANDING & Q(fitted_at__isnull=False)
    rows = Event.objects.filter(waited, fitted_part__in=parts).values_list(
        "fitted_part",
        "site",
        "position__equipment",
        "position__quantity",
        "occurred_at",
        "fitted_at",
    )
    return [Stay(*row[:5], removed_at=row[5]) for row in rows]


class _Builder:
    def __init__(
        self, part: Part, ends: RecordEnds, usage: dict[tuple[int, str], Usage], looks_back: bool
    ) -> None:
        self.part, self.ends, self.usage, self.looks_back = part, ends, usage, looks_back
        self.observed: list[Stay] = []
        self.running: list[Stay] = []
        self.waiting: list[Stay] = []

    def add(self, stay: Stay) -> None:
        if stay.observed_from <= self._end(stay):
            self.observed.append(stay)
        if self._is_current(stay):
            self.running.append(stay)

    def add_wait(self, wait: Stay) -> None:
        if self._is_current(wait):
            self.waiting.append(wait)

    def build(self) -> PartLives:
        stays = [*self.observed, *self.running, *self.waiting]
        unit, usage, assumed = usage_of(self.part, {s.equipment_id for s in stays}, self.usage)
        lives = []
        for stay in self.observed:
            end = self._end(stay)
            entry, age = ages(stay, usage[stay.equipment_id], end)
            reason = stay.reason if stay.removed_at and stay.removed_at <= end else ""
            ended = reason == Reason.FAILURE, reason == Reason.PREVENTIVE
            lives.append((age, entry, age_known(stay), *ended, stay.site_id))
        states = [
            (stay, ages(stay, usage[stay.equipment_id], self._end(stay))[1], age_known(stay))
            for stay in self.running
        ]
        # The awaited spare is a backorder; once fitted, it runs as new.
        states += [(wait, 0.0, True) for wait in self.waiting]
        running = [
            (age, known, usage[s.equipment_id].per_day, s.quantity, s.site_id, s.equipment_id)
            for s, age, known in states
        ]
        dated: dict[int, datetime] = {}
        for stay in stays:
            dated[stay.site_id] = max(self._end(stay), dated.get(stay.site_id) or self._end(stay))
        return PartLives(
            unit=unit,
            lives=_canonical(np.array(lives, LIFE), "age", "entry"),
            running=_canonical(np.array(running, RUNNING), "age"),
            dated=dated,
            assumed_at=frozenset(s.site_id for s in stays if s.equipment_id in assumed),
        )

    def _end(self, stay: Stay) -> datetime:
        return self.ends.of(stay.site_id, stay.equipment_id)

    def _is_current(self, stay: Stay) -> bool:
        end = self._end(stay)
        if not self.looks_back:
            return stay.removed_at is None and stay.observed_from <= max(end, self.ends.now)
        return stay.observed_from <= end and (stay.removed_at is None or stay.removed_at > end)


def usage_of(
    part: Part, machines: set[int], meters: dict[tuple[int, str], Usage]
) -> tuple[str, dict[int, Usage], set[int]]:
    """The unit that ages can be counted in, each machine's usage, and where that is assumed."""
    unit = part.life_unit
    known = {machine: meters.get((machine, unit), NO_METER) for machine in machines}
    rates = [usage.per_day for usage in known.values() if usage.per_day is not None]
    if unit == LifeUnit.DAYS or not (rates or unit == LifeUnit.HOURS):
        # Kilometres and cycles have no natural daily figure, which leaves the calendar.
        return LifeUnit.DAYS, dict.fromkeys(machines, CALENDAR), set()
    rate = median(rates) if rates else 24.0
    assumed = {machine for machine, usage in known.items() if usage.per_day is None}
    return unit, {m: usage.assuming(rate) for m, usage in known.items()}, assumed


def _canonical(rows: NDArray[Any], *age_fields: str) -> NDArray[Any]:
    """Makes equal lives equal to the last bit, and their order independent of the records'."""
    for name in age_fields:
        mantissa, exponent = np.frexp(rows[name])
        rows[name] = np.ldexp(np.round(mantissa * 2**34) / 2**34, exponent)
    return rows[np.lexsort([rows[name] for name in reversed(rows.dtype.names or ())])]

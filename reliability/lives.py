"""Turns installations into ages: the lives seen so far, and the parts now running."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Q
from numpy.typing import NDArray

from core.times import QuickTime
from inventory.models import LifeUnit, Part, Supplier
from reliability.completeness import RecordEnds
from reliability.machines import ORDINARY, Machine, Trait, load_machines, number_traits
from reliability.models import Event, Installation, Reason
from reliability.usage import CALENDAR, DAY, NO_METER, Usage, load_usage

# Where `age_known` is false, ages count from the start of observation and are lower bounds.
# `began` and `ended` are in days before the part's records end. `traits` indexes the trait sets.
LIFE = np.dtype(
    [("age", "f8"), ("entry", "f8"), ("age_known", "?"), ("failed", "?"), ("preventive", "?")]
    + [("began", "f8"), ("ended", "f8"), ("quantity", "i8"), ("traits", "i8"), ("site", "i8")]
)
RUNNING = np.dtype(
    [("age", "f8"), ("age_known", "?"), ("usage_per_day", "f8"), ("quantity", "i8")]
    + [("traits", "i8"), ("site", "i8"), ("equipment", "i8"), ("position", "i8")]
)
# Seen from further back, later plans are hindsight: nothing says when they were made.
PLANS_HOLD_SINCE = timedelta(days=1)
_FAILURE, _PREVENTIVE = Reason.FAILURE.value, Reason.PREVENTIVE.value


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
    position_id: int = 0
    supplier_id: int | None = None


_READ_AS: dict[str, Any] = {
    name: QuickTime(name) for name in ("observed_from", "installed_at", "removed_at")
}
_COLUMNS = [{**_READ_AS, "equipment_id": "position__equipment"}.get(n, n) for n in Stay._fields]


@dataclass(frozen=True)
class PartLives:
    unit: str
    lives: NDArray[Any]  # Rows of LIFE.
    running: NDArray[Any]  # Rows of RUNNING.
    dated: dict[int, datetime]  # For each site, where its records end.
    assumed_at: frozenset[int]  # The sites with a machine that has neither readings nor a plan.
    trait_sets: list[tuple[Trait, ...]]
    # For each machine whose usage is due to change: in how many days, and to what daily rate.
    usage_changes: dict[int, list[tuple[float, float]]]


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
    rows = Installation.objects.filter(part__in=parts).order_by().values_list(*_COLUMNS)
    stays = list(map(Stay._make, rows))
    waits = _waits(parts)
    fleet = {stay.equipment_id for stay in (*stays, *waits)}
    ends = RecordEnds(as_of, fleet)  # After the stays, to know all their sites and reports.

    metered = {part.pk for part in parts if part.life_unit != LifeUnit.DAYS}
    machines = {s.equipment_id: s.site_id for s in (*stays, *waits) if s.part_id in metered}
    until = {machine: ends.by_site[site] for machine, site in machines.items()} if as_of else None
    usage = load_usage(machines, until)

    records = _Records(
        ends=ends,
        usage=usage,
        machines=load_machines(fleet),
        suppliers=dict(Supplier.objects.values_list("pk", "code")),
        looks_back=as_of is not None,
    )
    builders = {part.pk: _Builder(part, records) for part in parts}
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
        "position",
    )
    return [Stay(*row[:5], removed_at=row[5], position_id=row[6]) for row in rows]


class _Records(NamedTuple):
    ends: RecordEnds
    usage: dict[tuple[int, str], Usage]
    machines: dict[int, Machine]
    suppliers: dict[int, str]
    looks_back: bool


class _Builder:
    def __init__(self, part: Part, records: _Records) -> None:
        self.part, self.records, self.ends = part, records, records.ends
        self.observed: list[Stay] = []
        self.running: list[Stay] = []
        self.waiting: list[Stay] = []

    def add(self, stay: Stay) -> None:
        if stay.observed_from <= self._end(stay):
            self.observed.append(stay)
        if (self.records.looks_back or not stay.removed_at) and self._is_current(stay):
            self.running.append(stay)

    def add_wait(self, wait: Stay) -> None:
        if self._is_current(wait):
            self.waiting.append(wait)

    def build(self) -> PartLives:
        stays = [*self.observed, *self.running, *self.waiting]
        machines = {stay.equipment_id for stay in stays}
        unit, usage, assumed = usage_of(self.part, machines, self.records.usage)
        dated: dict[int, datetime] = {}
        for site, machine in {(stay.site_id, stay.equipment_id) for stay in stays}:
            end = self.ends.of(site, machine)
            dated[site] = max(end, dated.get(site, end))
        pairs = {(stay.equipment_id, stay.supplier_id) for stay in stays}
        trait_sets, traits = number_traits(pairs, self.records.machines, self.records.suppliers)
        latest = max(dated.values(), default=self.ends.now)

        lives = []
        for stay in self.observed:
            if stay.removed_at and stay.removed_at <= self._end(stay):
                reason, end = stay.reason, stay.removed_at
            else:
                reason, end = "", self._ran_until(stay)
            entry, age = ages(stay, usage[stay.equipment_id], end)
            lives.append(
                (age, entry, age_known(stay), reason == _FAILURE, reason == _PREVENTIVE)
                + ((latest - stay.observed_from).total_seconds() / DAY,)
                + ((latest - end).total_seconds() / DAY, stay.quantity)
                + (traits[stay.equipment_id, stay.supplier_id], stay.site_id)
            )
        states = [
            (stay, ages(stay, usage[stay.equipment_id], self._ran_until(stay))[1], age_known(stay))
            for stay in self.running
        ]
        # The awaited spare is a backorder; once fitted, it runs as new.
        states += [(wait, 0.0, True) for wait in self.waiting]
        rates = {
            s.equipment_id: self._machine(s).rates(
                usage[s.equipment_id], self._end(s).timestamp(), self._foresees(s)
            )
            for s, _, _ in states
        }
        running = [
            (age, known, rates[s.equipment_id][0][1], s.quantity)
            + (traits[s.equipment_id, s.supplier_id], s.site_id, s.equipment_id, s.position_id)
            for s, age, known in states
        ]
        return PartLives(
            unit=unit,
            lives=_canonical(np.array(lives, LIFE), "age", "entry"),
            running=_canonical(np.array(running, RUNNING), "age"),
            dated=dated,
            assumed_at=frozenset(s.site_id for s in stays if s.equipment_id in assumed),
            trait_sets=trait_sets,
            usage_changes={machine: steps[1:] for machine, steps in rates.items() if steps[1:]},
        )

    def _machine(self, stay: Stay) -> Machine:
        return self.records.machines.get(stay.equipment_id, ORDINARY)

    def _end(self, stay: Stay) -> datetime:
        return self.ends.of(stay.site_id, stay.equipment_id)

    def _ran_until(self, stay: Stay) -> datetime:
        """A part left on a machine that has left service no longer ages."""
        end, leaves = self._end(stay), self._machine(stay).leaves
        if leaves >= end.timestamp() or (stay.removed_at and stay.removed_at <= end):
            return end
        return max(datetime.fromtimestamp(leaves, UTC), stay.observed_from)

    def _foresees(self, stay: Stay) -> bool:
        return not self.records.looks_back or self._end(stay) >= self.ends.now - PLANS_HOLD_SINCE

    def _is_current(self, stay: Stay) -> bool:
        end, now = self._end(stay), self.ends.now
        if stay.removed_at:
            return self.records.looks_back and stay.observed_from <= end < stay.removed_at
        if self._machine(stay).enters > now.timestamp() and self._foresees(stay):
            return True
        return stay.observed_from <= (end if self.records.looks_back else max(end, now))


def usage_of(
    part: Part, machines: set[int], meters: dict[tuple[int, str], Usage]
) -> tuple[str, dict[int, Usage], set[int]]:
    """The unit that ages can be counted in, each machine's usage, and where that is assumed."""
    unit = part.life_unit
    known = {machine: meters.get((machine, unit), NO_METER) for machine in machines}
    rates = [usage.base_rate for usage in known.values() if usage.base_rate is not None]
    if not rates and unit != LifeUnit.HOURS:
        rates = [usage.plans[0].per_day for usage in known.values() if usage.plans]
    if unit == LifeUnit.DAYS or not (rates or unit == LifeUnit.HOURS):
        # Kilometres and cycles have no natural daily figure, which leaves the calendar.
        return LifeUnit.DAYS, dict.fromkeys(machines, CALENDAR), set()
    rate = median(rates) if rates else 24.0
    assumed = {machine for machine, usage in known.items() if usage.base_rate is None}
    return unit, {m: usage.assuming(rate) for m, usage in known.items()}, assumed


def _canonical(rows: NDArray[Any], *age_fields: str) -> NDArray[Any]:
    """Makes equal lives equal to the last bit, and their order independent of the records'."""
    for name in age_fields:
        mantissa, exponent = np.frexp(rows[name])
        rows[name] = np.ldexp(np.round(mantissa * 2**34) / 2**34, exponent)
    return rows[np.lexsort([rows[name] for name in reversed(rows.dtype.names or ())])]

"""Turns a history sheet's meter values into readings of each machine's meter."""

from collections import defaultdict
from datetime import UTC, datetime
from itertools import pairwise

from core.sheets import Row
from inventory.models import LifeUnit
from reliability.models import Installation, Meter, MeterAnswer, MeterReading, MeterUnit
from reliability.sheets.history_rows import HistoryRow
from reliability.usage import Reading, gain, load_readings

# A cell's row and column, and the field of the stay that will point at its reading.
Cell = tuple[Row, str, Installation, str]


def attach_readings(stays: list[tuple[HistoryRow, Installation]]) -> int:
    """Saves the new readings, points the stays at theirs, and returns how many were new."""
    by_meter: dict[tuple[int, str], dict[tuple[float, float], list[Cell]]]
    by_meter = defaultdict(lambda: defaultdict(list))
    for row, stay in stays:
        for column, field, moment in (
            ("meter_at_install", "install_reading_id", row.installed),
            ("meter_at_removal", "removal_reading_id", row.removed),
        ):
            if moment and (value := getattr(row, column)) is not None:
                unit = stay.part.life_unit
                meter = (
                    stay.position.equipment_id,
                    MeterUnit.HOURS if unit == LifeUnit.DAYS else unit,
                )
                by_meter[meter][moment.timestamp(), value].append((row.source, column, stay, field))
    added = 0
    for (equipment_id, unit), cells in by_meter.items():
        added += _attach(
            Meter.objects.get_or_create(equipment_id=equipment_id, unit=unit)[0], cells
        )
    return added


def _attach(meter: Meter, cells: dict[tuple[float, float], list[Cell]]) -> int:
    stored = load_readings([meter.pk])[meter.pk]
    ids = {(reading.at, reading.value): reading.pk for reading in stored}
    new = [Reading(*key) for key in cells if key not in ids]
    for before, after in pairwise(sorted(stored + new)):
        is_broken = gain(before, after) is None and after.answer != MeterAnswer.NEW_METER
        if is_broken and not (before.pk and after.pk):
            row, column, *_ = cells[(before if after.pk else after)[:2]][0]
            row.refuse(
                column,
                f"the meter of {row.cells['equipment']} falls from {_shown(before)} to "
                f"{_shown(after)}. Mend a typing error; after a rollover or a new meter, "
                "count on from the old value",
            )
    saved = MeterReading.objects.bulk_create(
        MeterReading(
            meter=meter, read_at=datetime.fromtimestamp(reading.at, UTC), value=reading.value
        )
        for reading in new
    )
    ids |= {reading[:2]: record.pk for reading, record in zip(new, saved, strict=True)}
    for key, users in cells.items():
        for _, _, stay, field in users:
            setattr(stay, field, ids[key])
    return len(new)


def _shown(reading: Reading) -> str:
    return f"{reading.value:.12g} on {datetime.fromtimestamp(reading.at, UTC):%Y-%m-%d}"

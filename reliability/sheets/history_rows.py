"""The history sheet's rows, each checked on its own."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError

from core.models import Site
from core.sheets import Row
from core.times import refuse_future
from core.validators import LARGEST_AMOUNT
from reliability.models import Reason

REQUIRED = ["site", "equipment", "position", "part", "installed", "removed", "reason"]
OPTIONAL = [
    *("serial", "supplier", "quantity", "age_at_install"),
    *("meter_at_install", "meter_at_removal", "observed_from", "notes"),
]


@dataclass(slots=True)
class HistoryRow:
    source: Row
    site: str
    equipment: str
    position: str
    part: str
    installed: datetime | None
    start: datetime
    removed: datetime | None
    reason: str
    serial: str
    supplier: str
    quantity: int | None
    age_at_install: float | None
    meter_at_install: float | None
    meter_at_removal: float | None
    notes: str


def parse_row(row: Row, site: Site) -> HistoryRow | None:
    """Notes each fault on the row, and returns None if there is one."""
    installed, observed, removed = (
        _time(row, column, site) for column in ("installed", "observed_from", "removed")
    )
    codes = {name: row.text(name, required=True) for name in REQUIRED[:4]}
    details = {
        "reason": row.read("reason", _parse_reason) or "",
        "serial": row.text("serial"),
        "supplier": row.text("supplier"),
        "quantity": row.count("quantity"),
        "notes": row.text("notes", longest=5000),
    }
    amounts = {
        name: row.amount(name)
        for name in ("age_at_install", "meter_at_install", "meter_at_removal")
    }
    for name, amount in amounts.items():
        if amount and amount >= LARGEST_AMOUNT:
            row.refuse(name, f"{amount:g} is too large")
    _check_presence(row)
    start = max(filter(None, (installed, observed)), default=None)
    if start and removed and removed < start:
        column = "installed" if start == installed else "observed_from"
        row.refuse("removed", f"{row.cells['removed']!r} is before {column}, {row.cells[column]}")
    first, last = amounts["meter_at_install"], amounts["meter_at_removal"]
    if first is not None and last is not None and last < first:
        row.refuse("meter_at_removal", f"{last:.12g} is below meter_at_install, {first:.12g}")
    if not (row.is_sound and start):
        return None
    values: dict[str, Any] = {**codes, **details, **amounts}
    return HistoryRow(row, installed=installed, start=start, removed=removed, **values)


def _check_presence(row: Row) -> None:
    given = {column for column, value in row.cells.items() if value}
    if not given & {"installed", "observed_from"}:
        row.refuse("installed", "is empty; if the date is unknown, give observed_from")
    for column, needed in (
        ("removed", "reason"),
        ("reason", "removed"),
        ("meter_at_install", "installed"),
        ("meter_at_removal", "removed"),
    ):
        if column in given and needed not in given:
            row.refuse(needed, f"is empty, though {column} is {row.cells[column]!r}")


def _time(row: Row, column: str, site: Site) -> datetime | None:
    if (moment := row.time(column)) is None:
        return None
    try:
        moment = site.localize(moment, column)
        refuse_future(moment, column)
    except ValidationError as error:
        row.refuse(column, f"{row.cells[column]!r}: {error.messages[0]}")
        return None
    return moment


def _parse_reason(text: str) -> str:
    if text.lower() not in Reason.values:
        raise ValueError(f"is not one of {', '.join(Reason.values)}")
    return text.lower()

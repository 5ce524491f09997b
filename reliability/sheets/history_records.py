"""Finds, or creates, the records that a history sheet names."""

from collections import Counter
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any, TypeVar

from django.db.models import QuerySet

from core.batches import batches
from core.models import CodedRecord, Site
from core.sheets import Row
from inventory.models import LifeUnit, Part, Supplier
from inventory.services.network import save_site
from reliability.models import Equipment, Position
from reliability.sheets.history_rows import HistoryRow

R = TypeVar("R", bound=CodedRecord)


class NamedRecords:
    """Missing records are always made, so that checking can go on. A refusal rolls them back."""

    def __init__(self, rows: list[HistoryRow], last_date: datetime, create_missing: bool) -> None:
        self.create_missing = create_missing
        self.created: Counter[str] = Counter()
        self.rows = sorted(rows, key=lambda row: (row.removed is None, row.start, row.site))
        metered = {
            row.part
            for row in rows
            if row.meter_at_install is not None or row.meter_at_removal is not None
        }
        self.sites = self._find(
            Site,
            "site",
            lambda row: save_site(
                user=None, site=Site(code=row.site, records_complete_until=last_date)
            ),
        )
        self.suppliers = self._find(Supplier, "supplier", lambda row: Supplier(code=row.supplier))
        self.parts = self._find(
            Part,
            "part",
            lambda row: Part(
                code=row.part, life_unit=LifeUnit.HOURS if row.part in metered else LifeUnit.DAYS
            ),
        )
        self.equipment = self._find(
            Equipment,
            "equipment",
            lambda row: Equipment(code=row.equipment, site=self.sites[row.site]),
        )
        self.positions = self._find_positions()

    def position(self, row: HistoryRow) -> Position:
        return self.positions[row.equipment, row.position]

    def _find(self, model: type[R], column: str, make: Callable[[HistoryRow], R]) -> dict[str, R]:
        latest = {code: row for row in self.rows if (code := getattr(row, column))}
        records: QuerySet[Any] = model.objects.order_by("pk")
        if model is Equipment:  # Reports on these machines wait until the import ends.
            records = records.select_for_update(no_key=True)
        found = {r.code: r for codes in batches(latest) for r in records.filter(code__in=codes)}
        missing = {code: make(latest[code]) for code in sorted(latest.keys() - found.keys())}
        records.bulk_create(record for record in missing.values() if record.pk is None)
        self._note_missing(column, {code: latest[code].source for code in missing})
        return found | missing

    def _find_positions(self) -> dict[tuple[str, str], Position]:
        codes = {machine.pk: code for code, machine in self.equipment.items()}
        found = {
            (codes[position.equipment_id], position.code): position
            for batch in batches(codes)
            for position in Position.objects.filter(equipment__in=batch)
        }
        latest = {(row.equipment, row.position): row for row in self.rows}
        quantities = {(r.equipment, r.position): r.quantity for r in self.rows if r.quantity}
        missing = {
            key: Position(
                equipment=self.equipment[key[0]], code=key[1], quantity=quantities.get(key, 1)
            )
            for key in sorted(latest.keys() - found.keys())
        }
        Position.objects.bulk_create(missing.values())
        self._note_missing("position", {key: latest[key].source for key in missing})
        return found | missing

    def _note_missing(self, column: str, rows: Mapping[Any, Row]) -> None:
        self.created[column] = len(rows)
        if not self.create_missing:
            for row in rows.values():
                row.refuse(column, f"{row.cells[column]!r} is unknown; --create-missing adds it")

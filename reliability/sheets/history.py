"""Imports a history sheet: all rows or none. It moves no stock."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from django.db import transaction

from core.batches import batches
from core.models import Site
from core.sheets import SheetError, read_sheet
from inventory.services.versions import mark_changed
from reliability.models import Equipment, Installation, Position
from reliability.services.locks import parts_ever_fitted
from reliability.sheets.history_meters import attach_readings
from reliability.sheets.history_records import NamedRecords
from reliability.sheets.history_rows import OPTIONAL, REQUIRED, HistoryRow, parse_row

NEVER = datetime.max.replace(tzinfo=UTC)
Pair = tuple[HistoryRow, Installation]


@dataclass(frozen=True)
class ImportSummary:
    rows: int
    created: dict[str, int]
    closed: int  # Stays that were open here, and have ended in the file.
    unchanged: int
    notices: list[str]


def import_history(
    *, path: Path, create_missing: bool = False, dry_run: bool = False
) -> ImportSummary:
    sheet = read_sheet(path, required=REQUIRED, optional=OPTIONAL)
    if not sheet.rows:
        raise SheetError(f"{path.name} has a header, but no rows.")
    sites = defaultdict(Site, Site.objects.in_bulk(field_name="code"))
    parsed = (parse_row(row, sites[row.cells.get("site", "")]) for row in sheet.rows)
    rows = [row for row in parsed if row]
    if not rows:
        sheet.raise_problems()
    last_date = max(row.removed or row.start for row in rows)

    with transaction.atomic():
        named = NamedRecords(rows, last_date, create_missing)
        new, closed = _merge(named)
        _settle_sites(named, new)
        named.created["meter reading"] = attach_readings(new + closed)
        sheet.raise_problems()

        ending = ["removed_at", "reason", "removal_reading"]
        Installation.objects.bulk_update([stay for _, stay in closed], ending, batch_size=500)
        Installation.objects.bulk_create([stay for _, stay in new], batch_size=2000)
        named.created["installation"] = len(new)
        _follow_quantities(new)
        advanced = [site for site in named.sites.values() if _advance(site, last_date)]
        advanced += [m.site for m in named.equipment.values() if _advance(m, last_date)]
        if new or closed or advanced:  # Readings and the records' end reach every part there.
            mark_changed(parts_ever_fitted(site__in=named.sites.values()))
        transaction.set_rollback(dry_run)
    return ImportSummary(
        rows=len(rows),
        created=dict(named.created),
        closed=len(closed),
        unchanged=len(rows) - len(new) - len(closed),
        notices=sheet.notices,
    )


def _merge(named: NamedRecords) -> tuple[list[Pair], list[Pair]]:
    """Sorts the rows into new stays, endings of open ones, and those already known."""
    stored = defaultdict(list)
    for batch in batches(position.pk for position in named.positions.values()):
        for stay in Installation.objects.filter(position__in=batch).select_related("site", "part"):
            stored[stay.position_id].append(stay)
    by_position = defaultdict(list)
    for row in named.rows:
        by_position[named.position(row).pk].append((row, _as_stay(row, named)))

    new: list[Pair] = []
    closed: list[Pair] = []
    for position_id, pairs in by_position.items():
        unmatched = defaultdict(list)
        for stay in sorted(stored[position_id], key=_span):
            unmatched[_identity(stay)].append(stay)
        added, ended = [], []
        for row, stay in sorted(pairs, key=lambda pair: _span(pair[1])):
            if not (twins := unmatched.get(_identity(stay))):
                added.append((row, stay))
            elif _ends(row, twin := twins.pop(0)):
                twin.position = stay.position
                ended.append((row, twin))
        _refuse_overlaps(stored[position_id], added, ended)
        new += added
        closed += ended
    return new, closed


def _as_stay(row: HistoryRow, named: NamedRecords) -> Installation:
    position = named.position(row)
    return Installation(
        position=position,
        site=named.sites[row.site],
        part=named.parts[row.part],
        supplier=named.suppliers.get(row.supplier),
        quantity=row.quantity or position.quantity,
        installed_at=row.installed,
        observed_from=row.start,
        removed_at=row.removed,
        reason=row.reason,
        age_at_install=row.age_at_install,
        serial=row.serial,
        notes=row.notes,
    )


def _identity(stay: Installation) -> tuple[object, ...]:
    return stay.part_id, stay.site_id, stay.installed_at, stay.observed_from


def _span(stay: Installation) -> tuple[datetime, datetime]:
    return stay.observed_from, stay.removed_at or NEVER


def _ends(row: HistoryRow, stored: Installation) -> bool:
    """Closes the stored stay if the row does, and refuses a row that contradicts it."""
    for column, given, kept in (
        ("age_at_install", row.age_at_install, stored.age_at_install or 0),
        ("quantity", row.quantity, stored.quantity),
    ):
        if given is not None and given != kept:
            row.source.refuse(column, f"{given:g} differs from {kept:g} in {stored.describe()}")
    if row.removed and not stored.removed_at:
        stored.removed_at, stored.reason = row.removed, row.reason
        return True
    if row.removed and (row.removed, row.reason) != (stored.removed_at, stored.reason):
        column = "reason" if row.removed == stored.removed_at else "removed"
        row.source.refuse(column, f"differs from {stored.describe()} ({stored.reason}), on record")
    return False


def _refuse_overlaps(stored: list[Installation], added: list[Pair], ended: list[Pair]) -> None:
    rows = {id(stay): row.source for row, stay in added + ended}
    longest = None
    for stay in sorted(stored + [stay for _, stay in added], key=_span):
        if longest and stay.observed_from < _span(longest)[1]:
            blamed, other = (stay, longest) if id(stay) in rows else (longest, stay)
            where = f"in row {rows[id(other)].number}" if id(other) in rows else "on record"
            cause = f"overlaps {other.describe()}, {where}"
            if other.site_id != blamed.site_id:
                cause += "; machines at different sites need different codes"
            rows[id(blamed)].refuse("installed", cause)
        if longest is None or _span(stay)[1] > _span(longest)[1]:
            longest = stay


def _settle_sites(named: NamedRecords, new: list[Pair]) -> None:
    """A machine is where its fitted parts are, and that must be one site."""
    running = defaultdict(list)
    for row, stay in new:
        if not stay.removed_at:
            running[row.equipment].append(row)
    for code, rows in running.items():
        machine = named.equipment[code]
        if machine.retired_at:
            rows[0].source.refuse("removed", f"is empty, but {code} is retired")
        site = named.sites[Counter(row.site for row in rows).most_common(1)[0][0]]
        for row in rows:
            if row.site != site.code:
                cause = f"{code} also has a part fitted at {site.code}; it can be at one site only"
                row.source.refuse("site", cause)
        if machine.site_id != site.pk:
            _move(machine, site, rows[0], named)


def _move(machine: Equipment, site: Site, row: HistoryRow, named: NamedRecords) -> None:
    ended = {(r.position, r.start) for r in named.rows if r.equipment == machine.code and r.removed}
    left = Installation.objects.filter(position__equipment=machine, removed_at=None)
    for stay in left.exclude(site=site):
        if (stay.position.code, stay.observed_from) not in ended:
            row.source.refuse("site", f"{machine.code} still has {stay.describe()} at {stay.site}")
    machine.site = site
    machine.save(update_fields=["site"])


def _follow_quantities(new: list[Pair]) -> None:
    for _, stay in new:
        if not stay.removed_at and stay.quantity != stay.position.quantity:
            Position.objects.filter(pk=stay.position_id).update(quantity=stay.quantity)


def _advance(owner: Site | Equipment, last_date: datetime) -> bool:
    if not owner.records_complete_until or owner.records_complete_until >= last_date:
        return False
    owner.records_complete_until = last_date
    owner.save(update_fields=["records_complete_until"])
    return True

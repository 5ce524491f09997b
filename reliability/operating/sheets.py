"""The columns of the two operating charts, for the page and the spreadsheet alike."""

from collections.abc import Iterator
from datetime import datetime

from core.exports import Cell
from reliability.lives import age_known
from reliability.models import Event, Installation, Reason
from reliability.operating.entries import Entry
from reliability.operating.logbook import Logbook

Line = dict[str, Cell]
IMPORTED = "No report"


def breakdown_lines(book: Logbook) -> Iterator[Line]:
    """The chart of a repairable product: a line for each breakdown, latest first."""
    for entry in sorted(book.failures(), key=lambda entry: (entry.at, entry.stay.pk), reverse=True):
        stay, report = entry.stay, entry.report or Event()
        machine = stay.position.equipment
        yield {
            "Breakdown at": _local(entry.at, stay),
            **_identity(stay),
            "Machine made in": str(machine.manufacture_year or ""),
            "Machine in service from": machine.in_service_on,
            "Part in operation from": _local(stay.installed_at, stay),
            "Defect": report.defect,
            "Meter": report.meter_value,
            "Operation until the breakdown": book.age(stay, entry.at) if age_known(stay) else None,
            "Operation since the last event": book.since_previous(entry),
            "Counted in": book.unit(stay),
            "Cause": report.cause,
            "Failed element": report.failed_element,
            "Conditions": report.conditions,
            "Remedy": report.get_remedy_display() or "Removed",
            "Repair time": report.repair_time,
            "Running again at": _local(report.restarted_at, stay),
            "Out of operation": report.downtime,
            "Material cost": report.material_cost,
            "Labour cost": report.labour_cost,
            "Repair category": report.get_repair_category_display(),
            "Observations": report.remarks if entry.report else stay.notes,
            "Signature": _signature(entry.report, stay),
        }


def replacement_lines(book: Logbook) -> Iterator[Line]:
    """The chart of a non-repairable part: a line for each unit or set fitted, latest first."""
    for stay in sorted(book.spans, key=lambda stay: (stay.observed_from, stay.pk), reverse=True):
        end = book.spans[stay][1]
        last = Entry(stay, end, stay.closed_by) if stay.removed_at == end else None
        fitting, removal = stay.opened_by or Event(), (last and last.report) or Event()
        reason = Reason(stay.reason).label if last else "Still fitted"
        yield {
            "Installed": _local(stay.installed_at, stay) or "Unknown",
            **_identity(stay),
            "Contract": stay.contract,
            "Quantity": stay.quantity,
            "Measuring unit": stay.part.unit_of_measure,
            "Installation document": fitting.document,
            "Its date": fitting.document_date,
            "Dismantled": _local(end if last else None, stay),
            "Operation": book.age(stay, end) if age_known(stay) else None,
            "Counted in": book.unit(stay),
            "Dismantling document": removal.document,
            "That document's date": removal.document_date,
            "Reason for replacement": ": ".join(filter(None, (reason, removal.defect))),
            "Cause": removal.cause,
            "Observations": "\n".join(filter(None, (stay.notes, removal.remarks))),
            "Signature": _signature(last.report if last else stay.opened_by, stay),
        }


def _identity(stay: Installation) -> Line:
    supplier = stay.supplier or stay.part.supplier
    return {
        "Place": stay.site.label,
        "Machine": stay.position.equipment.code,
        "Position": stay.position.code,
        "Part": stay.part.code,
        "Serial": stay.serial,
        "Supplier": supplier.label if supplier else "",
    }


def _local(moment: datetime | None, stay: Installation) -> datetime | None:
    return moment.astimezone(stay.site.zone) if moment else None


def _signature(report: Event | None, stay: Installation) -> str:
    return f"{report.recorded_by}, {stay.site.clock(report.recorded_at)}" if report else IMPORTED

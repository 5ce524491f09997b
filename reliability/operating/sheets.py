"""The columns of the two operating charts, for the page and the spreadsheet alike."""

from collections.abc import Iterator
from datetime import datetime

from django.utils.translation import gettext, gettext_noop

from core.exports import Cell
from reliability.models import Event, Installation
from reliability.operating.entries import Entry
from reliability.operating.logbook import Logbook

# Keys are translated only where they are shown, so that two alike cannot merge two columns.
Line = dict[str, Cell]


def breakdown_lines(book: Logbook) -> Iterator[Line]:
    """The chart of a repairable product: a line for each breakdown, latest first."""
    for entry in sorted(book.failures(), key=lambda entry: (entry.at, entry.stay.pk), reverse=True):
        stay, report = entry.stay, entry.report or Event()
        machine = stay.position.equipment
        yield {
            gettext_noop("Breakdown at"): _local(entry.at, stay),
            **_identity(stay),
            gettext_noop("Machine made in"): str(machine.manufacture_year or ""),
            gettext_noop("Machine in service from"): machine.in_service_on,
            gettext_noop("Part in operation from"): _local(stay.installed_at, stay),
            gettext_noop("Defect"): report.defect,
            gettext_noop("Meter"): report.meter_value,
            gettext_noop("Operation until the breakdown"): book.known_age(stay, entry.at),
            gettext_noop("Operation since the last event"): book.since_previous(entry),
            gettext_noop("Counted in"): book.unit(stay),
            gettext_noop("Cause"): report.cause,
            gettext_noop("Failed element"): report.failed_element,
            gettext_noop("Conditions"): report.conditions,
            gettext_noop("Remedy"): report.get_remedy_display() or gettext("Removed"),
            gettext_noop("Repair time"): report.repair_time,
            gettext_noop("Running again at"): _local(report.restarted_at, stay),
            gettext_noop("Out of operation"): report.downtime,
            gettext_noop("Material cost"): report.material_cost,
            gettext_noop("Labour cost"): report.labour_cost,
            gettext_noop("Repair category"): report.get_repair_category_display(),
            gettext_noop("Observations"): report.remarks if entry.report else stay.notes,
            gettext_noop("Signature"): _signature(entry.report, stay),
        }


def replacement_lines(book: Logbook) -> Iterator[Line]:
    """The chart of a non-repairable part: a line for each unit or set fitted, latest first."""
    for stay in sorted(book.spans, key=lambda stay: (stay.observed_from, stay.pk), reverse=True):
        end = book.spans[stay][1]
        last = Entry(stay, end, stay.closed_by) if stay.removed_at == end else None
        fitting, removal = stay.opened_by or Event(), (last and last.report) or Event()
        reason = stay.get_reason_display() if last else gettext("Still fitted")
        if removal.defect:
            reason = f"{reason}: {removal.defect}"
        yield {
            gettext_noop("Installed"): _local(stay.installed_at, stay) or gettext("Unknown"),
            **_identity(stay),
            gettext_noop("Contract"): stay.contract,
            gettext_noop("Quantity"): stay.quantity,
            gettext_noop("Measuring unit"): stay.part.unit_of_measure,
            gettext_noop("Installation document"): fitting.document,
            gettext_noop("Its date"): fitting.document_date,
            gettext_noop("Dismantled"): _local(end if last else None, stay),
            gettext_noop("Operation"): book.known_age(stay, end),
            gettext_noop("Counted in"): book.unit(stay),
            gettext_noop("Dismantling document"): removal.document,
            gettext_noop("That document's date"): removal.document_date,
            gettext_noop("Reason for replacement"): reason,
            gettext_noop("Cause"): removal.cause,
            gettext_noop("Observations"): "\n".join(filter(None, (stay.notes, removal.remarks))),
            gettext_noop("Signature"): _signature(last.report if last else stay.opened_by, stay),
        }


def _identity(stay: Installation) -> Line:
    supplier = stay.supplier or stay.part.supplier
    return {
        gettext_noop("Place"): stay.site.label,
        gettext_noop("Machine"): stay.position.equipment.code,
        gettext_noop("Position"): stay.position.code,
        gettext_noop("Part"): stay.part.code,
        gettext_noop("Serial"): stay.serial,
        gettext_noop("Supplier"): supplier.label if supplier else "",
    }


def _local(moment: datetime | None, stay: Installation) -> datetime | None:
    return moment.astimezone(stay.site.zone) if moment else None


def _signature(report: Event | None, stay: Installation) -> str:
    if report is None:
        return gettext("No report")
    return f"{report.recorded_by}, {stay.site.clock(report.recorded_at)}"

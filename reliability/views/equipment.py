from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.pages import FormPage, ListPage, Page
from inventory.models import LifeUnit
from reliability import filters, tables
from reliability.ages import age_known, ages
from reliability.forms import equipment as forms
from reliability.models import Equipment, Event, Installation, Position
from reliability.periods import RecordedPeriods
from reliability.usage import CALENDAR, NO_METER, Usage, load_usage

REPORTS = Event.objects.select_related("site", "part", "position__equipment")


class EquipmentList(ListPage):
    title = _("Machines")
    empty_text = _("No machines yet.")
    queryset = Equipment.objects.select_related("site")
    table_class = tables.EquipmentTable
    filterset_class = filters.EquipmentFilter

    def get_queryset(self) -> Any:
        return super().get_queryset().annotate(is_down=filters.is_down(self.user))

    def get_actions(self) -> dict[str, str]:
        actions = {
            gettext("Add a machine"): "equipment-add",
            gettext("QR labels"): "equipment-labels",
        }
        return actions if self.user.can_manage else {}


@dataclass(frozen=True)
class Fitted:
    """What a position holds now. The age is in days where the machine's usage is unknown."""

    stay: Installation
    age: float
    unit: LifeUnit
    is_known: bool


class EquipmentPage(Page):
    title = "{record}"
    template_name = "reliability/equipment.html"
    queryset = Equipment.objects.select_related("site", "supplier")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        machine = self.record
        periods = RecordedPeriods(machines=[machine.pk])
        usage = {unit: each for (_, unit), each in load_usage([machine.pk]).items()}
        stays = Installation.objects.filter(position__equipment=machine, removed_at=None)
        stays = stays.select_related("part")
        fitted = {stay.position_id: _fitted(stay, machine, usage, periods) for stay in stays}
        reports = REPORTS.visible_to(self.user).filter(Event.STANDING, position__equipment=machine)
        down = list(reports.filter(Event.DOWN))
        awaiting = {event.position_id: event for event in down if event.is_awaiting}
        recent = tables.EventTable(
            list(reports[:10]),
            exclude=["equipment"],
            orderable=False,
            empty_text=gettext("No reports yet."),
        )
        is_live = not (machine.records_complete_until or machine.site.records_complete_until)
        return super().get_context_data(
            positions=[
                (position, fitted.get(position.pk), awaiting.get(position.pk))
                for position in machine.positions.select_related("given_by")
            ],
            meters=[(m, usage[m.unit], m.readings.first()) for m in machine.meters.all()],
            down_since=down[-1].occurred_at if down else None,
            can_restart=len(down) > len(awaiting),
            records_end=None if is_live else periods.end(machine.site_id, machine.pk),
            table=recent,
            **context,
        )


def _fitted(
    stay: Installation, machine: Equipment, usage: dict[str, Usage], periods: RecordedPeriods
) -> Fitted:
    """After a gap, only the time since then is sure."""
    end = periods.end(machine.site_id, machine.pk)
    end = machine.ran_until(end, stay.observed_from, machine.site)
    resumed = periods.last_gap_end(machine.site_id, machine.pk, stay.observed_from, end)
    unit = LifeUnit(stay.part.life_unit)
    meter = CALENDAR if unit == LifeUnit.DAYS else usage.get(unit, NO_METER)
    if meter.per_day is None:
        days = (end - (resumed or stay.installed_at or stay.observed_from)).days
        return Fitted(stay, max(days, 0), LifeUnit.DAYS, bool(stay.installed_at and not resumed))
    unsure = ages(stay, meter, resumed)[1] if resumed else 0
    return Fitted(stay, ages(stay, meter, end)[1] - unsure, unit, age_known(stay) and not resumed)


class MachineFormPage(FormPage):
    queryset = Equipment.objects.select_related("site")


class EquipmentEdit(MachineFormPage):
    form_class = forms.EquipmentForm


class EquipmentMove(MachineFormPage):
    title = _("Move {record}")
    explanation = _("Its parts keep their ages. Their past stays count for the old site.")
    form_class = forms.MoveForm


class EquipmentRetire(MachineFormPage):
    title = _("Retire {record}")
    explanation = _("Its parts stop ageing and need no more spares. Its history still counts.")
    button = _("Retire")
    form_class = forms.RetireForm


class UndoRetirement(MachineFormPage):
    title = _("Undo the retirement of {record}")
    explanation = _("Its parts count as having run all along.")
    button = _("Undo")
    form_class = forms.UndoRetirementForm


class PositionList(ListPage):
    title = _("Positions")
    empty_text = _("Positions are added on a machine's page.")
    queryset = Position.objects.select_related("equipment").order_by("equipment__code", "code")
    table_class = tables.PositionTable
    filterset_class = filters.PositionFilter


class PositionAdd(MachineFormPage):
    title = _("Add a position to {record}")
    form_class = forms.NewPositionForm


class PositionEdit(FormPage):
    title = _("Edit {record} on {record.equipment}")
    queryset = Position.objects.all()
    form_class = forms.PositionForm


class InstallationList(ListPage):
    title = _("Installations")
    empty_text = _("Installations come from reports, imports and a machine's page.")
    queryset = Installation.objects.select_related("position__equipment", "part", "site")
    table_class = tables.InstallationTable
    filterset_class = filters.InstallationFilter


class InstallationAdd(FormPage):
    title = _("Add an installation in {record} on {record.equipment}")
    explanation = _("This records history, and moves no stock.")
    queryset = Position.objects.all()
    form_class = forms.InstallationForm


class InstallationEdit(FormPage):
    title = _("Edit {record} on {record.position.equipment}")
    delete_page = "installation-delete"
    queryset = Installation.objects.all()
    form_class = forms.InstallationForm


class InstallationDelete(FormPage):
    title = _("Delete {record}")
    explanation = _("Only for one that never happened: its life will no longer count.")
    button, success_message = _("Delete"), _("Deleted.")
    queryset = Installation.objects.all()
    form_class = forms.DeleteInstallationForm

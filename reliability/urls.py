from django.urls import path
from django.utils.translation import gettext_lazy as _

from core.pages import add_and_edit
from reliability.operating import views as operating
from reliability.views import (
    equipment,
    events,
    labels,
    meters,
    parts_lists,
    periods,
    serials,
    warranty,
)

PAGES = [
    ("equipment/", equipment.EquipmentList, "equipment-list"),
    ("equipment/labels/", labels.Labels, "equipment-labels"),
    ("equipment/<int:pk>/", equipment.EquipmentPage, "equipment"),
    ("equipment/<int:pk>/move/", equipment.EquipmentMove, "equipment-move"),
    ("equipment/<int:pk>/retire/", equipment.EquipmentRetire, "equipment-retire"),
    ("equipment/<int:pk>/undo-retirement/", equipment.UndoRetirement, "equipment-unretire"),
    ("equipment/<int:pk>/positions/add/", equipment.PositionAdd, "position-add"),
    ("equipment/<int:pk>/meters/add/", meters.MeterAdd, "meter-add"),
    ("equipment/<int:pk>/reading/", meters.ReadingAdd, "reading-add"),
    ("equipment/<int:pk>/failure/", events.FailureAdd, "failure-add"),
    ("equipment/<int:pk>/replacement/", events.PreventiveAdd, "preventive-add"),
    ("equipment/<int:pk>/restart/", events.Restart, "equipment-restart"),
    ("equipment/<int:pk>/chart/", operating.MachineChart, "machine-chart"),
    ("parts/<int:pk>/chart/", operating.PartChart, "part-chart"),
    ("parts/<int:pk>/serial/", serials.SerialPage, "serial"),
    ("warranty/", warranty.WarrantyList, "warranty-list"),
    ("reports/<int:pk>/claim/", warranty.ReportClaim, "report-claim"),
    ("installations/<int:pk>/claim/", warranty.StayClaim, "stay-claim"),
    ("positions/", equipment.PositionList, "position-list"),
    ("positions/<int:pk>/edit/", equipment.PositionEdit, "position-edit"),
    ("positions/<int:pk>/installations/add/", equipment.InstallationAdd, "installation-add"),
    ("parts-lists/", parts_lists.LineList, "parts-list-list"),
    ("parts-lists/<int:pk>/delete/", parts_lists.LineDelete, "parts-list-delete"),
    ("sites/<int:pk>/periods/", periods.SitePeriods, "site-periods"),
    ("periods/add/", periods.PeriodAdd, "period-add"),
    ("periods/<int:pk>/delete/", periods.PeriodDelete, "period-delete"),
    ("installations/", equipment.InstallationList, "installation-list"),
    ("installations/<int:pk>/edit/", equipment.InstallationEdit, "installation-edit"),
    ("installations/<int:pk>/delete/", equipment.InstallationDelete, "installation-delete"),
    ("meters/<int:pk>/edit/", meters.MeterEdit, "meter-edit"),
    ("meters/<int:pk>/plans/add/", meters.UsagePlanAdd, "usage-plan-add"),
    ("usage-plans/<int:pk>/edit/", meters.UsagePlanEdit, "usage-plan-edit"),
    ("usage-plans/<int:pk>/delete/", meters.UsagePlanDelete, "usage-plan-delete"),
    ("readings/", meters.ReadingList, "reading-list"),
    ("readings/<int:pk>/edit/", meters.ReadingEdit, "reading-edit"),
    ("readings/<int:pk>/delete/", meters.ReadingDelete, "reading-delete"),
    ("reports/", events.EventList, "event-list"),
    ("reports/<int:pk>/", events.EventPage, "event"),
    ("reports/<int:pk>/correct/", events.EventCorrect, "event-correct"),
    ("reports/<int:pk>/void/", events.EventVoid, "event-void"),
    ("reports/<int:pk>/fit/", events.FitAwaited, "event-fit"),
]
urlpatterns = [
    *(path(route, page.as_view(), name=name) for route, page, name in PAGES),
    *add_and_edit("equipment", "equipment", equipment.EquipmentEdit, _("Add a machine")),
    *add_and_edit("parts-lists", "parts-list", parts_lists.LineEdit, _("Add to a parts list")),
]

"""Until when the records can be trusted. After that, silence is no evidence of good running."""

from datetime import datetime, timedelta
from typing import TypeVar

from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone
from django.utils.translation import gettext

from core.models import Site
from reliability.models import Equipment, Event

Owner = TypeVar("Owner", Site, Equipment)
LONG_SILENCE = timedelta(days=90)


class RecordEnds:
    """The declared date or the last report, whichever is later; now, for a live site.

    Reports are looked up rather than copied to the site, so that voiding one undoes its effect.
    An `as_of` time asserts that all records are complete until then.
    """

    def __init__(self, as_of: datetime | None = None) -> None:
        self.now = timezone.now()
        self.sites = {site.pk: site for site in _with_last_report(Site.objects.all(), "site")}
        self.machines: dict[int, datetime] = {}
        if as_of:
            self.by_site = {pk: site.localize(as_of, "as_of") for pk, site in self.sites.items()}
            return
        self.by_site = {pk: self._end(site) for pk, site in self.sites.items()}
        apart = Equipment.objects.exclude(records_complete_until=None)
        for machine in _with_last_report(apart, "position__equipment"):
            self.machines[machine.pk] = self._end(machine)

    def of(self, site_id: int, equipment_id: int) -> datetime:
        return self.machines.get(equipment_id) or self.by_site[site_id]

    def _end(self, record: Site | Equipment) -> datetime:
        declared = record.records_complete_until or self.now
        return max(declared, vars(record)["last_report"] or declared)


def silence_warnings(event: Event) -> list[str]:
    """Says so if this report moves the records' end across a long time without any."""
    machine = event.position.equipment
    owner = machine if machine.records_complete_until else event.site
    declared = owner.records_complete_until
    if event.voided_at or not declared or event.occurred_at - declared <= LONG_SILENCE:
        return []
    path = "position__equipment" if owner is machine else "site"
    others = Event.objects.filter(Event.STANDING, (path, owner)).exclude(pk=event.pk)
    last = others.order_by("-occurred_at").values_list("occurred_at", flat=True).first()
    end = max(declared, last or declared)
    if event.occurred_at - end <= LONG_SILENCE:
        return []
    warning = gettext(
        "The records of {code} ended on {end}. The {days:,} days up to this report now count as "
        "running without a failure, which lowers stock levels. If failures went unrecorded, import "
        "them."
    )
    days = (event.occurred_at - end).days
    return [warning.format(code=owner.code, end=event.site.clock(end), days=days)]


def _with_last_report(records: QuerySet[Owner], path: str) -> QuerySet[Owner]:
    reports = Event.objects.filter(Event.STANDING, (path, OuterRef("pk"))).order_by("-occurred_at")
    return records.annotate(last_report=Subquery(reports.values("occurred_at")[:1]))

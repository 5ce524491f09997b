"""Until when the records can be trusted. After that, silence is no evidence of good running."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db.models import OuterRef, Subquery
from django.utils import timezone

from core.batches import batches
from core.models import Site
from reliability.models import Equipment, Event

LONG_SILENCE = timedelta(days=90)


class RecordEnds:
    """The declared date or the last report, whichever is later; now, for a live site.

    Reports are looked up rather than copied to the site, so that voiding one undoes its effect.
    An `as_of` time asserts that all records are complete until then. `of` knows only `machines`.
    """

    def __init__(self, as_of: datetime | None = None, machines: Iterable[int] = ()) -> None:
        self.now = timezone.now()
        sites = Site.objects.annotate(last_report=_last_report("site"))
        self.sites: dict[int, Site] = {site.pk: site for site in sites}
        self._own: dict[int, datetime | None] = dict.fromkeys(machines)
        if as_of:
            self.by_site = {pk: site.localize(as_of, "as_of") for pk, site in self.sites.items()}
            return
        self.by_site = {
            site.pk: _later(site.records_complete_until or self.now, site.last_report)
            for site in sites
        }
        apart = Equipment.objects.exclude(records_complete_until=None).order_by()
        rows = apart.values_list(
            "pk", "records_complete_until", _last_report("position__equipment")
        )
        for batch in batches(list(self._own)):
            for pk, declared, last_report in rows.filter(pk__in=batch):
                self._own[pk] = _later(declared, last_report)

    def of(self, site_id: int, equipment_id: int) -> datetime:
        return self._own[equipment_id] or self.by_site[site_id]


def _last_report(path: str) -> Subquery:
    reports = Event.objects.filter(Event.STANDING, (path, OuterRef("pk"))).order_by("-occurred_at")
    return Subquery(reports.values("occurred_at")[:1])


def _later(declared: datetime, last_report: datetime | None) -> datetime:
    return max(declared, last_report or declared)

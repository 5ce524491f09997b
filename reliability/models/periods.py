from datetime import date, datetime, timedelta

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.models import EditableRecord, Site
from inventory.models import Part
from reliability.models.equipment import Equipment


class Source(models.TextChoices):
    # A log names a position only once it has had a replacement; a history names them all.
    LOG = "log", _("Replacement log")
    HISTORY = "history", _("History of fitted parts")
    ISSUES = "issues", _("Issues from the store")


def days_of(site: Site, start: datetime, end: datetime) -> tuple[date, date]:
    """The first and the last day. What ends at midnight does not reach into the next day."""
    last = max(start, end - timedelta(microseconds=1))
    return start.astimezone(site.zone).date(), last.astimezone(site.zone).date()


class RecordedPeriod(EditableRecord):
    """A time in which records were kept, so that silence means no use; or a gap in one."""

    site_path = "site"

    site = models.ForeignKey(Site, models.CASCADE, verbose_name=_("site"), related_name="periods")
    source = models.CharField(_("records"), max_length=20, choices=Source)
    start = models.DateTimeField(_("from"))
    end = models.DateTimeField(_("until"))
    is_gap = models.BooleanField(
        _("gap"), default=False, help_text=_("Nothing was recorded, whatever a file's span says.")
    )
    equipment = models.ForeignKey(
        Equipment,
        models.CASCADE,
        verbose_name=_("equipment"),
        null=True,
        blank=True,
        related_name="periods",
        help_text=_("Only if this machine's replacements were recorded apart from its site's."),
    )
    part = models.ForeignKey(
        Part,
        models.CASCADE,
        verbose_name=_("part"),
        null=True,
        blank=True,
        related_name="+",
        help_text=_("Only for a gap in one part's issues."),
    )
    # It adds to what the files and reports imply, so taking it back leaves exactly that.
    declared = models.BooleanField(
        _("declared"), default=False, help_text=_("Stated by a manager, not told from a file.")
    )
    # A file's first and last rows fall short of the time that it was exported for.
    slack_days = models.FloatField(
        _("slack (days)"),
        default=0,
        help_text=_("How far beyond its ends records may have been kept."),
    )

    class Meta:
        ordering = ["site__code", "source", "start", "pk"]
        constraints = [
            models.CheckConstraint(
                name="period_ends_after_its_start",
                condition=Q(end__gte=F("start")),
                violation_error_message=_("It cannot end before it starts."),
            )
        ]

    def get_absolute_url(self) -> str:
        return reverse("site-periods", args=[self.site_id])

    @property
    def is_mark(self) -> bool:
        """A moment at which records were kept, which does not say when they began."""
        return self.start == self.end and not self.slack_days

    def __str__(self) -> str:
        if self.is_gap:
            words = gettext("the gap at {site} from {start} to {end}")
        else:
            words = gettext("the records of {site} from {start} to {end}")
        start, end = days_of(self.site, self.start, self.end)
        return words.format(site=self.site.code, start=start, end=end)

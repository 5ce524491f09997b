from django.db import models
from django.db.models import F, Q

from core import validators
from core.models import EditableRecord, Site, User
from inventory.models import Part, Supplier
from inventory.models.catalogue import QUANTITY
from reliability.models.equipment import Position
from reliability.models.events import Claim, Event
from reliability.models.meters import MeterReading


class Reason(models.TextChoices):
    FAILURE = "failure"
    PREVENTIVE = "preventive"
    RETIRED = "retired"
    MOVED = "moved"


class Installation(EditableRecord):
    """One stay of a part in a position, at one site, from `observed_from` to `removed_at`."""

    site_path = "site"

    position = models.ForeignKey(Position, models.PROTECT, related_name="installations")
    site = models.ForeignKey(Site, models.PROTECT)
    part = models.ForeignKey(Part, models.PROTECT, db_index=False)  # Indexed with the site.
    quantity = models.PositiveIntegerField(default=1, validators=QUANTITY)
    installed_at = models.DateTimeField(
        "fitted", null=True, blank=True, help_text="Empty if nobody knows."
    )
    observed_from = models.DateTimeField(
        blank=True, help_text="When recording began, if that was after the part was fitted."
    )
    age_at_install = models.FloatField(
        "age when fitted",
        null=True,
        blank=True,
        validators=[validators.not_negative],
        help_text="In the part's life unit, if it had been used before.",
    )
    removed_at = models.DateTimeField("removed", null=True, blank=True)
    reason = models.CharField("reason for removal", max_length=20, choices=Reason, blank=True)
    serial = models.CharField(max_length=100, blank=True)
    supplier = models.ForeignKey(Supplier, models.PROTECT, null=True, blank=True)
    contract = models.CharField(max_length=100, blank=True)
    refurbished = models.BooleanField(default=False)
    notes = models.TextField(blank=True)
    # For a failure that ended it and has no report of its own.
    claim = models.CharField("warranty claim", max_length=20, choices=Claim, default=Claim.NONE)

    opened_by = models.OneToOneField(
        Event, models.PROTECT, null=True, blank=True, related_name="opened"
    )
    closed_by = models.OneToOneField(
        Event, models.PROTECT, null=True, blank=True, related_name="closed"
    )
    # Imported dates often lack a time, so the date alone cannot pick among a day's readings.
    install_reading = models.ForeignKey(
        MeterReading, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    removal_reading = models.ForeignKey(
        MeterReading, models.SET_NULL, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["-observed_from", "-pk"]
        indexes = [
            models.Index(fields=["part", "site"]),
            models.Index(fields=["observed_from", "id"]),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["position"],
                condition=Q(removed_at=None),
                name="one_part_fitted_in_a_position",
                violation_error_message="This position already holds a part.",
            ),
            models.CheckConstraint(
                name="removed_after_fitted",
                condition=Q(removed_at=None) | Q(removed_at__gte=F("observed_from")),
                violation_error_message="It cannot be removed before it was fitted or observed.",
            ),
            models.CheckConstraint(
                name="observed_after_fitted",
                condition=Q(installed_at=None) | Q(observed_from__gte=F("installed_at")),
                violation_error_message="It cannot be observed before it was fitted.",
            ),
            models.CheckConstraint(
                name="removal_has_a_reason",
                condition=Q(removed_at=None, reason="")
                | Q(removed_at__isnull=False, reason__in=Reason.values),
                violation_error_message="Give both the time and the reason of removal, or neither.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.part.label} in {self.position.code}"

    def get_absolute_url(self) -> str:
        return self.position.get_absolute_url()

    def describe(self, reader: User | None = None) -> str:
        if reader and not reader.has_site(self.site_id):
            return "a stay at another site"
        end = f"to {self.site.clock(self.removed_at)}" if self.removed_at else "on"
        return f"the stay of {self.part.code} from {self.site.clock(self.observed_from)} {end}"

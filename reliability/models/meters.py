from django.db import models
from django.urls import reverse

from core import validators
from core.models import EditableRecord, User
from reliability.models.equipment import Equipment


class MeterUnit(models.TextChoices):
    HOURS = "hours", "hours"
    KM = "km", "km"
    CYCLES = "cycles", "cycles"


class MeterAnswer(models.TextChoices):
    """Why a reading does not follow from the one before it."""

    ROLLOVER = "rollover", "The meter rolled over"
    NEW_METER = "new_meter", "It is a new meter"
    CONFIRMED = "confirmed", "The jump is right"


class Meter(EditableRecord):
    site_path = "equipment__site"

    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="meters")
    unit = models.CharField(max_length=10, choices=MeterUnit, default=MeterUnit.HOURS)
    planned_per_day = models.FloatField(
        "planned usage per day",
        null=True,
        blank=True,
        validators=[validators.not_negative],
        help_text="Averaged over all days, idle ones too. Empty: the meter's recent rate.",
    )

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                "equipment",
                "unit",
                name="one_meter_for_each_unit",
                violation_error_message="This machine already has a meter in this unit.",
            )
        ]

    def __str__(self) -> str:
        return f"the {self.unit} meter of {self.equipment.code}"

    def get_absolute_url(self) -> str:
        return reverse("equipment", args=[self.equipment_id])


class UsagePlan(EditableRecord):
    """From its date on, this takes the place of the meter's planned usage."""

    site_path = "meter__equipment__site"

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="plans")
    starts_on = models.DateField("from")
    per_day = models.FloatField(
        "usage per day", validators=[validators.not_negative], help_text="0 for a stoppage."
    )

    class Meta:
        ordering = ["starts_on"]
        constraints = [
            models.UniqueConstraint(
                "meter",
                "starts_on",
                name="one_plan_from_each_date",
                violation_error_message="Another change of usage starts on this date.",
            )
        ]

    def __str__(self) -> str:
        return f"the usage of {self.meter.equipment.code} from {self.starts_on}"

    def get_absolute_url(self) -> str:
        return self.meter.get_absolute_url()


class MeterReading(EditableRecord):
    site_path = "meter__equipment__site"

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="readings")
    read_at = models.DateTimeField()
    value = models.FloatField("meter reading", validators=[validators.not_negative])
    answer = models.CharField(max_length=20, choices=MeterAnswer, blank=True)
    event = models.OneToOneField(
        "reliability.Event", models.PROTECT, null=True, blank=True, related_name="reading"
    )
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-read_at", "-value"]
        indexes = [
            models.Index(fields=["meter", "read_at"]),
            models.Index(fields=["read_at", "value"]),
        ]

    def __str__(self) -> str:
        return f"the reading of {self.value:,.12g} {self.meter.unit}"

    def get_absolute_url(self) -> str:
        return self.meter.get_absolute_url()

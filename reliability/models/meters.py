from collections.abc import Collection

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core import validators
from core.models import EditableRecord, User
from reliability.models.equipment import Equipment


class MeterUnit(models.TextChoices):
    HOURS = "hours", _("hours")
    KM = "km", _("km")
    MILES = "miles", _("miles")
    CYCLES = "cycles", _("cycles")


KM_IN: dict[str, float] = {MeterUnit.KM: 1.0, MeterUnit.MILES: 1.609344}


def unit_read_for(life_unit: str, meters: Collection[str]) -> str:
    """Which of a machine's meters is read when a part is changed. It may not be there yet."""
    if life_unit not in MeterUnit.values:
        return next(iter(meters), MeterUnit.HOURS)
    if life_unit in KM_IN and life_unit not in meters:
        return next((unit for unit in meters if unit in KM_IN), life_unit)
    return life_unit


class MeterAnswer(models.TextChoices):
    """Why a reading does not follow from the one before it."""

    ROLLOVER = "rollover", _("The meter rolled over")
    NEW_METER = "new_meter", _("It is a new meter")
    CONFIRMED = "confirmed", _("The jump is right")


class Meter(EditableRecord):
    site_path = "equipment__site"

    equipment = models.ForeignKey(
        Equipment, models.PROTECT, verbose_name=_("equipment"), related_name="meters"
    )
    unit = models.CharField(_("unit"), max_length=10, choices=MeterUnit, default=MeterUnit.HOURS)
    planned_per_day = models.FloatField(
        _("planned usage per day"),
        null=True,
        blank=True,
        validators=[validators.not_negative],
        help_text=_("Averaged over all days, idle ones too. Empty: the meter's recent rate."),
    )

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                "equipment",
                "unit",
                name="one_meter_for_each_unit",
                violation_error_message=_("This machine already has a meter in this unit."),
            )
        ]

    def __str__(self) -> str:
        return gettext("the {unit} meter of {equipment}").format(
            unit=self.unit, equipment=self.equipment.code
        )

    def get_absolute_url(self) -> str:
        return reverse("equipment", args=[self.equipment_id])


class UsagePlan(EditableRecord):
    """From its date on, this takes the place of the meter's planned usage."""

    site_path = "meter__equipment__site"

    meter = models.ForeignKey(Meter, models.PROTECT, verbose_name=_("meter"), related_name="plans")
    starts_on = models.DateField(_("from"))
    per_day = models.FloatField(
        _("usage per day"), validators=[validators.not_negative], help_text=_("0 for a stoppage.")
    )

    class Meta:
        ordering = ["starts_on"]
        constraints = [
            models.UniqueConstraint(
                "meter",
                "starts_on",
                name="one_plan_from_each_date",
                violation_error_message=_("Another change of usage starts on this date."),
            )
        ]

    def __str__(self) -> str:
        return gettext("the usage of {equipment} from {starts_on}").format(
            equipment=self.meter.equipment.code, starts_on=self.starts_on
        )

    def get_absolute_url(self) -> str:
        return self.meter.get_absolute_url()


class MeterReading(EditableRecord):
    site_path = "meter__equipment__site"

    meter = models.ForeignKey(
        Meter, models.PROTECT, verbose_name=_("meter"), related_name="readings"
    )
    read_at = models.DateTimeField(_("read at"))
    value = models.FloatField(_("meter reading"), validators=[validators.not_negative])
    answer = models.CharField(_("answer"), max_length=20, choices=MeterAnswer, blank=True)
    event = models.OneToOneField(
        "reliability.Event",
        models.PROTECT,
        verbose_name=_("event"),
        null=True,
        blank=True,
        related_name="reading",
    )
    recorded_by = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("recorded by"), null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["-read_at", "-value"]
        indexes = [
            models.Index(fields=["meter", "read_at"]),
            models.Index(fields=["read_at", "value"]),
        ]

    def __str__(self) -> str:
        return gettext("the reading of {value:,.12g} {unit}").format(
            value=self.value, unit=self.meter.unit
        )

    def get_absolute_url(self) -> str:
        return self.meter.get_absolute_url()

from django.db import models
from django.db.models import F, Q

from core.models import EditableRecord, Site, User
from inventory.models.catalogue import QUANTITY, Part


class Workshop(models.TextChoices):
    LOCAL = "local", "Local workshop"
    CENTRAL = "central", "Central workshop or supplier"


class Repair(EditableRecord):
    """A removed unit or set, from its removal until it is back in stock or scrapped."""

    site_path = "site"

    part = models.ForeignKey(Part, models.PROTECT)
    site = models.ForeignKey(Site, models.PROTECT, help_text="Where it was removed.")
    serial = models.CharField(max_length=100, blank=True)
    quantity = models.PositiveIntegerField(default=1, validators=QUANTITY)
    removed_at = models.DateTimeField("removed")
    workshop = models.CharField(max_length=20, choices=Workshop, blank=True)
    sent_at = models.DateTimeField(null=True, blank=True)
    due_on = models.DateField("due back", null=True, blank=True)
    closed_at = models.DateTimeField(null=True, blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    scrapped = models.PositiveIntegerField(default=0)
    receipt = models.OneToOneField(
        "inventory.Movement", models.PROTECT, null=True, blank=True, related_name="+"
    )

    OPEN = Q(closed_at=None)

    class Meta:
        ordering = ["-removed_at", "-pk"]
        constraints = [
            models.CheckConstraint(
                name="scrapped_within_repair",
                condition=Q(scrapped__lte=F("quantity")),
                violation_error_message="More cannot be scrapped than was removed.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.part.label} {self.serial}".strip()

    @property
    def state(self) -> str:
        if self.closed_at:
            return "scrapped" if self.scrapped == self.quantity else "returned"
        return "in repair" if self.sent_at else "removed"

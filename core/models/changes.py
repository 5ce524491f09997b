from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.models.records import Record, Site
from core.models.users import User


class Change(Record):
    """Who changed a record, when and how. With no site, it is for users who have them all."""

    site_path = "site"

    class Action(models.TextChoices):
        ADDED = "added", _("Added")
        CHANGED = "changed", _("Changed")
        DELETED = "deleted", _("Deleted")

    kind = models.CharField(max_length=50)  # The record's model.
    record_id = models.BigIntegerField()
    record_name = models.TextField()
    site = models.ForeignKey(Site, models.SET_NULL, null=True, related_name="+")
    action = models.CharField(max_length=10, choices=Action)
    details = models.JSONField(default=list)  # In words, as the values read at the time.
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["kind", "record_id"])]

    def __str__(self) -> str:
        return f"{self.record_name} {self.action}"

    @property
    def author(self) -> str:
        return str(self.user or gettext("The command line"))

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.models import EditableRecord
from inventory.models import Part
from inventory.models.catalogue import QUANTITY


def model_key(model: str) -> str:
    """Models are typed by hand, so case and spacing do not tell them apart."""
    return " ".join(model.casefold().split())


class PartsListLine(EditableRecord):
    """Every machine of this model holds so many units of the part."""

    site_path = None

    model = models.CharField(
        _("model"), max_length=200, help_text=_("As it stands on the machines' records.")
    )
    part = models.ForeignKey(Part, models.PROTECT, verbose_name=_("part"))
    quantity = models.PositiveIntegerField(
        _("quantity"),
        default=1,
        validators=QUANTITY,
        help_text=_("The units on one machine. In a named position, they are replaced together."),
    )
    position = models.CharField(_("position"), max_length=100, blank=True)

    class Meta:
        ordering = ["model", "position", "pk"]
        constraints = [
            models.UniqueConstraint(
                *("model", "part", "position"),
                name="line_once_in_a_parts_list",
                violation_error_message=_("This model already lists this part in this position."),
            )
        ]

    def __str__(self) -> str:
        return gettext("{part} on {model}").format(part=self.part.code, model=self.model)

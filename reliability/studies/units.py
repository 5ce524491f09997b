"""A life unit in words. A study stores its code."""

from django.utils.translation import gettext_lazy as _

from inventory.models import LifeUnit

_ONE = {
    LifeUnit.HOURS: _("hour"),
    LifeUnit.KM: _("km"),
    LifeUnit.MILES: _("mile"),
    LifeUnit.CYCLES: _("cycle"),
    LifeUnit.DAYS: _("day"),
}


def plural(unit: str) -> str:
    return str(LifeUnit(unit).label)


def singular(unit: str) -> str:
    return str(_ONE[LifeUnit(unit)])

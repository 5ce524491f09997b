"""Lets a machine's page show forecasts, though `reliability` knows nothing of them."""

from django import template

from forecasting.models import Forecast, current
from reliability.models import Equipment, Installation

register = template.Library()
SHOWN = 5


@register.simple_tag
def likeliest_failures(machine: Equipment) -> list[tuple[Installation, float, Forecast]]:
    fitted = Installation.objects.filter(position__equipment=machine, removed_at=None)
    forecasts = current(Forecast).filter(
        site=machine.site_id, result__part__in=fitted.values("part")
    )
    by_part = {row.result.part_id: row for row in forecasts.defer("months", "distribution")}
    rows = [
        (stay, chance, forecast)
        for stay in fitted.select_related("position", "part").order_by("position__code")
        if (forecast := by_part.get(stay.part_id))
        and (chance := forecast.failure_chances.get(str(stay.position_id)))
    ]
    return sorted(rows, key=lambda row: -row[1])[:SHOWN]

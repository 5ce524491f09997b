from math import floor

from django import template

from core.templatetags.formats import NOTHING
from forecasting.stocking import network

register = template.Library()
downtime = register.filter(network.downtime)


@register.filter
def uptime(share: float | None) -> str:
    """Availabilities differ in their last digits, and are never rounded up."""
    if share is None:
        return NOTHING
    return f"{min(floor(share * 10_000 + 1e-6), 9_999) / 100:.2f}%"

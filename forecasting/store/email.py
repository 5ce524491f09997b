"""The daily email of what is at risk at the reader's sites."""

import logging

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from core.models import User
from core.templatetags.formats import counted, percent
from forecasting.models import Recommendation, current

logger = logging.getLogger(__name__)
MOST_LINES = 50


def send_daily_emails() -> None:
    """Runs every hour, so that a mail server that was down gets another try."""
    now = timezone.now()
    if not settings.SENDS_EMAIL or now.hour < settings.EMAIL_HOUR:
        return
    due = User.objects.filter(is_active=True, daily_email=True).exclude(email="")
    due = due.filter(Q(emailed_on=None) | Q(emailed_on__lt=now.date()))
    for user in due:
        # Claimed first, so that a task delivered twice sends one email.
        if due.filter(pk=user.pk).update(emailed_on=now.date()):
            try:
                _send(user)
            except OSError:
                logger.exception("The daily email to %s failed.", user.username)
                User.objects.filter(pk=user.pk).update(emailed_on=user.emailed_on)


def _send(user: User) -> None:
    rows = current(Recommendation).visible_to(user)
    rows = rows.filter(Recommendation.AT_RISK).select_related("warehouse")
    if not (count := rows.count()):
        return
    lines = [_line(row) for row in rows[:MOST_LINES]]
    if count > MOST_LINES:
        lines.append(f"And {count - MOST_LINES:,} more.")
    if settings.SPARECAST_URL:
        lines += ["", settings.SPARECAST_URL + reverse("recommendation-list")]
    subject = f"Sparecast: {counted(count, 'spare')} at risk"
    send_mail(subject, "\n".join(lines), None, [user.email])


def _line(row: Recommendation) -> str:
    line = (
        f"{row.result.part} in {row.warehouse.code}: {percent(row.risk)} chance of running out; "
        f"{row.on_hand:,} on hand, level {row.stock_level:,}"
    )
    for verb, quantity in (("transfer", row.transfer_quantity), ("order", row.order_quantity)):
        if quantity:
            line += f"; {verb} {quantity:,}"
    return line + (". A machine is waiting." if row.backorders else ".")

"""The daily email of what is at risk at the reader's sites."""

import logging

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, ngettext

from core.models import User
from core.templatetags.formats import percent
from forecasting.freshness import Freshness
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
    freshness, to_count = Freshness.of(rows), rows.filter(count_first=True).count()
    rows = rows.filter(Recommendation.AT_RISK).select_related("warehouse")
    if not ((count := rows.count()) or to_count):
        return
    lines = [_line(row) for row in rows[:MOST_LINES]]
    if count > MOST_LINES:
        lines.append(gettext("And {count:,} more.").format(count=count - MOST_LINES))
    if to_count:
        uncounted = ngettext(
            "Count first: {count:,} shelf was never counted, so its risk is not known.",
            "Count first: {count:,} shelves were never counted, so their risk is not known.",
            to_count,
        )
        lines.append(uncounted.format(count=to_count))
    lines += ["", str(freshness)]
    if settings.SPARECAST_URL:
        lines += ["", settings.SPARECAST_URL + reverse("recommendation-list")]
    subject = ngettext(
        "Sparecast: {count:,} spare at risk", "Sparecast: {count:,} spares at risk", count
    ).format(count=count)
    if not count:
        subject = ngettext(
            "Sparecast: {count:,} shelf to count", "Sparecast: {count:,} shelves to count", to_count
        ).format(count=to_count)
    send_mail(subject, "\n".join(lines), None, [user.email])


def _line(row: Recommendation) -> str:
    facts = [
        gettext("{part} in {warehouse}: {risk} chance of running out").format(
            part=row.result.part, warehouse=row.warehouse.code, risk=percent(row.risk)
        ),
        gettext("{on_hand:,} on hand, level {stock_level:,}").format(
            on_hand=row.on_hand, stock_level=row.stock_level
        ),
    ]
    if quantity := row.superseded_stock:
        facts.append(gettext("{count:,} of the parts that it replaces").format(count=quantity))
    if quantity := row.transfer_quantity:
        facts.append(gettext("transfer {quantity:,}").format(quantity=quantity))
    if quantity := row.order_quantity:
        facts.append(gettext("order {quantity:,}").format(quantity=quantity))
    line = "; ".join(facts) + "."
    waiting = gettext("A machine is waiting.")
    return f"{line} {waiting}" if row.backorders else line

"""Stored backtests. The database holds what is due, and a task does a few seconds of it."""

import logging
import time
from datetime import date, datetime, timedelta

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext

from core.models import Role, User
from forecasting.backtest.models import Backtest
from forecasting.backtest.replay import in_order, replay, summarize
from forecasting.backtest.steps import plan_steps

logger = logging.getLogger(__name__)
# Short, so that a reported failure does not wait long behind a replay.
SECONDS_IN_A_TASK = 2.0
LEASE = timedelta(minutes=2)
MOST_WAITING = 5


def request_backtest(*, user: User, backtest: Backtest) -> Backtest:
    user.require(Role.MANAGER, all_sites=True)
    backtest.requested_by = user
    backtest.full_clean()
    if Backtest.objects.filter(finished_at=None).count() >= MOST_WAITING:
        raise ValidationError(
            gettext("{count} backtests are still running. Wait for one to end.").format(
                count=MOST_WAITING
            )
        )
    start, end = _midnight(backtest.start), _midnight(backtest.end)
    backtest.steps = plan_steps(start, end, backtest.horizon_days)
    if not backtest.steps:
        raise ValidationError(gettext("The records hold no whole window between these dates."))
    backtest.save()
    return backtest


def _midnight(day: date | None) -> datetime | None:
    return datetime.combine(day, datetime.min.time()) if day else None


def lease_backtest() -> int | None:
    """The oldest unfinished backtest, unless a worker has it."""
    now, unfinished = timezone.now(), Backtest.objects.filter(finished_at=None)
    oldest = unfinished.order_by("pk").values_list("pk", flat=True).first()
    free = unfinished.filter(Q(leased_until=None) | Q(leased_until__lte=now), pk=oldest or 0)
    return oldest if oldest and free.update(leased_until=now + LEASE) else None


def advance_backtest(pk: int) -> None:
    if not (backtest := Backtest.objects.filter(pk=pk, finished_at=None).first()):
        return
    done, windows, began = backtest.steps_done, backtest.windows, time.monotonic()
    # If a duplicate of this task has been quicker, this one's work is dropped.
    unchanged = Backtest.objects.filter(pk=pk, steps_done=done)
    try:
        for step in backtest.steps[done:]:
            windows += replay(step, backtest.service_level, is_complete=bool(backtest.end))
            done += 1
            if time.monotonic() - began >= SECONDS_IN_A_TASK:
                break
    except Exception as error:
        logger.exception("Backtest %s failed.", pk)
        unchanged.update(error=f"{type(error).__name__}: {error}", finished_at=timezone.now())
        return
    is_over = done == len(backtest.steps)
    unchanged.update(
        steps_done=done,
        windows=in_order(windows),
        summary=summarize(windows) if is_over else [],
        finished_at=timezone.now() if is_over else None,
        leased_until=None,
    )

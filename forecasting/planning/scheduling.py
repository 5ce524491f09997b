"""Runs plans. The database holds which are due; the broker only carries them."""

import logging
import time
from datetime import timedelta
from uuid import UUID, uuid4

from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext

from forecasting.planning.computing import compute
from forecasting.planning.models import Plan, PlannedLevel, Status
from forecasting.stocking.network import PlanningError

logger = logging.getLogger(__name__)
LEASE = timedelta(minutes=2)
HEARTBEAT_SECONDS = 1
MOST_ATTEMPTS = 3
NO_LEASE = {"lease": None, "leased_until": None}


class LeaseLostError(Exception):
    """The plan was discarded, or has gone to another worker."""


def lease_next() -> tuple[int, UUID] | None:
    """The oldest unfinished plan, if no worker has it. One at a time leaves room for forecasts."""
    now, lease = timezone.now(), uuid4()
    free = Q(leased_until=None) | Q(leased_until__lte=now)
    unfinished = Plan.objects.filter(Plan.UNFINISHED)
    oldest = unfinished.order_by("pk").values_list("pk", "leased_until").first()
    if not oldest or (oldest[1] and oldest[1] > now):
        return None
    # `free` decides, because a second beat may have been quicker.
    won = unfinished.filter(free, pk=oldest[0]).update(lease=lease, leased_until=now + LEASE)
    return (oldest[0], lease) if won else None


def release_leases() -> None:
    Plan.objects.exclude(lease=None).update(**NO_LEASE)


def run(plan_id: int, lease: UUID) -> None:
    # The lease is exchanged for a new one, so a second copy of the message finds nothing to do.
    own = uuid4()
    Plan.objects.filter(pk=plan_id, lease=lease).update(
        lease=own,
        leased_until=timezone.now() + LEASE,
        status=Status.RUNNING,
        progress=0,
        attempts=F("attempts") + 1,
    )
    held = Plan.objects.filter(pk=plan_id, lease=own)
    if not (plan := held.first()):
        return
    last_beat = time.monotonic()

    def report(share: float) -> None:
        nonlocal last_beat
        if time.monotonic() - last_beat >= HEARTBEAT_SECONDS:
            last_beat = time.monotonic()
            if not held.update(progress=share, leased_until=timezone.now() + LEASE):
                raise LeaseLostError

    try:
        if plan.attempts > MOST_ATTEMPTS:
            raise PlanningError(
                gettext("The worker stopped {count} times while on this plan.").format(
                    count=MOST_ATTEMPTS
                )
            )
        fields, levels = compute(plan, report)
        with transaction.atomic():
            if held.update(**fields, status=Status.READY, progress=1, **NO_LEASE):
                PlannedLevel.objects.bulk_create(levels, batch_size=1000)
    except LeaseLostError:
        return
    except PlanningError as error:
        held.update(status=Status.FAILED, error=str(error), **NO_LEASE)
    except Exception as error:
        logger.exception("%s failed.", plan)
        held.update(status=Status.FAILED, error=f"{type(error).__name__}: {error}", **NO_LEASE)

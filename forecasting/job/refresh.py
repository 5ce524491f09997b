"""Computes a batch of parts outside any transaction, then swaps each part's results in."""

import logging
from collections.abc import Sequence
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from forecasting.job.holdings import Holdings
from forecasting.job.outlook import Question, look_ahead
from forecasting.job.recommending import Advice, recommend
from forecasting.job.rows import Rows, write_down
from forecasting.models import (
    Fit,
    Forecast,
    Progress,
    ProposedTransfer,
    Recommendation,
    Result,
    Run,
    Trigger,
)
from forecasting.scheduling import NO_LEASE
from inventory.models import Part, PartVersion

logger = logging.getLogger(__name__)
FIRST_RETRY = timedelta(seconds=15)
LONGEST_RETRY = timedelta(hours=1)
MOST_STARTS = 3


def set_aside_deadly(part_ids: list[int]) -> list[int]:
    """Marks as failed a part that keeps killing its worker, as by using up the memory."""
    deadly = Part.objects.filter(pk__in=part_ids, progress__starts__gt=MOST_STARTS)
    versions = {part: part.number or 0 for part in deadly.annotate(number=F("version__number"))}
    for part, version in versions.items():
        _record_failure(part, version, RuntimeError(f"A worker died on it {MOST_STARTS} times."))
    return [pk for pk in part_ids if pk not in {part.pk for part in versions}]


def refresh_parts(*, run: Run, part_ids: Sequence[int]) -> list[Rows]:
    """Returns the parts that worked. One that raises is marked as failed, and fails alone."""
    # Versions are read first: a write during the work then leaves the part due again.
    versions = dict(PartVersion.objects.filter(pk__in=part_ids).values_list("pk", "number"))
    parts = list(Part.objects.filter(pk__in=part_ids))
    try:
        outlooks, holdings = look_ahead(parts, Question()), Holdings(parts)
    except Exception as error:
        if len(parts) > 1:
            return [o for part in parts for o in refresh_parts(run=run, part_ids=[part.pk])]
        _record_failure(parts[0], versions.get(parts[0].pk, 0), error)
        return []
    stored = []
    for outlook in outlooks:
        version = versions.get(outlook.part.pk, 0)
        try:
            rows = write_down(outlook, by_month=True)
            _store(run, version, rows, recommend(outlook, holdings))
            stored.append(rows)
        except Exception as error:
            _record_failure(outlook.part, version, error)
    return stored


def _store(run: Run, version: int, written: Rows, advice: list[Advice]) -> None:
    part, result, fits, forecasts = (
        written.outlook.part,
        written.result,
        written.fits,
        written.forecasts,
    )
    with transaction.atomic():
        progress = _lock_progress(part)
        if run.trigger != Trigger.COMMAND and progress.leased_to_id != run.pk:
            return  # A duplicate, or a lease that ran out and went to another worker.
        if version < progress.version:
            Progress.objects.filter(pk=progress.pk, leased_to=run).update(starts=0, **NO_LEASE)
            return
        Result.objects.filter(part=part, is_current=True).update(is_current=False)
        result.run, result.version = run, version
        result.save()
        rows: list[Fit | Forecast | Recommendation] = [*fits, *forecasts, *(a.row for a in advice)]
        for row in rows:
            row.result = result
        Fit.objects.bulk_create(fits)
        Forecast.objects.bulk_create(forecasts)
        _store_advice(advice)
        Progress(part=part, version=version, computed_at=result.computed_at).save()


def _store_advice(advice: list[Advice]) -> None:
    Recommendation.objects.bulk_create(each.row for each in advice)
    covered = Recommendation.sites.through
    covered.objects.bulk_create(
        covered(recommendation_id=each.row.pk, site_id=site.pk)
        for each in advice
        for site in each.sites
    )
    ProposedTransfer.objects.bulk_create(row for each in advice for row in each.transfers)


@transaction.atomic
def _record_failure(part: Part, version: int, error: Exception) -> None:
    logger.error("The forecast of part %s failed.", part.code, exc_info=error)
    progress = _lock_progress(part)
    wait = min(FIRST_RETRY * 2 ** min(progress.failed_attempts, 20), LONGEST_RETRY)
    Progress.objects.filter(pk=progress.pk).update(
        error=f"{type(error).__name__}: {error}",
        failed_attempts=progress.failed_attempts + 1,
        failed_version=version,
        retry_at=timezone.now() + wait,
        starts=0,
        **NO_LEASE,
    )


def _lock_progress(part: Part) -> Progress:
    return Progress.objects.select_for_update().get_or_create(part=part)[0]

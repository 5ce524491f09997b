"""Checks and imports uploads. The database holds what is due; the broker only carries it."""

import logging
import time
import zlib
from dataclasses import replace
from datetime import timedelta
from tempfile import TemporaryFile
from typing import IO, Any
from uuid import UUID, uuid4

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.sheets import SheetError
from imports.choices import Choices
from imports.guessing import guess_kind
from imports.importer import Importer
from imports.kinds import KINDS, USUAL_KIND
from imports.models import Import, Piece, State
from imports.survey import survey

logger = logging.getLogger(__name__)
LEASE = timedelta(minutes=2)
BYTES_IN_A_LEASE = 40_000_000  # A larger file has longer stretches with no word of progress.
NO_LEASE: dict[str, Any] = {"lease": None, "leased_until": None}
MOST_ATTEMPTS = 3
KEEP_UNFINISHED = timedelta(days=14)


class LeaseLostError(Exception):
    """Another worker has taken over, or the upload was discarded."""


def lease(record_id: int) -> UUID | None:
    token, now = uuid4(), timezone.now()
    is_won = _due().filter(pk=record_id).update(lease=token, leased_until=now + LEASE)
    return token if is_won else None


def lease_due_imports() -> list[tuple[int, UUID]]:
    due = list(_due().order_by("pk").values_list("pk", flat=True))
    return [(pk, token) for pk in due if (token := lease(pk))]


def _due() -> QuerySet[Import]:
    free = Q(leased_until=None) | Q(leased_until__lte=timezone.now())
    return Import.objects.filter(Import.BUSY, free)


def release_leases() -> None:
    Import.objects.exclude(lease=None).update(**NO_LEASE)


def discard_abandoned() -> None:
    cutoff = timezone.now() - KEEP_UNFINISHED
    old = Import.objects.filter(state__in=[State.REFUSED, State.READY], created_at__lt=cutoff)
    if old.exists():
        old.only("pk").delete()


def work_on(record_id: int, token: UUID) -> None:
    """The token works once, so a message that is delivered twice does nothing the second time."""
    job = _Job(record_id, uuid4())
    offered = Import.objects.filter(pk=record_id, lease=token)
    if not offered.update(lease=job.token, attempts=F("attempts") + 1):
        return
    try:
        job.renew()
        job.run(Import.objects.get(pk=record_id))
    except (LeaseLostError, Import.DoesNotExist):
        return
    except SheetError as error:
        job.refuse(error.cause)
    except PermissionDenied as error:
        job.refuse(str(error))
    except ValidationError as error:
        job.refuse(" ".join(error.messages))
    except Exception:
        logger.exception("Import %s failed.", record_id)
        job.refuse(_("An unexpected error stopped the import, and nothing was saved. See the log."))


class _Job:
    def __init__(self, record_id: int, token: UUID) -> None:
        self.token, self.held = token, Import.objects.filter(pk=record_id, lease=token)
        self.told, self.term = (0.0, ""), LEASE

    def renew(self, **values: Any) -> None:
        if not self.held.update(**{"leased_until": timezone.now() + self.term, **values}):
            raise LeaseLostError

    def tell(self, stage: str, share: float | None) -> None:
        now = time.monotonic()
        if now - self.told[0] > 1 or stage != self.told[1]:
            self.told = now, stage
            self.renew(stage=stage, progress=share)

    def refuse(self, cause: str) -> None:
        self.held.update(state=State.REFUSED, report={"error": cause}, bad_rows=b"", **NO_LEASE)

    def run(self, record: Import) -> None:
        if record.attempts > MOST_ATTEMPTS:
            raise SheetError(_("The worker stopped each time it read this file. Try it in pieces."))
        if record.created_by and not record.created_by.is_active:
            raise PermissionDenied(_("Whoever uploaded this file may no longer sign in."))
        self.term = LEASE * (1 + record.size / BYTES_IN_A_LEASE)
        choices = Choices(**record.choices)
        is_check = record.state == State.CHECKING
        with TemporaryFile() as file:
            _fetch(record, file)
            guessed = {}
            if not record.kind:
                kind = guess_kind(file, choices)
                record.kind, guessed = kind or USUAL_KIND, {"guess": kind or "none"}
                self.renew(kind=record.kind)
            # A check shows what would be imported if the bad rows were left out.
            asked = replace(choices, skip_bad_rows=True) if is_check else choices
            importer = Importer(KINDS[record.kind], file, asked, record.created_by, self.tell)
            if not record.survey:
                self.tell(gettext_noop("Reading"), None)
                record.survey = survey(importer.table) | guessed
                self.renew(survey=record.survey)
            importer.check()
            if not (is_check or importer.is_refused):
                importer.save(record, fence=self.renew)
                return
            is_skippable = importer.can_skip
            is_ready = is_skippable and (choices.skip_bad_rows or not importer.sheet.problems)
            self.renew(
                state=State.READY if is_ready else State.REFUSED,
                report={**importer.report(), "can_skip": is_skippable},
                bad_rows=zlib.compress(importer.bad_rows()),
                **NO_LEASE,
            )


def _fetch(record: Import, file: IO[bytes]) -> None:
    for pk in list(record.pieces.values_list("pk", flat=True)):
        piece = Piece.objects.filter(pk=pk).first()
        if piece is None:
            raise LeaseLostError
        file.write(zlib.decompress(piece.content))

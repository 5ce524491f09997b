"""Background work on a record, by one worker at a time.

The database holds what is due; the broker only carries it. A tick offers a record to the workers,
one of them takes the lease, and a lease that runs out is offered again.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from datetime import timedelta
from typing import Any, Generic, TypeVar
from uuid import uuid4

from django.apps import apps
from django.db import Error, connection, models
from django.db.models import F, Q, QuerySet
from django.utils import timezone

TERM = timedelta(minutes=2)
MOST_ATTEMPTS = 3

Offer = tuple[int, str]  # The arguments of a task: the record, and a token that works once.


class LeaseLostError(Exception):
    """The record was discarded, or has gone to another worker."""


class Leased(models.Model):
    NO_LEASE: dict[str, Any] = {"lease": None, "leased_until": None}

    lease = models.UUIDField(null=True, editable=False)
    leased_until = models.DateTimeField(null=True, editable=False)
    attempts = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        abstract = True


L = TypeVar("L", bound=Leased)


def is_free() -> Q:
    return Q(leased_until=None) | Q(leased_until__lte=timezone.now())


def offer(due: QuerySet[L]) -> list[Offer]:
    """Leases those of the records that no worker has."""
    free, until = due.filter(is_free()), timezone.now() + TERM
    offers = [(pk, str(uuid4())) for pk in free.order_by("pk").values_list("pk", flat=True)]
    # The update decides, because a second beat may have been quicker.
    return [o for o in offers if free.filter(pk=o[0]).update(lease=o[1], leased_until=until)]


def offer_oldest(due: QuerySet[L]) -> list[Offer]:
    """One at a time leaves room for the forecasts."""
    return offer(due.filter(pk__in=due.order_by("pk").values("pk")[:1]))


class Lease(Generic[L]):
    """Raises `LeaseLostError` if the offer was taken before, as when a message comes twice."""

    def __init__(self, model: type[L], pk: int, token: str) -> None:
        own, rows = uuid4(), model._default_manager.filter(pk=pk)
        self.term, self._held = TERM, rows.filter(lease=own)
        rows.filter(lease=token).update(
            lease=own, leased_until=timezone.now() + TERM, attempts=F("attempts") + 1
        )
        if not (record := self._held.first()):
            raise LeaseLostError
        self.record = record

    @property
    def is_hopeless(self) -> bool:
        """Workers keep dying on it, as by using up the memory."""
        return self.record.attempts > MOST_ATTEMPTS

    def renew(self, **values: Any) -> None:
        """Also writes the values to the record."""
        if not self._held.update(**{"leased_until": timezone.now() + self.term, **values}):
            raise LeaseLostError

    def end(self, **values: Any) -> None:
        self.renew(**values, **Leased.NO_LEASE, attempts=0)

    def kept(self) -> AbstractContextManager[None]:
        return renewing(self.renew, self.term)


@contextmanager
def renewing(renew: Callable[[], None], term: timedelta) -> Iterator[None]:
    """Renews from a thread, so that a lease lasts as long as its worker, however slow the work."""
    done = threading.Event()

    def repeat() -> None:
        while not done.wait(term.total_seconds() / 3):
            with suppress(Error, LeaseLostError), closing(connection):
                renew()

    threading.Thread(target=repeat, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def release_all() -> None:
    """For when the workers that held the leases are known to be gone."""
    for model in apps.get_models():
        if no_lease := getattr(model, "NO_LEASE", None):
            model._default_manager.exclude(leased_until=None).update(**no_lease)

"""One site's outlook for a part: from its positions, or else from its issue history."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.models import Site
from forecasting.demand import Fleet, KnownLife, SiteDemand, UncertainLife
from forecasting.demand.learning import IssueRate, Record
from forecasting.models import Basis
from forecasting.pipeline.allowances import Learnt
from forecasting.pipeline.fitting import Evidence
from forecasting.pipeline.issues import IssueHistory

RISK_DAYS = 30  # The same for every part, so that a machine's positions can be compared.


@dataclass(frozen=True, eq=False)
class SiteOutlook:
    site: Site
    as_of: date
    with_allowances: bool
    _demands: dict[tuple[float, ...], SiteDemand] = field(default_factory=dict, init=False)

    def demand(self, *days: float) -> SiteDemand:
        """In the windows that end so many days after `as_of`."""
        if days not in self._demands:
            self._demands[days] = self._work_out(np.array([0.0, *days]))
        return self._demands[days]

    def _work_out(self, edges: NDArray[np.float64]) -> SiteDemand:
        raise NotImplementedError

    @property
    def basis(self) -> Basis:
        raise NotImplementedError

    @property
    def notes(self) -> list[str]:
        raise NotImplementedError

    @property
    def positions(self) -> int:
        return 0

    @property
    def machines(self) -> NDArray[np.int64]:
        """The machine of each source of demand. Empty where the part is no longer used."""
        return np.zeros(1, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class TrackedSite(SiteOutlook):
    evidence: Evidence
    learnt: Learnt
    number: int  # Among the sites of `learnt`.

    @cached_property
    def running(self) -> NDArray[Any]:
        rows = self.learnt.history.running
        return np.asarray(rows[rows["site"] == self.site.pk])

    @cached_property
    def fleet(self) -> Fleet:
        return self.learnt.fleet(self.running)

    @cached_property
    def plain(self) -> KnownLife:
        return KnownLife(self.learnt.plain[self.number].life)

    @cached_property
    def life(self) -> KnownLife | UncertainLife:
        return self.learnt.life(self.number) if self.with_allowances else self.plain

    @property
    def record(self) -> Record:
        return self.learnt.failure.records[self.number]

    @property
    def positions(self) -> int:
        return len(self.running)

    @property
    def machines(self) -> NDArray[np.int64]:
        return self.running["equipment"]

    @property
    def basis(self) -> Basis:
        learnt, number = self.learnt, self.number
        return learnt.basis(number) if self.with_allowances else learnt.plain[number].basis

    @property
    def notes(self) -> list[str]:
        notes = list(self.learnt.plain[self.number].notes)
        if self.with_allowances:
            notes += self.learnt.notes(self.number)
        if self.site.pk in self.learnt.history.assumed_at:
            notes.append(
                _(
                    "A machine with neither meter readings nor planned usage is assumed to run "
                    "like the others, or around the clock if no machine's usage is known."
                )
            )
        if not self.running["age_known"].all():
            notes.append(
                _("Parts of unknown age are taken to be at a random point of their lives.")
            )
        if self.fleet.changes.day.size:
            notes.append(_("Planned changes of usage, and dates of service, are allowed for."))
        return notes

    def failure_chances(self) -> dict[int, float]:
        """By position: that its present part fails within `RISK_DAYS`."""
        chances = self.life.failure_chances(self.fleet, RISK_DAYS)
        return dict(zip(self.running["position"].tolist(), chances.tolist(), strict=True))

    def _work_out(self, edges: NDArray[np.float64]) -> SiteDemand:
        return self.life.demand(self.fleet, edges)


@dataclass(frozen=True, eq=False)
class UntrackedSite(SiteOutlook):
    history: IssueHistory

    @cached_property
    def rate(self) -> IssueRate:
        return IssueRate(self.history.issued, self.history.days, self.history.lot)

    @property
    def basis(self) -> Basis:
        return Basis.ISSUES

    @property
    def notes(self) -> list[str]:
        return []

    def _work_out(self, edges: NDArray[np.float64]) -> SiteDemand:
        return self.rate.demand(edges, plain=not self.with_allowances)

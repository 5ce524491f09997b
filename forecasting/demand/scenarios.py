"""From scenarios of a part's life to a site's demand.

A thousand renewal calculations would be too slow. So the scenarios are ranked by a rough demand and
cut into cases, finer toward the extremes, and one scenario of each case is worked out in full.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.special import gammaln, ndtr

from reliability.lifedata import Weibull

from . import quick
from .arrays import Floats, Integers, widen
from .forecast import exact_chances_of_more, sets_used
from .inputs import ReplacementLife
from .learning import DRAWS, Risk
from .limits import MEAN_UNITS
from .lives import Lives, Weibulls
from .mixture import SiteDemand
from .schedule import Fleet

# The scenarios and cases for one period, and for a run of windows, which matter less.
FOR_A_PERIOD, FOR_WINDOWS = (DRAWS, 20), (DRAWS // 4, 9)
FOR_RISKS = 32
RANKING_POSITIONS = 10
# No scenario's life is more than this much shorter than both the usual life and the horizon.
SHORTEST_LIFE = 12



@dataclass(frozen=True, eq=False)
class KnownLife:
    """The papers' plain answer: the life is taken as true."""

    life: ReplacementLife

    def demand(self, fleet: Fleet, days: Floats) -> SiteDemand:
        """In the windows between the `days`, the first of which is 0."""
        at = fleet.positions
        more = exact_chances_of_more(self.life, at.age, at.age_known, fleet.usage_by(days))
        sets = _sets(more[None], self.life.dead_on_arrival)
        return SiteDemand(sets, at.quantity, np.zeros(1, dtype=np.int64))

    def failure_chances(self, fleet: Fleet, days: float) -> Floats:
        assert isinstance(self.life.failure, Weibull)
        lives = Lives.of(self.life.failure, self.life.planned_age)
        return _failure_chances(lives, fleet, np.arange(len(fleet.positions)), days)[0]


@dataclass(frozen=True, eq=False)
class UncertainLife:
    """One site's life in every scenario. The first risk is failure; a second is habit."""

    risks: tuple[Risk, ...]
    site: int
    planned_age: float | None = None
    dead_on_arrival: float = 0.0

    @property
    def life(self) -> ReplacementLife:
        """With the median of each parameter, before traits and drift."""
        middles = (risk.middle for risk in self.risks)
        return Lives(tuple(middles), self.planned_age, self.dead_on_arrival).one(self.site)

    def demand(self, fleet: Fleet, days: Floats) -> SiteDemand:
        """In the windows between the `days`, the first of which is 0."""
        at, usage, windows = fleet.positions, fleet.usage_by(days), len(days) - 1
        scenarios, cases = FOR_A_PERIOD if windows == 1 else FOR_WINDOWS
        if not usage.any():
            nothing = np.ones((1, windows, len(at), 1))
            return SiteDemand(nothing, at.quantity, np.zeros(1, dtype=np.int64))
        # All windows get the drift of the middle one.
        length = days[-1] / windows
        groups = self._groups(fleet, usage[:, -1].max(), length, (days[-1] - length) / 2, scenarios)
        rough = sum(_rough_demand(lives, fleet, rows, usage[rows, -1]) for rows, _, lives in groups)
        MEAN_UNITS.check(float(np.median(rough)))
        case_of, chosen = _cases(np.asarray(rough), cases)

        sets = np.zeros((len(chosen), windows, len(at), 1))
        for rows, _, lives in groups:
            parts = at.age[rows], at.age_known[rows], usage[rows]
            some = _sets(quick.chances_of_more(lives.take(chosen), *parts), self.dead_on_arrival)
            sets = widen(sets, some.shape[3])
            sets[:, :, rows, : some.shape[3]] = some
        demand = SiteDemand(sets, at.quantity, case_of)
        if windows > 1:
            return demand
        steady = sum(_rough_demand(lives, fleet, rows, usage[rows, 1]) for rows, lives, _ in groups)
        means = sets[:, 0] @ np.arange(sets.shape[3]) @ at.quantity
        return replace(demand, steady_means=np.interp(steady, np.asarray(rough)[chosen], means))

    def failure_chances(self, fleet: Fleet, days: float) -> Floats:
        """Each fitted part's chance of failing within the days, if only a plan removes it first."""
        chances, (usage,) = np.zeros(len(fleet.positions)), fleet.usage_by(np.array([days])).T
        if usage.any():
            for rows, _, lives in self._groups(fleet, usage.max(), days, 0, FOR_RISKS):
                failure = replace(lives, risks=lives.risks[:1])
                chances[rows] = _failure_chances(failure, fleet, rows, days).mean(axis=0)
        return chances

    def _groups(
        self, fleet: Fleet, longest: float, days: float, wait: float, scenarios: int
    ) -> list[tuple[Integers, Lives, Lives]]:
        """The positions that share a life, with that life before and after drift."""
        used = [effect.trait for risk in self.risks for effect in risk.effects]
        kinds = fleet.traits[:, used] @ 2 ** np.arange(len(used))
        drifts = [risk.log_multipliers(self.site, days, wait) for risk in self.risks]
        groups = []
        for rows in (np.flatnonzero(kinds == kind) for kind in np.unique(kinds)):
            steady = [risk.lives(self.site, fleet.traits[rows[0]]) for risk in self.risks]
            drifted = [life.faster(drift) for life, drift in zip(steady, drifts, strict=True)]
            before, after = (self._lives(each, longest, scenarios) for each in (steady, drifted))
            groups.append((rows, before, after))
        return groups

    def _lives(self, risks: list[Weibulls], longest: float, scenarios: int) -> Lives:
        bounded = []
        for risk in risks:
            log_scale = risk.log_scale[:scenarios]
            usual = np.partition(log_scale, scenarios // 2)[scenarios // 2]
            shortest = min(usual, np.log(longest)) - np.log(SHORTEST_LIFE)
            bounded.append(Weibulls(risk.shape[:scenarios], np.maximum(log_scale, shortest)))
        return Lives(tuple(bounded), self.planned_age, self.dead_on_arrival)


def _failure_chances(lives: Lives, fleet: Fleet, rows: Integers, days: float) -> Floats:
    at, usage = fleet.positions, fleet.usage_by(np.array([days]))
    return quick.failed_by(lives, at.age[rows], at.age_known[rows], usage[rows])[..., 0]


def _sets(more: Floats, dead_on_arrival: float) -> Floats:
    """From P(N > n) by case, position and window, to chances by case, window and position."""
    cases, positions, windows, columns = more.shape
    if not positions:
        return np.ones((cases, windows, 0, 1))
    sets = sets_used(more.swapaxes(1, 2).reshape(-1, columns), dead_on_arrival)
    return sets.reshape(cases, windows, positions, -1)


@cache
def _cuts(scenarios: int, cases: int) -> Integers:
    """The ranks at which cases begin: even steps of the normal score, and the worst on its own."""
    scores = np.linspace(-2.2, 3.1 if scenarios == DRAWS else 2.4, cases)[1:]
    return np.unique(np.r_[0, ndtr(scores) * scenarios, scenarios].round().astype(np.int64))


def _cases(rough: Floats, cases: int) -> tuple[Integers, Integers]:
    """Each scenario's case, and for each case the scenario that is nearest to its mean."""
    cuts = _cuts(len(rough), cases)
    # Rounded, so that the last bits of a sum cannot settle a tie.
    order = np.argsort(rough.astype(np.float32), kind="stable")
    ranked, sizes = rough[order], np.diff(cuts)
    case_of = np.empty(len(rough), dtype=np.int64)
    case_of[order] = np.repeat(np.arange(len(sizes)), sizes)
    means = np.add.reduceat(ranked, cuts[:-1]) / sizes
    above = np.searchsorted(ranked.astype(np.float32), means.astype(np.float32))
    return case_of, order[np.clip(above, cuts[:-1], cuts[1:] - 1)]


def _rough_demand(lives: Lives, fleet: Fleet, rows: Integers, usage: Floats) -> Floats:
    """For each scenario: the first replacements, and then a steady rate for the time left."""
    at = fleet.positions
    order = np.lexsort([usage, at.age[rows], at.age_known[rows]])
    order = order[usage[order] > 0]
    if not order.size:
        return np.zeros(len(lives))
    starts = np.unique(np.arange(RANKING_POSITIONS) * len(order) // RANKING_POSITIONS)
    units = np.add.reduceat(at.quantity[rows][order], starts)
    middle = order[(starts + np.append(starts[1:], len(order))) // 2]
    age, known, usage = at.age[rows][middle], at.age_known[rows][middle], usage[middle]

    planned_age, typical = lives.planned_age or np.inf, float(usage.mean())
    span = min(typical, planned_age)
    log_means = [risk.log_scale + gammaln(1 + 1 / risk.shape) for risk in lives.risks]
    # E[min(life, span)], as a smooth minimum of the mean life and the span.
    log_served = [
        -np.logaddexp(-1.5 * risk.shape * log_mean, -1.5 * risk.shape * np.log(span))
        / (1.5 * risk.shape)
        for risk, log_mean in zip(lives.risks, log_means, strict=True)
    ]
    rate = np.exp(-np.min(log_served, axis=0))
    if typical < planned_age:
        rate *= -np.expm1(-lives.hazard(np.array([span]))[:, 0])

    due = np.maximum(planned_age - age, 0)
    first = np.minimum(usage, due)
    gained = np.maximum(lives.hazard(age + first) - lives.hazard(age), 1e-200)
    failed = -np.expm1(-gained)
    counts = np.where(due <= usage, 1, failed) + (usage - first * failed / gained) * rate[:, None]
    if not known.all():
        steady_rate = np.maximum(np.exp(-np.min(log_means, axis=0)), 1 / planned_age)
        counts[:, ~known] = np.outer(steady_rate, usage[~known])
    return np.asarray(counts @ units)

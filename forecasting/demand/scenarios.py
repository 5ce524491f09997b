"""From scenarios of a part's life to a site's demand.

A thousand renewal calculations would be too slow. So the scenarios are ranked by a rough demand and
cut into cases, finer toward the extremes, and one scenario of each case is worked out in full.
"""

from dataclasses import dataclass, replace

import numpy as np

from reliability.lifedata import Weibull

from . import quick
from .arrays import Flags, Floats, Integers, widen
from .forecast import exact_chances_of_more, sets_used
from .inputs import ReplacementLife
from .learning import DRAWS, Risk
from .limits import LIVES, MEAN_UNITS
from .lives import Lives, Weibulls
from .mixture import SiteDemand
from .ranking import Sketch, cut_into_cases
from .schedule import Fleet

# The scenarios and cases for one period, and for a run of windows, which matter less.
FOR_A_PERIOD, FOR_WINDOWS = (DRAWS, 20), (DRAWS // 4, 8)
FOR_RISKS = 32
# No scenario's life is more than this much shorter than both the usual life and the horizon.
# Where β < 1, a high drift would otherwise have new parts fail thousands of times over.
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
        return _failure_chances(lives, fleet, np.arange(len(fleet.positions)), days).ravel()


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
        length, longest = days[-1] / windows, float(usage[:, -1].max())
        groups = self._groups(fleet)
        sketches = [Sketch.of(at, rows, usage[:, -1]) for rows in groups]
        drift = length, (days[-1] - length) / 2
        lives = [self._lives(fleet.traits[rows[0]], longest, scenarios, drift) for rows in groups]
        rough = np.add.reduce([s.demand(each) for s, each in zip(sketches, lives, strict=True)])
        case_of, chosen = cut_into_cases(rough, cases)
        MEAN_UNITS.check(float(rough[chosen[len(chosen) // 2]]))

        more = np.zeros((len(chosen), len(at), windows, 1))
        for rows, each in zip(groups, lives, strict=True):
            parts = at.age[rows], at.age_known[rows], usage[rows]
            some = quick.chances_of_more(each.take(chosen), *parts)
            more = widen(more, some.shape[3])
            more[:, rows, :, : some.shape[3]] = some
        sets = _sets(more, self.dead_on_arrival)
        if windows > 1:
            return SiteDemand(sets, at.quantity, case_of)
        steady = sum(
            sketch.demand(self._lives(fleet.traits[rows[0]], longest, FOR_WINDOWS[0], None))
            for rows, sketch in zip(groups, sketches, strict=True)
        )
        means = sets[:, 0] @ np.arange(sets.shape[3]) @ at.quantity
        steady_means = np.asarray(np.interp(steady, rough[chosen], means))
        return SiteDemand(sets, at.quantity, case_of, steady_means)

    def failure_chances(self, fleet: Fleet, days: float) -> Floats:
        """Each fitted part's chance of failing within the days, if only a plan removes it first."""
        chances, (usage,) = np.zeros(len(fleet.positions)), fleet.usage_by(np.array([days])).T
        for rows in self._groups(fleet) if usage.any() else ():
            lives = self._lives(fleet.traits[rows[0]], usage.max(), FOR_RISKS, (days, 0))
            failure = replace(lives, risks=lives.risks[:1])
            chances[rows] = _failure_chances(failure, fleet, rows, days).mean(axis=0)
        return chances

    def _groups(self, fleet: Fleet) -> list[Integers]:
        """The positions that share a life."""
        used = [effect.trait for risk in self.risks for effect in risk.effects]
        kinds = fleet.traits[:, used] @ 2 ** np.arange(len(used))
        return [np.flatnonzero(kinds == kind) for kind in sorted(set(kinds.tolist()))]

    def _lives(
        self, traits: Flags, longest: float, scenarios: int, drift: tuple[float, float] | None
    ) -> Lives:
        """The first scenarios, with the drift of so many days after so long a wait."""
        risks = []
        for risk in self.risks:
            lives = risk.lives(self.site, traits).take(slice(scenarios))
            usual = np.sort(lives.log_scale[:FOR_RISKS])[FOR_RISKS // 2]
            if drift:
                lives = lives.faster(risk.log_multipliers(self.site, *drift)[:scenarios])
            shortest = min(usual, np.log(longest)) - np.log(SHORTEST_LIFE)
            # An extreme scenario must not pass the limit on lives where the usual one does not.
            shortest = max(shortest, min(usual, np.log(2 * longest / LIVES.most)))
            risks.append(Weibulls(lives.shape, np.maximum(lives.log_scale, shortest)))
        return Lives(tuple(risks), self.planned_age, self.dead_on_arrival)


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

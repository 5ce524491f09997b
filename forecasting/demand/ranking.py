"""Cuts scenarios into cases of like demand, so that only one of each need be worked out."""

from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np
from scipy.special import gammaln, ndtr, ndtri

from .arrays import Flags, Floats, Integers
from .inputs import Positions
from .lives import Lives

RANKING_POSITIONS = 6


@dataclass(frozen=True, eq=False)
class Sketch:
    """A few positions that stand for many. It only ranks scenarios, so it may be crude."""

    age: Floats
    known: Flags
    usage: Floats
    units: Floats

    @classmethod
    def of(cls, at: Positions, rows: Integers, usage: Floats) -> Self:
        rows = rows[usage[rows] > 0]
        rows = rows[np.lexsort([usage[rows], at.age[rows], at.age_known[rows]])]
        count = min(RANKING_POSITIONS, len(rows))
        edges = np.arange(count + 1) * len(rows) // max(count, 1)
        middle = rows[(edges[:-1] + edges[1:]) // 2]
        units = np.add.reduceat(at.quantity[rows], edges[:-1], dtype=np.float64)
        return cls(at.age[middle], at.age_known[middle], usage[middle], units)

    def demand(self, lives: Lives) -> Floats:
        """For each scenario: the first replacements, and then a steady rate for the time left."""
        if not self.age.size:
            return np.zeros(len(lives))
        planned_age, count = lives.planned_age or np.inf, len(self.age)
        span = min(float(self.usage.mean()), planned_age)
        due = np.maximum(planned_age - self.age, 0)
        first = np.minimum(self.usage, due)
        hazard = lives.hazard(np.concatenate([self.age, self.age + first, [span]])).T

        per_life, rate = np.zeros(len(lives)), np.zeros(len(lives))
        for risk in lives.risks:
            log_mean, power = risk.log_scale + gammaln(1 + 1 / risk.shape), 1.5 * risk.shape
            per_life = np.maximum(per_life, np.exp(-log_mean))
            # 1/E[min(life, span)], as a smooth maximum of the two rates.
            excess = np.log1p(np.exp(np.minimum(power * (np.log(span) - log_mean), 700)))
            rate = np.maximum(rate, np.exp(excess / power) / span)
        if span < planned_age:
            rate *= -np.expm1(-hazard[-1])

        gained = np.maximum(hazard[count:-1] - hazard[:count], 1e-200)
        failed = -np.expm1(-gained)
        later = (self.usage[:, None] - first[:, None] * failed / gained) * rate
        failed[due <= self.usage] = 1
        counts = failed + later
        counts[~self.known] = self.usage[~self.known, None] * np.maximum(per_life, 1 / planned_age)
        return np.asarray(self.units @ counts)


def cut_into_cases(rough: Floats, cases: int) -> tuple[Integers, Integers]:
    """Each scenario's case, and for each case the scenario that is nearest to its mean."""
    cuts, case_of_rank = _cuts(len(rough), cases)
    # Rounded, so that the last bits of a sum cannot settle a tie.
    rough = rough.astype(np.float32).astype(np.float64)
    order = np.argsort(rough, kind="stable")
    ranked, case_of = rough[order], np.empty(len(rough), dtype=np.int64)
    case_of[order] = case_of_rank
    means = np.add.reduceat(ranked, cuts[:-1]) / (cuts[1:] - cuts[:-1])
    above = np.searchsorted(ranked, means).clip(cuts[:-1], cuts[1:] - 1)
    below = np.maximum(above - 1, cuts[:-1])
    is_nearer = means - ranked[below] <= ranked[above] - means
    return case_of, order[np.where(is_nearer, below, above)]


@cache
def _cuts(scenarios: int, cases: int) -> tuple[Integers, Integers]:
    """Even steps of the normal score, which makes the cases finest where demand is highest."""
    scores = np.linspace(-2.2, ndtri(1 - 1 / scenarios), cases)[1:]
    cuts = np.unique(np.r_[0, ndtr(scores) * scenarios, scenarios].round().astype(np.int64))
    return cuts, np.repeat(np.arange(len(cuts) - 1), np.diff(cuts))

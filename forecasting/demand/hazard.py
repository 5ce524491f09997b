"""What can be learnt about a life from its cumulative hazard alone."""

from collections.abc import Sequence

import numpy as np
from scipy.special import exprel

from .arrays import Floats
from .inputs import Life, ReplacementLife

# A part with this much hazard behind it fails at once. The cap keeps ∞ − ∞ out of the sums.
WORN_OUT = 1e12
_OCTAVES = 2.0 ** np.arange(-200, 201)
_ZOOM = np.linspace(0, 1, 129)


def cumulative_hazard(risks: Sequence[Life], age: Floats) -> Floats:
    """The hazards of competing risks add up."""
    with np.errstate(all="ignore"):
        first, *others = (risk.cumulative_hazard(age) for risk in risks)
        return np.minimum(sum(others, first), WORN_OUT)


def age_at(risks: Sequence[Life], hazard: float, scale: float) -> float:
    """The age at which H reaches `hazard`, searched for within 60 decades of `scale`."""
    ages: Floats = np.asarray(scale * _OCTAVES)
    for _ in range(3):
        above = 1 + int(np.searchsorted(cumulative_hazard(risks, ages[1:-1]), hazard))
        ages = ages[above - 1] + (ages[above] - ages[above - 1]) * _ZOOM
    return float(ages[-1])


def spread(life: ReplacementLife, scale: float) -> float:
    """The narrowest range of ages in which one risk takes most of its parts (18% to 86%)."""
    ranges = [age_at([risk], 2, scale) - age_at([risk], 0.2, scale) for risk in life.risks]
    return min((width for width in ranges if width > 0), default=np.inf)


def lives_within(life: ReplacementLife, horizon: Floats) -> Floats:
    """Roughly how many parts serve in each horizon h: h / E[min(life, h)]."""
    end = min(horizon.max(), life.planned_age or np.inf)
    ages = np.append(0, end * 2 ** np.linspace(-60, 0, 481))
    hazards = [cumulative_hazard([risk], ages) for risk in life.risks]
    if not all(h[0] >= 0 and np.all(np.diff(h) >= -1e-9 * h[1:]) for h in hazards):
        raise ValueError("A life's cumulative hazard must be a number that grows with age.")
    hazard = np.sum(hazards, axis=0)
    served = np.cumsum(np.diff(ages) * np.exp(-hazard[:-1]) * exprel(-np.diff(hazard)))
    with np.errstate(over="ignore", divide="ignore"):
        return np.asarray(horizon / np.interp(horizon, ages[1:], served))


class StationaryLife:
    """The life left in a part met at a random moment: R*(t) = ∫ₜ^∞ R / ∫₀^∞ R.

    A part that has been watched for a time w behaves as a part of this life with age w.
    """

    def __init__(self, life: ReplacementLife, oldest: float) -> None:
        self._risks = life.risks
        reached = float(cumulative_hazard(life.risks, np.array(oldest)))
        end = 2 * age_at(life.risks, min(reached + 150, WORN_OUT), oldest)
        self._ages = self._knots(oldest, min(end, life.planned_age or np.inf))
        self._hazards = cumulative_hazard(life.risks, self._ages)
        areas = self._log_area(self._ages[:-1], self._ages[1:], self._hazards[1:])
        self._log_beyond = np.append(np.logaddexp.accumulate(areas[::-1])[::-1], -np.inf)

    def cumulative_hazard(self, age: Floats) -> Floats:
        """−ln ∫ₜ^∞ R, which is H* but for a constant."""
        age = np.minimum(age, self._ages[-1])
        knot = np.searchsorted(self._ages, age)
        area = self._log_area(age, self._ages[knot], self._hazards[knot])
        return np.asarray(np.minimum(-np.logaddexp(area, self._log_beyond[knot]), WORN_OUT))

    def _knots(self, oldest: float, end: float) -> Floats:
        """Ages so close that H grows by at most 5% between them, wherever H matters."""
        start = 1e-15 * min(oldest, end)
        ages = np.append(0, np.geomspace(start, end, int(8 * np.log2(end / start))))
        for _ in range(20):
            hazard = np.clip(cumulative_hazard(self._risks, ages[1:]), 1e-7, 1e4)
            coarse = 1 + np.flatnonzero(hazard[1:] > 1.05 * hazard[:-1])
            if not coarse.size:
                break
            ages = np.insert(ages, coarse + 1, (ages[coarse] + ages[coarse + 1]) / 2)
        return ages

    def _log_area(self, start: Floats, end: Floats, end_hazard: Floats) -> Floats:
        """ln ∫ R from start to end: exact for a constant rate, extrapolated from two halves."""
        hazard = cumulative_hazard(self._risks, start)
        early = cumulative_hazard(self._risks, (start + end) / 2) - hazard
        whole = end_hazard - hazard
        halves = (exprel(-early) + np.exp(-early) * exprel(early - whole)) / 2
        with np.errstate(divide="ignore"):
            log_height = (4 * np.log(halves) - np.log(exprel(-whole))) / 3
            return np.asarray(np.log(end - start) + log_height - hazard)

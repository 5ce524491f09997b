"""How a rate has moved in calendar time, beyond what is expected from ages and seasons.

Each period's count is Poisson, with the expected number times a level and a burst. The level
wanders, or steps to a new one; bursts are forgotten at once. Several courses, a steady one
included, are weighed by how well they foretold each period from those before it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
from scipy.special import bdtrc, gammaln

from ..arrays import Floats, Integers
from . import draws

MONTH = 30.0
# In days before the records end, oldest first. Old periods are longer, as they matter less.
EDGES = MONTH * np.r_[np.inf, 120:48:-12, 48:24:-3, 24:-1:-1]
MONTHS_IN_PERIOD = np.minimum(-np.diff(EDGES) / MONTH, 24)
SURGE_CHANCE, SURGE_RATIO = 0.001, 1.5
STEPS = np.array([1, 2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 48, 66, 90])  # In months ago.
CALMS, CALM_PRIOR = np.array([0, 3, 10, 30, 100]), np.array([0.8, 0.05, 0.05, 0.05, 0.05])
KEPT_AFTER_A_STEP = 0.5  # The events for which all earlier ones then count.


@dataclass(frozen=True, eq=False)
class Courses:
    """Monthly variances of the level's walk and of the bursts, with each course's prior chance."""

    walk: Floats
    burst: Floats
    step: Floats  # How many months ago the level stepped; infinite if it did not.
    prior: Floats

    @classmethod
    def of(
        cls, walks: Sequence[float], bursts: Sequence[float], steady: float, steps_a_month: float
    ) -> "Courses":
        """From deviations that start with 0; `steady` is the prior chance that both are 0."""
        others = (1 - steady) / (len(walks) * len(bursts) - 1)
        rows = [(walk, burst, np.inf, others) for burst, walk in product(bursts, walks)]
        rows[0] = 0, 0, np.inf, steady
        for step, months in zip(STEPS, np.gradient(STEPS), strict=True) if steps_a_month else ():
            chance = steps_a_month * months
            rows += [(walks[1], bursts[0], step, chance * 0.6)]
            rows += [
                (walks[1], burst, step, chance * 0.4 / len(bursts[1:])) for burst in bursts[1:]
            ]
        walk, burst, step, prior = np.array(rows).T
        return cls(walk**2, burst**2, step, prior / prior.sum())

    def calmer(self, calm: float) -> "Courses":
        """Each course is less likely, the more it would move the rate in half a year."""
        prior = self.prior * np.exp(
            -calm * (2.5 * self.walk + self.burst / 6 + 0.1 / self.step**0.5)
        )
        return replace(self, prior=prior / prior.sum())


_WALKS, _BURSTS = (0, 0.06, 0.15, 0.3, 0.6), (0, 0.2, 0.5, 1.0)
PART_COURSES = Courses.of(_WALKS, _BURSTS, steady=0.4, steps_a_month=0.01)
SITE_COURSES = Courses.of(_WALKS, _BURSTS, steady=0.95, steps_a_month=0)


@dataclass(frozen=True, eq=False)
class Record:
    """Events by period, oldest first, beside those that a level of 1 would give."""

    observed: Floats
    expected: Floats

    def __add__(self, other: "Record") -> "Record":
        return Record(self.observed + other.observed, self.expected + other.expected)


@dataclass(frozen=True)
class Prior:
    """A gamma level: as if so many events had been `observed` where so many were `expected`."""

    observed: float = 0.7
    expected: float = 0.7
    chance: float = 1.0  # Among several.


NO_CHANGE = Prior()
VAGUE = Prior(0.5, 0.0)


@dataclass(frozen=True, eq=False)
class Drift:
    """For each course: its weight, and the level's mean and relative variance today."""

    courses: Courses
    weight: Floats
    level: Floats
    variance: Floats
    _drawn: dict[tuple[int, int], Integers] = field(default_factory=dict, init=False)

    def beyond_steady(self) -> "Drift":
        """Less what the fit already holds: the mean rate, and the doubt about it."""
        variance = np.maximum(self.variance - self.variance[0], 0)
        return Drift(self.courses, self.weight, self.level / self.level[0], variance)

    def variance_over(self, days: float | Floats, wait: float | Floats = 0) -> Floats:
        """The relative variance of the mean multiplier over `days`, starting after `wait`."""
        months = days / MONTH
        walk = self.courses.walk * (wait / MONTH + months / 3 + 0.5)
        return (1 + self.variance + walk) * (1 + self.courses.burst / np.maximum(months, 1)) - 1

    def log_multipliers(
        self, days: float, wait: float, columns: tuple[int, int], doubt: float = 0
    ) -> Floats:
        """For each scenario. The columns are those of the draws for the course and the luck."""
        variance = np.minimum(self.variance_over(days, wait) + doubt, 4)
        if columns not in self._drawn:
            self._drawn[columns] = draws.choose(self.weight, columns[0])
        course = self._drawn[columns]
        luck = draws.log_gamma(variance[course], columns[1])
        return np.asarray(np.log(self.level)[course] + luck)


def follow(
    record: Record,
    courses: Courses,
    months: Floats = MONTHS_IN_PERIOD,
    priors: Sequence[Prior] = (NO_CHANGE,),
    fading: float = 1.0,
    usual: float = 0.0,
) -> list[Drift]:
    """Filters each row of the record. In every course, a month leaves `fading` of the evidence.

    Time with no records does not count, so a gap costs none of what was known before it.
    Time before a step weighs at least as if it had had the `usual` level: otherwise years with no
    events would hold down every step up.
    """
    return _filter(record, courses, months, priors, fading, usual)[0]


def calm_of(records: Sequence[tuple[Record, Floats]], courses: Courses) -> float:
    """How much less than usual the rates of a plant's parts move. Each has a mean level of 1."""
    priors = np.array([courses.calmer(calm).prior for calm in CALMS])
    evidence = np.zeros(len(CALMS))
    for record, months in (each for each in records if each[0].expected.any()):
        chances = _filter(record, courses, months, (NO_CHANGE,))[1]
        evidence += np.log(chances @ priors.T / (priors @ chances.any(axis=0))).sum(axis=0)
    weights = CALM_PRIOR * np.exp(evidence - evidence.max())
    return float(np.expm1(np.average(np.log1p(CALMS), weights=weights)))


def _filter(
    record: Record,
    courses: Courses,
    months: Floats,
    priors: Sequence[Prior],
    fading: float = 1.0,
    usual: float = 0.0,
) -> tuple[list[Drift], Floats]:
    """Also gives each row's likelihood in each course, as a share of the greatest."""
    start, before, chance = np.repeat(
        [[*vars(p).values()] for p in priors], len(courses.prior), axis=0
    ).T
    courses = Courses(*(np.tile(column, len(priors)) for column in vars(courses).values()))
    observed, expected = np.atleast_2d(record.observed, record.expected)
    periods = np.flatnonzero(expected.any(axis=0))
    observed, expected = observed.T[periods, :, None], expected.T[periods, :, None]
    observed, months = np.where(expected > 0, observed, 0), months[periods]
    walks, bursts = np.outer(months, courses.walk), courses.burst / months.clip(1)[:, None]
    ago = np.cumsum(months[::-1])[::-1, None]
    stepped = np.diff(ago <= courses.step + 0.5, axis=0, prepend=False)
    stepped[:1] = False
    seen, awaited = np.zeros((2, observed.shape[1], len(courses.prior)))
    counts, means = np.empty((2, len(periods), *seen.shape))
    for period, has_step in enumerate(stepped.sum(axis=1).tolist()):
        kept = fading ** months[period] / (1 + (start + seen) * walks[period])
        if has_step:
            earlier = np.maximum(seen, awaited * usual)
            kept = np.where(stepped[period], KEPT_AFTER_A_STEP / (1 + earlier), kept)
        seen, awaited = seen * kept, awaited * kept
        counts[period] = count = start + seen
        means[period] = mean = count / (before + awaited) * expected[period]
        trust = 1 / (1 + bursts[period] * mean)
        seen, awaited = seen + trust * observed[period], awaited + trust * expected[period]
    shape = counts / (1 + bursts[:, None] * (counts + 1))
    odds = np.maximum(means, 1e-300) / shape
    score = -((shape + observed) * np.log1p(odds)).sum(axis=0)
    # Most periods have no event, and so no further term.
    busy, row, _ = np.nonzero(observed)
    shape, events = shape[busy, row], observed[busy, row]
    np.add.at(
        score, row, gammaln(shape + events) - gammaln(shape) + events * np.log(odds[busy, row])
    )
    possible = stepped.any(axis=0) | np.isinf(courses.step)
    likelihood = possible * np.exp(score - score.max(axis=1, keepdims=True))
    weight = courses.prior * chance * likelihood
    weight /= weight.sum(axis=1, keepdims=True)
    count = start + seen
    level = count / (before + awaited)
    return [Drift(courses, *row) for row in zip(weight, level, 1 / count, strict=True)], likelihood


@dataclass(frozen=True)
class Surge:
    days: int
    observed: int
    expected: float


def surge(record: Record) -> Surge | None:
    """The recent span, if any, with clearly more failures than the fit predicts."""
    total, months = record.observed.sum(), np.array([1, 3, 6])
    if not total:
        return None
    observed, expected = (np.cumsum(row[::-1]) for row in (record.observed, record.expected))
    if not expected[-1] > 0:
        return None
    share = np.minimum(expected[months - 1] / expected[-1], 1)
    chance = bdtrc(observed[months - 1] - 1, int(total), share)
    # Against the rate before the span, as the fit has already been drawn toward the surge.
    faster = observed[months - 1] * (1 - share) >= SURGE_RATIO * share * (
        total - observed[months - 1]
    )
    chance = np.where(faster & (observed[months - 1] >= 3), chance, 1)
    span = int(np.argmin(chance))
    if chance[span] > SURGE_CHANCE:
        return None
    last = months[span] - 1
    return Surge(int(months[span] * MONTH), int(observed[last]), float(share[span] * total))

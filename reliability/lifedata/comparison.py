"""Compares the lives of groups, as Weibull curves of one shape and different scales."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fdtrc, fdtri, xlogy

from .fitting import fit_groups
from .likelihood import Stretches, best_log_shape, find_zero
from .lives import Floats, Integers, Lives, read_column, read_lives
from .results import Estimate
from .solution import HIGHEST, LOWEST
from .verdicts import SIGNIFICANCE

SPARE_FAILURES = 2  # beyond one for each scale, to measure the shape
FARTHEST = 30.0  # ln of a ratio that is as good as infinite


@dataclass(frozen=True)
class Comparison:
    """`ratios` holds each group's life over that of group `reference`; inf with no failure."""

    beta: float
    reference: int
    ratios: tuple[Estimate, ...]
    probability: float  # of differences this large, were all groups alike
    shape_probability: float | None  # of shapes this different, were there only one

    @property
    def shapes_differ(self) -> bool:
        return self.shape_probability is not None and self.shape_probability < SIGNIFICANCE


class _Groups:
    """With each group's scale at its best, the log likelihood depends on the shape alone."""

    def __init__(self, lives: Lives, group: Integers, groups: int) -> None:
        order = np.argsort(group, kind="stable")
        lives, self.group = lives.take(order), group[order]
        self.starts = np.searchsorted(self.group, np.arange(groups))
        self.spans = Stretches(lives.entry, lives.time, lives.count, math.log(lives.time.max()))
        self.failures = np.add.reduceat(lives.count * lives.failed, self.starts)
        self.log_ages = np.add.reduceat(self.spans.log_end * lives.failed, self.starts)

    def log_exposure(self, beta: float | Floats) -> Floats:
        """ln Σ(t^β − a^β) for each group, at one shape or at each group's own."""
        terms = self.spans.log_growth(np.broadcast_to(beta, len(self.starts))[self.group])
        top = np.maximum.reduceat(terms, self.starts)
        return top + np.log(np.add.reduceat(np.exp(terms - top[self.group]), self.starts))

    def heights(self, beta: float | Floats) -> Floats:
        return _height(beta, self.failures, self.log_ages, self.log_exposure(beta))

    def best(self, among: slice | Integers = slice(None)) -> tuple[float, float]:
        """The best common shape of some groups, and the log likelihood there."""
        beta = math.exp(best_log_shape(lambda x: self.heights(math.exp(x))[among].sum()))
        return beta, float(self.heights(beta)[among].sum())


def _height(beta: float | Floats, count: Floats, log_ages: Floats, log_exposure: Floats) -> Floats:
    return np.asarray(xlogy(count, count * beta) + beta * log_ages - count * log_exposure)


def compare_groups(
    group: ArrayLike, time: ArrayLike, event: ArrayLike, entry: ArrayLike | None = None
) -> Comparison | None:
    """Groups are numbered from 0, and each needs time in service. None with too few failures.

    The reference is the group with most failures. Tests and bounds use the likelihood ratio.
    """
    lives = read_lives(time, event, entry)
    labels = read_column("group", group, len(lives.time))
    ran, count = lives.time > lives.entry, len(np.unique(labels))
    if not np.array_equal(np.unique(labels[ran]), np.arange(count)):
        raise ValueError("groups must be numbered from 0, and each have time in service")
    lives, index = lives.take(ran), labels[ran].astype(np.intp)
    failures = int(lives.failed.sum())
    if count < 2 or failures < count + SPARE_FAILURES:
        return None
    groups = _Groups(lives, index, count)
    beta, height = groups.best()
    if not LOWEST + 0.01 < math.log(beta) < HIGHEST - 0.01:
        return None
    alike = _Groups(lives, np.zeros_like(index), 1).best()[1]
    reference = int(groups.failures.argmax())
    return Comparison(
        beta=beta,
        reference=reference,
        ratios=_ratios(groups, beta, reference),
        probability=_probability(height - alike, count - 1, failures, count),
        shape_probability=_test_shapes(groups, lives, index),
    )


def holm(probabilities: list[float]) -> list[float]:
    """Raises the chances of several tests, so that the level holds for all of them together."""
    order = np.argsort(probabilities)
    raised = np.array(probabilities)[order] * np.arange(len(order), 0, -1)
    return [min(float(each), 1.0) for each in np.maximum.accumulate(raised)[np.argsort(order)]]


def _probability(gain: float, extra: int, failures: int, used: int) -> float:
    """Reads a gain in log likelihood as an F ratio: χ² finds too much among few failures."""
    spare = failures - used
    ratio = math.expm1(min(2 * max(gain, 0) / failures, 100)) * spare / extra
    return float(fdtrc(extra, spare, ratio))


def _test_shapes(groups: _Groups, lives: Lives, index: Integers) -> float | None:
    own = fit_groups(index, lives.time, lives.failed, lives.entry, groups=len(groups.starts)).beta
    tested = np.flatnonzero(np.isfinite(own) & (groups.failures > SPARE_FAILURES))
    if len(tested) < 2:
        return None
    gain = groups.heights(np.nan_to_num(own, nan=1))[tested].sum() - groups.best(tested)[1]
    return _probability(gain, len(tested) - 1, int(groups.failures[tested].sum()), 2 * len(tested))


def _ratios(groups: _Groups, beta: float, reference: int) -> tuple[Estimate, ...]:
    count, total = groups.failures, groups.failures.sum()
    spare = total - len(count)
    allowed_drop = total / 2 * math.log1p(fdtri(1, spare, 1 - SIGNIFICANCE) / spare)
    shapes = _likely_shapes(groups, beta, allowed_drop)
    exposure = np.array([groups.log_exposure(shape) for shape in shapes])
    heights = _height(shapes[:, None], count, groups.log_ages, exposure)
    overall = heights.sum(axis=1)
    with np.errstate(divide="ignore"):
        log_scales = (groups.log_exposure(beta) - np.log(count)) / beta

    def ratio(group: int) -> Estimate:
        pair = [reference, group]
        others = overall - heights[:, pair].sum(axis=1)

        def margin(log_ratio: float) -> float:
            """Dividing the group's ages by a true ratio makes it one with the reference."""
            joint = np.logaddexp(exposure[:, reference], exposure[:, group] - shapes * log_ratio)
            log_ages = groups.log_ages[pair].sum() - count[group] * log_ratio
            held = others + _height(shapes, count[pair].sum(), log_ages, joint)
            return float(held.max() - overall.max() + allowed_drop)

        best = float(log_scales[group] - log_scales[reference])
        inside = min(max(best, -FARTHEST), FARTHEST)
        if margin(inside) <= 0:
            return Estimate(_ratio(best), 0.0, math.inf)
        lower, upper = (
            edge if margin(edge) >= 0 else find_zero(margin, inside, edge)
            for edge in (-FARTHEST, FARTHEST)
        )
        return Estimate(_ratio(best), _ratio(lower), _ratio(upper))

    return tuple(Estimate(1, 1, 1) if g == reference else ratio(g) for g in range(len(count)))


def _likely_shapes(groups: _Groups, beta: float, allowed_drop: float) -> Floats:
    """A fine grid over every shape that a bound can have."""
    floor, reach = groups.heights(beta).sum() - allowed_drop, 1 / math.sqrt(groups.failures.sum())
    while reach < 8 and any(
        groups.heights(beta * math.exp(step)).sum() > floor for step in (-reach, reach)
    ):
        reach *= 1.5
    return beta * np.exp(np.linspace(-reach, reach, 81))


def _ratio(log_ratio: float) -> float:
    if abs(log_ratio) >= FARTHEST:
        return math.inf if log_ratio > 0 else 0.0
    return math.exp(log_ratio)

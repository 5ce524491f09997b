"""Maximum likelihood for exact failure ages, for many groups at once.

With r failures and S(β) = Σ(t^β − a^β) over lives from age a to age t, the best scale is
η^β = S/r. Since S/β = ∫ n(u) e^(βu) du, where n parts are at risk at log age u, what remains is
concave in β. Its slope is r(ū − E[u]) and its curvature −r Var[u], where ū is the failures' mean
log age and the moments are those of the density proportional to n(u) e^(βu).
"""

from dataclasses import dataclass

import numpy as np

from .lives import Flags, Floats, Integers, Lives, log_span
from .solution import HIGHEST, LOWEST, Outcome, Solution

NEWTON_ROUNDS = 25  # after these, plain bisection guarantees an end
BISECTION_ROUNDS = 45


@dataclass(frozen=True)
class Exposure:
    """Rows in group order, `sizes` of them to a group, and no group empty."""

    sizes: Integers
    count: Floats
    log_age: Floats  # relative to the group's longest, so no power overflows
    span: Floats | None  # ln(t/a), or 0 for a life seen from new; None if all were

    def total(self, values: Floats) -> Floats:
        return np.add.reduceat(values, np.cumsum(self.sizes) - self.sizes)

    def take(self, groups: Flags) -> "Exposure":
        if groups.all():
            return self
        rows = np.repeat(groups, self.sizes)
        span = None if self.span is None else self.span[rows]
        return Exposure(self.sizes[groups], self.count[rows], self.log_age[rows], span)

    def moments(self, beta: Floats) -> tuple[Floats, Floats, Floats]:
        """S, S′/S (which is E[u] + 1/β) and Var[u]."""
        shapes = np.repeat(beta, self.sizes)
        power = np.exp(shapes * self.log_age)
        power *= self.count
        if self.span is None:
            first = power * self.log_age
            second = first * self.log_age
        else:
            # t^β − a^β as t^β (1 − e^(−β span)), which keeps its digits when a is close to t.
            seen = (self.span == 0) - np.expm1(-shapes * self.span)
            unseen = power * self.span * (1 - seen)
            power *= seen
            first = power * self.log_age + unseen
            second = first * self.log_age + unseen * (self.log_age - self.span)
        total = self.total(power)
        centre = self.total(first) / total
        return total, centre, self.total(second) / total - centre**2 + beta**-2

    def mean_at_shape_zero(self) -> Floats:
        """The limit of E[u] as β → 0: −∞ unless every life entered late."""
        if self.span is None:
            return np.full(len(self.sizes), -np.inf)
        weight = self.count * self.span
        mean = self.total(weight * (self.log_age - self.span / 2)) / self.total(weight)
        return np.where(self.total(1.0 * (self.span == 0)) > 0, -np.inf, mean)


# Powers underflow harmlessly, and a lost curvature is caught by the bracket or gives no bounds.
@np.errstate(all="ignore")
def solve_exact(lives: Lives, sizes: Integers, shape: float | None) -> Solution:
    """Fit each run of `sizes` rows. Every run has a failure, and every row time > entry."""
    log_time = np.log(lives.time)
    log_longest = np.maximum.reduceat(log_time, np.cumsum(sizes) - sizes)
    exposure = Exposure(sizes, lives.count, log_time - np.repeat(log_longest, sizes), _span(lives))
    failed = lives.count * lives.failed
    failures = exposure.total(failed)
    if shape is None:
        beta = _best_shape(exposure, exposure.total(failed * exposure.log_age) / failures)
    else:
        beta = np.full(len(sizes), shape)

    total, centre, variance = exposure.moments(beta)
    log_eta = np.log(total / failures) / beta
    shape_variance = 1 / (failures * variance * beta**2) if shape is None else np.zeros(len(sizes))
    drift = centre - log_eta  # how the best ln η moves with ln β
    scale_variance = drift**2 * shape_variance + 1 / (failures * beta**2)
    outcome = np.select([beta == 0, beta == np.inf], [Outcome.NO_SHAPE, Outcome.NO_SPREAD])
    covariance = np.column_stack([shape_variance, drift * shape_variance, scale_variance])
    return Solution(outcome.astype(np.int8), beta, log_eta + log_longest, covariance)


def _span(lives: Lives) -> Floats | None:
    if not lives.entry.any():
        return None
    span = log_span(lives.entry, lives.time)
    span[np.isinf(span)] = 0
    return span


def _best_shape(exposure: Exposure, failure_mean: Floats) -> Floats:
    """The root of ū = E[u], or the end (0 or ∞) toward which the likelihood keeps rising."""
    log_beta = np.where(failure_mean < 0, -np.inf, np.inf)
    exists = (failure_mean < 0) & (failure_mean > exposure.mean_at_shape_zero())
    log_beta[exists] = _find_root(exposure.take(exists), failure_mean[exists])
    log_beta[log_beta < LOWEST + 1e-3] = -np.inf
    log_beta[log_beta > HIGHEST - 1e-3] = np.inf
    return np.exp(log_beta)


def _find_root(exposure: Exposure, failure_mean: Floats) -> Floats:
    """Newton steps in ln β, with bisection wherever a step would leave the bracket."""
    roots = np.empty(len(failure_mean))
    groups = np.arange(len(roots))
    moving = np.ones(len(roots), dtype=bool)
    low, high = np.full(len(roots), LOWEST), np.full(len(roots), HIGHEST)
    guess = np.clip(np.log(-2 / failure_mean), LOWEST, HIGHEST)
    for done in range(NEWTON_ROUNDS + BISECTION_ROUNDS):
        if not moving.any():
            break
        if moving.mean() < 0.5:  # a few slow groups should not cost a pass over every row
            exposure = exposure.take(moving)
            groups, failure_mean = groups[moving], failure_mean[moving]
            guess, low, high, moving = guess[moving], low[moving], high[moving], moving[moving]
        beta = np.exp(guess)
        _, centre, variance = exposure.moments(beta)
        slope = failure_mean + 1 / beta - centre
        low, high = np.where(slope > 0, guess, low), np.where(slope > 0, high, guess)
        step = np.clip(slope / (beta * variance), -2, 2)
        safe = (low <= guess + step) & (guess + step <= high) & (done < NEWTON_ROUNDS)
        guess = np.where(safe, guess + step, (low + high) / 2)
        roots[groups[moving]] = guess[moving]
        # Newton's error is about the square of its last step.
        moving &= ~(safe & (np.abs(step) < 1e-6)) & (high - low > 1e-12)
    return roots

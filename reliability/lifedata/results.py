"""A fit in plain Python values, and the reliability it implies."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import digamma

from .lives import Floats, read_ages
from .solution import LOG_RANGE, Z95
from .verdicts import distance_warning
from .weibull import Weibull


@dataclass(frozen=True)
class Estimate:
    """A value with its 95% bounds; `warning` is empty unless it needs care."""

    value: float
    lower: float
    upper: float
    warning: str = ""


@dataclass(frozen=True)
class WeibullFit:
    """R(t) = exp(−(t/η)^β) as fitted, or the `reason` why there is no fit."""

    beta: float | None
    eta: float | None
    beta_bounds: tuple[float, float] | None
    eta_bounds: tuple[float, float] | None
    covariance: tuple[float, float, float] | None  # var ln β, cov, var ln η
    failures: int
    suspensions: int
    failed_at_fitting: int  # among `failures`, but left out of the likelihood
    longest: float
    reason: str
    notes: tuple[str, ...]
    thin_evidence: bool
    pattern: str
    mean_life: float | None

    @property
    def life(self) -> Weibull | None:
        return None if self.beta is None or self.eta is None else Weibull(self.beta, self.eta)

    @property
    def mean_life_bounds(self) -> tuple[float, float] | None:
        """By the delta method on ln η + ln Γ(1 + 1/β)."""
        if self.beta is None or self.mean_life is None or self.covariance is None:
            return None
        shape_variance, cross, scale_variance = self.covariance
        slope = -float(digamma(1 + 1 / self.beta)) / self.beta
        variance = scale_variance + 2 * slope * cross + slope**2 * shape_variance
        factor = math.exp(min(Z95 * math.sqrt(max(variance, 0)), LOG_RANGE))
        return self.mean_life / factor, self.mean_life * factor

    def reliability_at(self, age: float) -> Estimate:
        """The share of parts that outlive `age`. Without a fit, raises ValueError."""
        value, lower, upper = (float(curve[0]) for curve in self._curves([age]))
        return Estimate(value, lower, upper, distance_warning(age, self.longest))

    def reliability_band(self, ages: ArrayLike) -> tuple[Floats, Floats]:
        """The lower and upper 95% bounds at each age. Without a fit, raises ValueError."""
        return self._curves(ages)[1:]

    def _curves(self, ages: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """R = exp(−e^w) with w = β ln(t/η), so any bounds on w keep R within 0 to 1."""
        if self.beta is None or self.eta is None:
            raise ValueError(self.reason)
        ages = read_ages("age", ages)
        new = ages == 0
        w = self.beta * (np.log(np.where(new, 1, ages)) - math.log(self.eta))
        least, most = _log_hazard_bounds(w, self.beta, self.covariance)
        with np.errstate(over="ignore", under="ignore"):
            value, lower, upper = np.where(new, 1, np.exp(-np.exp([w, most, least])))
        return value, lower, upper


def _log_hazard_bounds(
    w: Floats, beta: float, covariance: tuple[float, float, float] | None
) -> tuple[Floats, Floats]:
    """By the delta method, Var w = (w − pivot)² Var ln β + floor."""
    if covariance is None:
        return w - np.inf, w + np.inf
    shape_variance, cross, scale_variance = covariance
    pivot = beta * cross / shape_variance if shape_variance else 0.0
    floor = max(beta * (beta * scale_variance - pivot * cross), 0.0)
    # With very few failures each bound turns back at some distance from the pivot. Reliability
    # never rises with age, so the bound is held at its turning point.
    excess = Z95**2 * shape_variance - 1
    turn = math.sqrt(floor / (shape_variance * excess)) if excess > 0 else math.inf
    early, late = np.minimum(w, pivot + turn), np.maximum(w, pivot - turn)
    least = early - Z95 * np.sqrt((early - pivot) ** 2 * shape_variance + floor)
    most = late + Z95 * np.sqrt((late - pivot) ** 2 * shape_variance + floor)
    return least, most

"""What a fit lets us tell a planner, and what it does not."""

import math
from collections.abc import Iterator

from .solution import LOG_RANGE

ENOUGH_FAILURES = 5
SIGNIFICANCE = 0.05
NEARLY_RANDOM = 1.5  # β within this factor of 1
FAR_AGE = 2  # times the longest age seen
FAR_MEAN = 10  # looser, since a sound mean often lies beyond the ages of a young fleet


def failure_pattern(beta_bounds: tuple[float, float] | None) -> str:
    if beta_bounds is None:
        return "unclear"
    lower, upper = beta_bounds
    if lower > 1:
        return "wears out"
    if upper < 1:
        return "early failures"
    # Bounds that include 1 prove nothing unless they also rule out a strong effect of age.
    return "random failures" if lower > 1 / NEARLY_RANDOM and upper < NEARLY_RANDOM else "unclear"


def credible_mean(beta: float, eta: float, youngest: float, longest: float) -> float | None:
    """η Γ(1 + 1/β), unless it lies far outside the ages observed."""
    log_mean = math.log(eta) + math.lgamma(1 + 1 / beta)
    if abs(log_mean) > LOG_RANGE:
        return None
    mean = math.exp(log_mean)
    return mean if youngest / FAR_MEAN <= mean <= longest * FAR_MEAN else None


def distance_warning(age: float, longest: float) -> str:
    if age <= FAR_AGE * longest:
        return ""
    return f"This is far outside the data: no part has been seen beyond age {longest:,.7g}."


def fit_notes(failures: int, pattern: str, mean_life: float | None, fixed: bool) -> Iterator[str]:
    if failures < ENOUGH_FAILURES:
        yield f"This is thin evidence: the fit rests on only {_failures(failures)}."
    if fixed:
        yield "The shape was given, so the failure pattern is an assumption and not a finding."
    elif pattern == "early failures":
        yield (
            "The records show early failures: new parts fail more often than old ones, "
            "so look at fitting, storage and supplier quality."
        )
    if mean_life is None:
        yield "No mean life is given, because it would lie far outside the data."


def left_out_notes(failed_at_fitting: int) -> Iterator[str]:
    if failed_at_fitting:
        yield (
            f"The fit leaves out {_failures(failed_at_fitting)} at fitting, "
            "with no time in service; such failures still count as demand."
        )


def _failures(number: int) -> str:
    return "1 failure" if number == 1 else f"{number:,} failures"

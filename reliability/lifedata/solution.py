"""What the solvers hand back: the likelihood's maximum for each group, or why it has none."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from .lives import Floats

# The range of ln β searched. Beyond it, only rounding tells the lives from a case with no maximum.
LOWEST, HIGHEST = math.log(1e-3), math.log(1e6)
LOG_RANGE = 700.0  # exp(±700) is still an ordinary float
Z95 = 1.959963984540054


class Outcome(IntEnum):
    FITTED = 0
    NO_LIVES = 1
    NO_FAILURE = 2
    ONLY_AT_FITTING = 3
    NO_SPREAD = 4
    NO_SHAPE = 5
    NEVER_SEEN_WORKING = 6
    ONE_AGE_FITS_ALL = 7
    OUT_OF_RANGE = 8


REASONS = {
    Outcome.FITTED: "",
    Outcome.NO_LIVES: "There are no lives to fit.",
    Outcome.NO_FAILURE: "With no failure yet, the records cannot show how long a part lasts.",
    Outcome.ONLY_AT_FITTING: (
        "Every failure happened at fitting, so the records cannot show how long a part lasts."
    ),
    Outcome.NO_SPREAD: (
        "Every failure came at the same age and no part has run longer, "
        "so the records cannot show how much lives vary."
    ),
    Outcome.NO_SHAPE: (
        "The failures are concentrated among the youngest parts observed, "
        "and no Weibull curve falls off steeply enough to match them."
    ),
    Outcome.NEVER_SEEN_WORKING: (
        "Every part had failed by its first inspection, "
        "so the records cannot show how long a part lasts."
    ),
    Outcome.ONE_AGE_FITS_ALL: (
        "The inspections allow every failure to have come at the same age, "
        "so the records cannot show how much lives vary."
    ),
    Outcome.OUT_OF_RANGE: "The fitted life lies too far from the recorded ages to be calculated.",
}


@dataclass(frozen=True)
class Solution:
    """One row for each group; the numbers mean nothing unless its outcome is FITTED."""

    outcome: NDArray[np.int8]
    beta: Floats
    log_eta: Floats
    covariance: Floats  # var ln β, cov, var ln η

    @classmethod
    def blank(cls, groups: int, outcome: Outcome) -> "Solution":
        beta, log_eta = np.full((2, groups), np.nan)
        return cls(np.full(groups, outcome, np.int8), beta, log_eta, np.full((groups, 3), np.nan))

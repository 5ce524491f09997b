"""Nan's fit: least squares of ln ln(1/R) on ln t."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .lives import read_ages, read_column, refuse
from .solution import HIGHEST, LOG_RANGE, LOWEST
from .weibull import Weibull


def fit_least_squares(ages: ArrayLike, empirical: ArrayLike) -> Weibull | None:
    """The line has slope β and intercept ln λ, with η = λ^(−1/β); None if it does not rise.

    A point where the empirical function is 0 or 1 has no place on these axes, and is left out.
    """
    times = read_ages("age", ages)
    shares = read_column("empirical", empirical, len(times))
    refuse("empirical", ~((shares >= 0) & (shares <= 1)), "is not a share from 0 to 1")
    usable = (times > 0) & (shares > 0) & (shares < 1)
    x, y = np.log(times[usable]), np.log(-np.log1p(-shares[usable]))
    if len(np.unique(x)) < 2:
        return None
    offsets = x - x.mean()
    beta = float(offsets @ (y - y.mean()) / (offsets @ offsets))
    if not math.exp(LOWEST) < beta < math.exp(HIGHEST):
        return None
    log_eta = x.mean() - y.mean() / beta
    return Weibull(beta, math.exp(log_eta)) if abs(log_eta) < LOG_RANGE else None

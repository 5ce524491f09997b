"""Statistics of lives: arrays in, results out."""

from .batch import WeibullFits
from .fitting import fit_groups, fit_weibull
from .plotting import plotting_positions
from .quantiles import life_quantile
from .results import Estimate, WeibullFit
from .weibull import Weibull

__all__ = [
    "Estimate",
    "Weibull",
    "WeibullFit",
    "WeibullFits",
    "fit_groups",
    "fit_weibull",
    "life_quantile",
    "plotting_positions",
]

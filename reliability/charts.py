"""Charts of lives."""

import numpy as np
from django.utils.translation import gettext
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike, NDArray

from core.charts import ACCENT, INK, PALE, plain_numbers
from reliability.lifedata import Weibull

SHARES = np.array([1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.03, 0.1, 0.3, 0.632, 0.9, 0.999])


def draw_weibull_plot(axes: Axes, life: Weibull, plot: dict[str, list[float]]) -> None:
    """On these axes, ln t against ln ln(1/R), a Weibull life is a straight line."""
    grid, heights = np.array(plot["grid"]), _height(plot["failed"])
    axes.fill_between(
        grid,
        _height(plot["least"]),
        _height(plot["most"]),
        color=PALE,
        lw=0,
        label=gettext("95% bounds"),
    )
    axes.plot(grid, life.beta * np.log(grid / life.eta), color=ACCENT, label=gettext("Weibull fit"))
    axes.plot(plot["ages"], heights, "o", color=INK, markersize=3, label=gettext("Failures"))
    axes.set_xscale("log")
    axes.set_yticks(_height(SHARES), [f"{100 * share:.3g}%" for share in SHARES])
    axes.set(xlim=(grid[0], grid[-1]), ylim=(heights.min() - 1.2, heights.max() + 0.8))
    decades = np.log10(grid[-1] / grid[0])
    if decades < 0.8:
        axes.xaxis.set_major_locator(MaxNLocator(4))
    else:
        axes.xaxis.set_major_locator(
            LogLocator(subs=(1, 2, 5) if decades < 2 else (1,), numticks=6)
        )
    axes.xaxis.set_minor_locator(NullLocator())
    axes.xaxis.set_major_formatter(plain_numbers())


def _height(share: ArrayLike) -> NDArray[np.float64]:
    return np.log(-np.log1p(-np.clip(np.asarray(share, dtype=np.float64), 1e-15, 1 - 1e-15)))

"""How many units one request takes: the part's own sizes, drawn toward those of its likes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..compound import Sizes
from .drift import MONTH
from .months import Requests

FADING = 0.97  # What a month leaves of a request's weight.
LIKES_WEIGH = 4  # In requests of the part's own.
# A request counts for at most this many times the largest usual one, if there are enough to tell.
OUTLYING, CAPPED_AT, ENOUGH_TO_TELL = 8, 3, 4


@dataclass(frozen=True)
class Likes:
    """Equally likely sizes of similar parts: as `ratios` to a part's usual size, and in `units`."""

    ratios: Sequence[float] = (1.0,)
    units: Sequence[float] = (1.0,)


def largest_usual(units: Floats) -> float:
    """Leaves out the largest request, and one more for every twenty."""
    if len(units) <= ENOUGH_TO_TELL:
        return np.inf
    return float(np.sort(units)[-2 - len(units) // 20])


def outlying(units: Floats) -> Flags:
    return units > OUTLYING * largest_usual(units)


def without_outliers(units: Floats, usual: float) -> Floats:
    """One huge issue says little about the next. The further out it lies, the less it counts."""
    if np.isinf(usual):
        return units
    return np.minimum(units, usual * np.maximum((CAPPED_AT**3 * usual / units) ** 0.5, 1))


def usual_size(units: Floats) -> float:
    return float(np.exp(np.log(units).mean()))


def learn_sizes(
    requests: Requests, likes: Likes | None, lot: int = 1, repeats: Floats | None = None
) -> Sizes:
    """Each request counts `repeats` times. With no `likes`, the sizes are taken as they were."""
    if not len(requests):
        units = np.array(likes.units if likes else [1.0])
        return Sizes.of(units, np.ones(len(units)))
    weights = np.ones(len(requests)) if repeats is None else repeats
    if not likes:
        return Sizes.of(requests.units, weights, lot)
    count, ratios = weights.sum(), np.array(likes.ratios)
    weights = weights * FADING ** ((requests.days_ago - requests.days_ago.min()) / MONTH)
    weights *= count / weights.sum()
    if len(ratios) == 1:
        return Sizes.of(requests.units, weights, lot)
    usual = np.exp(np.log(requests.units) @ weights / count)
    units = np.append(requests.units, np.maximum(usual * ratios, lot))
    return Sizes.of(units, np.append(weights, np.full(len(ratios), LIKES_WEIGH / len(ratios))), lot)


def largest_piece(totals: Floats, steady: float) -> float:
    """How large one request need be, to give daily or monthly totals their variance.

    A total that recurs steadily is many requests. `steady` is what the totals' mean adds to their
    sum of squares, and Poisson pieces have the rest: Σ x · min(x, size) = Σ x² − steady.
    """
    sizes = np.sort(totals[totals > 0])[::-1]
    return float(np.max((np.cumsum(sizes**2) - steady) / np.cumsum(sizes), initial=0))

"""Many possible lives of one part, held as arrays."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reliability.lifedata import Weibull

from .arrays import Floats, Integers
from .hazard import WORN_OUT
from .inputs import ReplacementLife

_LOG_WORN_OUT = np.log(WORN_OUT)


@dataclass(frozen=True, eq=False)
class Weibulls:
    shape: Floats
    log_scale: Floats

    def take(self, rows: Integers | slice) -> Self:
        return type(self)(self.shape[rows], self.log_scale[rows])

    def one(self, row: int) -> Weibull:
        return Weibull(float(self.shape[row]), float(np.exp(min(self.log_scale[row], 300))))

    def faster(self, log_multiplier: Floats) -> Self:
        return type(self)(self.shape, self.log_scale - log_multiplier / self.shape)

    def hazard(self, age: Floats) -> Floats:
        """H(age) for each life, along a new first axis."""
        # The lives are the innermost axis in memory where they outnumber the ages.
        log_age = np.log(np.maximum(age, 1e-300))
        if age.size < len(self.shape):
            log_hazard = np.moveaxis((log_age[..., None] - self.log_scale) * self.shape, -1, 0)
        else:
            across = (slice(None), *[None] * age.ndim)
            log_hazard = (log_age - self.log_scale[across]) * self.shape[across]
        # Far smaller numbers would be no different, and are slow to work with.
        log_hazard.clip(-200, _LOG_WORN_OUT, out=log_hazard)
        return np.asarray(np.exp(log_hazard, out=log_hazard))

    @property
    def spread(self) -> Floats:
        """The range of ages in which most parts fail (18% to 86%)."""
        scale = np.exp(np.minimum(self.log_scale, 300))
        return np.asarray(scale * (2 ** (1 / self.shape) - 0.2 ** (1 / self.shape)))


@dataclass(frozen=True, eq=False)
class Lives:
    """A `ReplacementLife` for each scenario. The first risk is failure; a second is habit."""

    risks: tuple[Weibulls, ...]
    planned_age: float | None = None
    dead_on_arrival: float = 0.0

    @classmethod
    def of(cls, life: ReplacementLife) -> Self:
        """The one scenario in which the life is as given. Its risks must be Weibull."""
        risks = [risk for risk in life.risks if isinstance(risk, Weibull)]
        assert len(risks) == len(life.risks)
        arrays = (Weibulls(np.array([risk.beta]), np.log([risk.eta])) for risk in risks)
        return cls(tuple(arrays), life.planned_age, life.dead_on_arrival)

    def __len__(self) -> int:
        return len(self.risks[0].shape)

    def take(self, rows: Integers) -> Self:
        return replace(self, risks=tuple(risk.take(rows) for risk in self.risks))

    def one(self, row: int) -> ReplacementLife:
        failure, *habit = (risk.one(row) for risk in self.risks)
        return ReplacementLife(
            failure, habit[0] if habit else None, self.planned_age, self.dead_on_arrival
        )

    def hazard(self, age: Floats) -> Floats:
        first, *others = (risk.hazard(age) for risk in self.risks)
        return sum(others, first)

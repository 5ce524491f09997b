"""The sizes beyond which a forecast is refused rather than left to exhaust the machine."""

from dataclasses import dataclass


class DemandTooLargeError(ValueError):
    """The input would need absurd time or memory; usually a life or a usage has the wrong unit."""


@dataclass(frozen=True)
class Limit:
    most: int
    what: str

    def check(self, size: float) -> None:
        if not size <= self.most:
            raise DemandTooLargeError(
                f"This forecast needs about {size:.3g} {self.what}; the limit is {self.most:,}. "
                "Check the units of life and usage, or shorten the horizon."
            )


LIVES = Limit(5_000, "lives of one position")
MEAN_UNITS = Limit(1_000_000, "units")
LARGEST_DEMAND = Limit(5_000_000, "units at worst")
TABLE = Limit(10_000_000, "probabilities for its positions")
POSITION_GRID = Limit(2_000_000, "grid cells for one position")
CONVOLVED = Limit(150_000_000, "grid cells in all its convolutions")
FLEET_GRID = Limit(200_000_000, "grid cells for all positions")

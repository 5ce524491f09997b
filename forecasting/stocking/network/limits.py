"""The sizes beyond which a plan is refused rather than left to exhaust the machine."""

from dataclasses import dataclass


class PlanningError(ValueError):
    """The question has no answer, or is absurdly large; the message says which."""


@dataclass(frozen=True)
class Limit:
    most: int
    what: str

    def check(self, size: float) -> None:
        if not size <= self.most:
            raise PlanningError(f"There are {size:,.6g} {self.what}; the limit is {self.most:,}.")


PIPELINE = Limit(20_000, "units of one part in resupply on average")
ALL_PIPELINES = Limit(1_000_000, "units of all parts in resupply on average")
ROWS = Limit(200_000, "rows")
STORES = Limit(500, "places that stock one part")
DEPTH = Limit(8, "warehouses in one chain of supply")
CHOICES = Limit(100, "local warehouses to choose among")
POOL = Limit(2_000_000, "running and spare units in one repair pool")

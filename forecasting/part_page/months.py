"""A forecast's past and coming months, as the chart and its table show them."""

from datetime import date
from itertools import groupby
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from forecasting.models import Forecast
from forecasting.pipeline.use_history import MONTHS_SHOWN

MONTH = relativedelta(months=1)
NEARLY_ALL = 0.95  # Of a month's days.


class PastMonth(NamedTuple):
    start: date
    used: int
    recorded: float

    @property
    def is_whole(self) -> bool:
        return self.recorded >= NEARLY_ALL

    @property
    def is_unknown(self) -> bool:
        return not (self.recorded or self.used)


class ComingMonth(NamedTuple):
    start: date
    end: date
    expected: float
    low: int
    high: int


def past_months(forecast: Forecast) -> list[PastMonth]:
    """With no month left out: the sites of one sum may have been recorded years apart."""
    stored = {date.fromisoformat(month["start"]): month for month in forecast.past_months}
    if not stored:
        return []
    starts = [max(stored) - MONTH * back for back in reversed(range(MONTHS_SHOWN))]
    return [
        PastMonth(start, month.get("used", 0), month.get("recorded", 0))
        for start in starts
        if start >= min(stored)
        for month in [stored.get(start, {})]
    ]


def coming_months(forecast: Forecast) -> list[ComingMonth]:
    if not any(month["expected_demand"] for month in forecast.months):
        return []
    return [
        ComingMonth(
            date.fromisoformat(month["start"]),
            date.fromisoformat(month["end"]),
            month["expected_demand"],
            month["quantiles"]["0.05"],
            month["quantiles"]["0.95"],
        )
        for month in forecast.months
    ]


def gaps(forecast: Forecast) -> list[tuple[date, date]]:
    """The first and last month of each. That records begin and end within a month is no gap."""
    inner = past_months(forecast)[1:-1]
    runs = (list(run) for whole, run in groupby(inner, lambda month: month.is_whole) if not whole)
    return [(run[0].start, run[-1].start) for run in runs]

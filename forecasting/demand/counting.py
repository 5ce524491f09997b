"""Counts every spare once, however many records mention it. Times are in days."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

NEAR = 7  # A spare is fitted within so many days of leaving the store, or in the same month.
UNDONE_WITHIN = 366
# A job's parts are drawn from a little before its date, and booked for a while after.
BEFORE_WORK, AFTER_WORK = 14, 31


class Use(NamedTuple):
    """Units that left the store at some time from `start` to `end`. Fewer than 0 came back."""

    start: float
    end: float
    units: int
    month: int  # A number for the calendar month.

    @property
    def whole_month(self) -> bool:
        return self.end - self.start > NEAR


def net_of_returns(issues: Iterable[Use]) -> list[Use]:
    """A return undoes the latest issue of its own size; or else the latest ones before it."""
    kept: list[Use] = []
    for issue in sorted(issues, key=lambda use: (use.start, use.units < 0, use)):
        owed = -issue.units
        if owed < 0:
            kept.append(issue)
        elif owed:
            lately = range(len(kept) - 1, bisect_left(kept, (issue.start - UNDONE_WITHIN,)) - 1, -1)
            same = next((index for index in lately if kept[index].units == owed), None)
            if same is not None:
                owed -= kept.pop(same).units
            while kept and owed > 0:
                last = kept.pop()
                if (owed := owed - last.units) < 0:
                    kept.append(last._replace(units=-owed))
    return kept


def beyond(issues: list[Use], mentions: Iterable[Use]) -> list[Use]:
    """What is left of the issues, which are in order, once the mentioned spares are taken out.

    Those of the same day or month are matched first, so that a near miss takes no other's spare.
    """
    left = [issue.units for issue in issues]
    mentions = sorted(mentions) if issues else []
    owed = [mention.units for mention in mentions]
    for is_exact, (number, mention) in product((True, False), enumerate(mentions)):
        if not owed[number]:
            continue
        first = bisect_left(issues, (mention.start - 31 - NEAR,))
        last = bisect_left(issues, (mention.end + (1 if is_exact else 31),))
        for apart, index in sorted((_apart(issues[i], mention), i) for i in range(first, last)):
            is_near = apart <= NEAR or issues[index].month == mention.month
            if apart == 0 or (is_near and not is_exact):
                taken = min(left[index], owed[number])
                left[index] -= taken
                owed[number] -= taken
    return [issue._replace(units=units) for issue, units in zip(issues, left, strict=True) if units]


def taken_by_work(uses: list[Use], work: Use, *, is_exact: bool) -> list[int]:
    """How many units of each use went to a planned job. The largest go first."""
    before, after = (0, 0) if is_exact else (BEFORE_WORK, AFTER_WORK)
    during = work._replace(start=work.start - before, end=work.end + after)
    near = [index for index, use in enumerate(uses) if _apart(use, during) == 0]
    taken, owed = [0] * len(uses), work.units
    for index in sorted(near, key=lambda i: (-uses[i].units, _apart(uses[i], work), uses[i])):
        taken[index] = min(uses[index].units, owed)
        owed -= taken[index]
    return taken


def _apart(one: Use, other: Use) -> float:
    """0 if they share any time. An end is the first moment after a day or month."""
    gap = max(one.start - other.end, other.start - one.end)
    return 0.0 if gap < 0 or one.start == other.start else gap + 0.5

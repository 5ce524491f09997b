"""The history of parts with no tracked positions: what each site has drawn, month by month."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

import numpy as np
from dateutil.relativedelta import relativedelta
from django.db.models import Min
from numpy.typing import NDArray

from inventory.models import Movement, MovementKind, Part, PastIssue, SiteSupply
from reliability.completeness import RecordEnds

MONTHS_KEPT = 60
FEWEST_DAYS = 30  # A first issue on the ledger's first day is not a daily habit.
MONTH, DAY = relativedelta(months=1), timedelta(days=1)


@dataclass(frozen=True)
class IssueHistory:
    as_of: date
    issued: NDArray[np.float64]  # In lots, by calendar month, oldest first.
    days: NDArray[np.float64]  # How many of each month's days were observed.
    lot: int  # The largest quantity that divides every issue.


@dataclass
class _Book:
    issues: list[tuple[date, int]] = field(default_factory=list)
    # The stretches in which silence means that nothing was used; the end is not included.
    spans: list[tuple[date, date]] = field(default_factory=list)

    def by_month(self) -> IssueHistory:
        end = max(end for _, end in self.spans)
        last = (end - DAY).replace(day=1)
        first = max(min(self.spans)[0].replace(day=1), last - MONTH * (MONTHS_KEPT - 1))
        months = (last.year - first.year) * 12 + last.month - first.month + 1
        observed = np.zeros((last + MONTH - first).days)
        for start, stop in self.spans:
            observed[max((start - first).days, 0) : max((stop - first).days, 0)] = 1
        issued = np.zeros(len(observed))
        for day, quantity in self.issues:
            if day >= first:
                issued[(day - first).days] += quantity
        starts = [(first + MONTH * month - first).days for month in range(months)]
        issued, days = np.add.reduceat([issued, observed], starts, axis=1)
        lot = int(np.gcd.reduce([quantity for _, quantity in self.issues])) or 1
        days *= max(FEWEST_DAYS / days.sum(), 1)
        return IssueHistory(end - DAY, issued.clip(0) / lot, days, lot)


def load_issues(
    parts: Sequence[Part], as_of: datetime | None
) -> dict[int, dict[int, IssueHistory]]:
    """By part and site, for those that have any issue on record."""
    if not parts:
        return {}
    ends = RecordEnds(as_of)
    books: dict[tuple[int, int], _Book] = defaultdict(_Book)
    _read_past_issues(books, parts, ends, as_of is not None)
    _read_ledger(books, parts, ends, as_of is not None)
    histories: dict[int, dict[int, IssueHistory]] = defaultdict(dict)
    for (part, site), book in books.items():
        histories[part][site] = book.by_month()
    return histories


def _read_past_issues(
    books: dict[tuple[int, int], _Book], parts: Sequence[Part], ends: RecordEnds, looks_back: bool
) -> None:
    found = defaultdict(list)
    rows = PastIssue.objects.filter(part__in=parts).order_by("issued_on")
    for part, site, day, quantity in rows.values_list("part", "site", "issued_on", "quantity"):
        zone = ends.sites[site].zone
        until = (ends.by_site[site] if looks_back else ends.now).astimezone(zone).date()
        if day < until or (day == until and not looks_back):
            found[part, site, until].append((day, quantity))
    for (part, site, until), issues in found.items():
        is_monthly = all(day.day == 1 for day, _ in issues)
        if looks_back and is_monthly:  # A month's total is not known before the month ends.
            until = until.replace(day=1)
            issues = [(day, quantity) for day, quantity in issues if day < until]
        if issues:
            month_end = issues[-1][0].replace(day=1) + MONTH
            end = until if looks_back else min(month_end, until + DAY)
            books[part, site] = _Book(issues, [(issues[0][0].replace(day=1), end)])


def _read_ledger(
    books: dict[tuple[int, int], _Book], parts: Sequence[Part], ends: RecordEnds, looks_back: bool
) -> None:
    """A line that names no site counts for the first site that its warehouse serves."""
    first_site = dict(SiteSupply.objects.order_by("-site__code").values_list("warehouse", "site"))
    lines = Movement.objects.filter(part__in=parts).order_by()
    firsts = lines.values_list("part", "warehouse").annotate(first=Min("occurred_at"))
    opened = {(part, warehouse): first for part, warehouse, first in firsts}
    uses = lines.filter(kind__in=[MovementKind.ISSUE, MovementKind.RETURN], reversal=None)
    for part, warehouse, named, at, change in uses.values_list(
        "part", "warehouse", "site", "occurred_at", "change"
    ):
        site = named or first_site.get(warehouse)
        if site is None or (looks_back and at > ends.by_site[site]):
            continue
        start, day, end = (
            moment.astimezone(ends.sites[site].zone).date()
            for moment in (opened[part, warehouse], at, max(at, ends.by_site[site]))
        )
        book = books[part, site]
        book.issues.append((day, -change))
        if (start, end + DAY) not in book.spans:
            book.spans.append((start, end + DAY))

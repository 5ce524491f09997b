"""The issues sheet: past use of parts, as a row for each issue or a column for each month."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import chain

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.batches import batches
from core.exports import Cell
from core.models import Site, User
from core.sheets import Column, SheetError
from imports.kinds import names
from imports.kinds.base import DATE_CLUE, DATE_TITLES, Kind, visible
from imports.kinds.issue_periods import Coverage, month_runs, store_periods
from imports.kinds.issue_rows import (
    MONTH,
    Month,
    are_negated,
    month_columns,
    read_by_month,
    read_by_row,
)
from imports.kinds.periods import FROM_THE_FILE, note_silences, slack_of
from imports.kinds.times import next_month
from imports.plan import Plan, Snapshot
from inventory.models import Part, PastIssue
from inventory.services.ledger import MOST_UNITS

DAY, FIRST_DAY = timedelta(days=1), date(1900, 1, 1)
COLUMNS = [
    Column("site", help=gettext_lazy("Empty: the default site.")),
    Column("part", "code", True),
    Column(
        "date",
        f"issued on, issue date, date issued, month, period, transaction date, {DATE_TITLES}",
        help=gettext_lazy(
            "A day or a month. Not needed if each month has a column, titled like 2024-01."
        ),
        clue=DATE_CLUE,
    ),
    Column(
        "quantity",
        "issued, qty issued, quantity issued, issues, used, usage, demand, consumption",
        help=gettext_lazy("0 says that none was used. A return is negative."),
        clue="qty|quantity|menge",
    ),
    Column("year", "jahr, año", help=gettext_lazy("If the months are named without it.")),
]


@dataclass(slots=True)
class _Issue:
    part: Part
    site: Site
    issued_on: date
    index: int
    quantity: int = 0
    whole_month: bool = False
    pk: int | None = None


class _Issues:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.sheet = plan, plan.sheet
        sheet = self.sheet
        self.months = months = [name for name in sheet.cells if MONTH.fullmatch(name)]
        if not (months or {"date", "quantity"} <= sheet.cells.keys()):
            raise SheetError(
                _("The file needs a date and a quantity column, or columns titled like 2024-01."),
                "Name them with --column date=TITLE and --column quantity=TITLE.",
            )
        part_texts, site_texts = sheet.texts("part", required=True), sheet.texts("site")
        self.read = read_by_month(plan, months) if months else read_by_row(plan)
        rows = list(sheet.sound())
        if homeless := [index for index in rows if not site_texts[index]]:
            default = names.default_site(plan, homeless)
            site_texts = [text or default for text in site_texts]
        sites, parts = names.find_sites(plan, rows, site_texts), names.find_parts(plan, rows)
        self.sign = -1 if are_negated(plan, self.read, rows) else 1
        self.rows = {n: (parts[part_texts[n]], sites[site_texts[n]]) for n in sheet.sound()}
        self.today = timezone.localdate() + DAY  # It may be tomorrow at the site.
        self.issues: dict[tuple[str, str, date], _Issue] = {}
        self.stored: dict[tuple[str, str, date], tuple[int, int, bool]] = {}
        for batch in batches(plan.part_ids):
            fields = "part__code", "site__code", "issued_on", "pk", "quantity", "whole_month"
            found = PastIssue.objects.filter(part__in=batch).order_by().values_list(*fields)
            plan.snapshots.append(Snapshot(found))
            self.stored |= {row[:3]: row[3:] for row in found}

    def draft(self) -> None:
        self._add_up()
        coverage = self._cover_table() if self.months else self._cover_rows()
        if coverage:
            self._merge(coverage)
            store_periods(
                self.plan, coverage, {part.code: part for part, _site in self.rows.values()}
            )

    def _add_up(self) -> None:
        for column, days, quantities in self.read:
            for index, (part, site) in self.rows.items():
                if (quantity := quantities[index]) is None:
                    continue
                if not FIRST_DAY <= (day := days[index]) <= self.today:
                    if quantity or not self.months:
                        cause = _("{day} lies in the future, or before 1900").format(day=day)
                        self.sheet.refuse(index, column, cause)
                    continue
                key = part.code, site.code, day
                issue = self.issues.setdefault(key, _Issue(part, site, day, index))
                issue.quantity += self.sign * quantity
                issue.whole_month |= bool(self.months) or isinstance(day, Month)
        for issue in self.issues.values():
            if issue.quantity < 0:
                self.plan.note(_("A negative quantity is a return, and takes back earlier issues."))
            if abs(issue.quantity) > MOST_UNITS:
                cause = _("has over {most:,} issued at once").format(most=MOST_UNITS)
                self.sheet.refuse(issue.index, "part", cause)

    def _dated(self) -> Iterator[tuple[date, int | None]]:
        """Of the whole file: a row that does not count still shows that records were kept."""
        for _column, days, quantities in self.read:
            for index, (day, quantity) in enumerate(zip(days, quantities, strict=True)):
                if day and FIRST_DAY <= day <= self.today and index not in self.sheet.bad:
                    yield day, quantity

    def _cover_rows(self) -> Coverage | None:
        dated = {(day, isinstance(day, Month)) for day, _quantity in self._dated()}
        if not dated:
            return None
        first, last = min(dated)[0], max(dated)[0]
        if all(day.day == 1 for day, _is_month in dated):
            return Coverage([(first, next_month(last))], 0, next_month(last))
        after = max(next_month(day) if is_month else day + DAY for day, is_month in dated)
        days = {day.toordinal() for day, _ in dated}
        if self.plan.choices.complete_until in FROM_THE_FILE:
            note_silences(self.plan, days)
        return Coverage([(first, after)], slack_of(days), last)

    def _cover_table(self) -> Coverage | None:
        """An empty cell was not observed, unless that is how the table writes a zero."""
        cells = set(self._dated())
        has_zero = any(quantity == 0 for _month, quantity in cells)
        months = {month for month, quantity in cells if quantity is not None or not has_zero}
        if all(quantity is None for _month, quantity in cells):
            return None
        runs = month_runs(months)
        coverage = Coverage(runs, 0, runs[-1][1], is_table=True)
        empty = coverage.blank if has_zero else coverage.given
        for _column, days, quantities in self.read:
            for index, (part, site) in self.rows.items():
                if quantities[index] is None and days[index] in months:
                    empty.setdefault((part.code, site.code), set()).add(days[index])
        if has_zero:
            for code, site_code, day in chain(self.issues, self.stored) if empty else ():
                empty.get((code, site_code), set()).discard(day.replace(day=1))
        elif empty:
            self.plan.note(_("The table holds no 0, so an empty cell was read as no use."))
            self._note_unused(min(months))
        return coverage

    def _note_unused(self, month: date) -> None:
        """One zero shows that the site stocks the part."""
        used = {key[:2] for key in self.issues}
        known = used | {key[:2] for key, row in self.stored.items() if key[2] != month or row[1]}
        for index, (part, site) in self.rows.items():
            if (part.code, site.code) not in known:
                self.issues[part.code, site.code, month] = _Issue(part, site, month, index, 0, True)

    def _merge(self, coverage: Coverage) -> None:
        """A later export's figure for a day or month replaces the one on record."""
        plan, written = self.plan, set()
        counts = Counter(key[:2] for key in self.issues)
        daily = {key[:2] for key in self.issues if key[2].day != 1}
        for key, issue in self.issues.items():
            shelf, quantity = key[:2], issue.quantity
            looks_monthly = not coverage.slack or (shelf not in daily and counts[shelf] >= 3)
            is_whole = issue.whole_month or looks_monthly
            if stored := self.stored.get(key):
                if quantity == stored[1] and not issue.whole_month:  # As in our own export.
                    is_whole = stored[2]
                issue.pk, issue.quantity, issue.whole_month = stored
            else:
                plan.add(PastIssue, issue)
            if plan.change(PastIssue, issue, quantity=quantity, whole_month=is_whole) or not stored:
                written.add(issue.index)
                coverage.given.setdefault(shelf, set()).add(key[2].replace(day=1))
        plan.counts["unchanged"] = len({issue.index for issue in self.issues.values()} - written)


def _export(user: User | None) -> Iterator[dict[str, Cell]]:
    issues = visible(PastIssue, user).order_by("site__code", "part__code", "issued_on")
    for row in issues.values_list("site__code", "part__code", "issued_on", "quantity").iterator():
        yield dict(zip(("site", "part", "date", "quantity"), row, strict=True))


ISSUES = Kind(
    name="issues",
    title=gettext_lazy("Past issues from the store"),
    about=gettext_lazy(
        "How many of each part were used: a row for each issue, or a column for each month."
    ),
    other_names="issue, past issues, demand, usage, consumption, monthly",
    columns=COLUMNS,
    plan=lambda plan: _Issues(plan).draft(),
    export=_export,
    has_end=True,
    more_columns=month_columns,
    not_exported=("year",),
)

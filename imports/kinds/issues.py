"""The issues sheet: past use of parts, as a row for each issue or a column for each month."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.batches import batches
from core.exports import Cell
from core.models import Site, User
from core.sheets import Column, SheetError
from imports.kinds import names
from imports.kinds.base import DATE_CLUE, DATE_TITLES, Kind, visible
from imports.kinds.ends import FROM_THE_FILE, LONG_AGO, advance, declared_end, note_end
from imports.kinds.issue_rows import MONTH, are_negated, month_columns, read_by_month, read_by_row
from imports.kinds.times import next_month
from imports.plan import Plan, Snapshot
from inventory.models import PastIssue
from inventory.services.ledger import MOST_UNITS
from reliability.models import Installation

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
    part: Any
    site: Site
    issued_on: date
    quantity: int
    index: int = 0
    pk: int | None = None


def _plan(plan: Plan) -> None:
    sheet = plan.sheet
    months = [name for name in sheet.cells if MONTH.fullmatch(name)]
    if not (months or {"date", "quantity"} <= sheet.cells.keys()):
        raise SheetError(
            _("The file needs a date and a quantity column, or columns titled like 2024-01."),
            "Name them with --column date=TITLE and --column quantity=TITLE.",
        )
    part_texts, site_texts = sheet.texts("part", required=True), sheet.texts("site")
    read = read_by_month(plan, months) if months else read_by_row(plan)
    rows = list(sheet.sound())
    if homeless := [index for index in rows if not site_texts[index]]:
        default = names.default_site(plan, homeless)
        site_texts = [text or default for text in site_texts]
    sites, parts = names.find_sites(plan, rows, site_texts), names.find_parts(plan, rows)
    is_negated = are_negated(plan, read, rows)
    rows = list(sheet.sound())

    issues: dict[tuple[str, str, date], _Issue] = {}
    today = timezone.localdate() + timedelta(days=1)  # It may be tomorrow at the site.
    for column, days, quantities in read:
        for index in rows:
            if (quantity := quantities[index]) is None:
                continue
            part, site, day = parts[part_texts[index]], sites[site_texts[index]], days[index]
            if not date(1900, 1, 1) <= day <= today:
                if quantity or not months:
                    cause = _("{day} lies in the future, or before 1900").format(day=day)
                    sheet.refuse(index, column, cause)
                continue
            issue = issues.setdefault(
                (part.code, site.code, day), _Issue(part, site, day, 0, index)
            )
            issue.quantity += -quantity if is_negated else quantity
    _merge(plan, issues, bool(months))
    _settle_ends(plan, [issue.issued_on for issue in issues.values()])


def _merge(plan: Plan, issues: dict[tuple[str, str, date], _Issue], by_month: bool) -> None:
    """A later export's figure for a day or month replaces the one on record."""
    stored: dict[Any, Any] = {}
    for batch in batches(plan.part_ids):
        fields = "part__code", "site__code", "issued_on", "pk", "quantity"
        rows = PastIssue.objects.filter(part__in=batch).order_by().values_list(*fields)
        plan.snapshots.append(Snapshot(rows))
        stored |= {row[:3]: row[3:] for row in rows}
    _net_returns(plan, issues, by_month)
    written = set()
    for key, issue in issues.items():
        quantity = issue.quantity
        issue.pk, issue.quantity = stored.get(key, (None, quantity))
        if issue.pk is None:
            plan.add(PastIssue, issue)
        if issue.pk is None or plan.change(PastIssue, issue, quantity=quantity):
            written.add(issue.index)
    plan.counts["unchanged"] = len({issue.index for issue in issues.values()} - written)


def _net_returns(plan: Plan, issues: dict[tuple[str, str, date], _Issue], by_month: bool) -> None:
    """A return takes back the latest issues before it."""
    owed: Counter[tuple[str, str]] = Counter()
    blamed = {}
    for key in sorted(issues, reverse=True):
        issue, shelf = issues[key], key[:2]
        if issue.quantity < 0:
            blamed[shelf] = issue
            plan.note(_("A negative quantity is a return, and takes back the issues before it."))
        net = issue.quantity - owed[shelf]
        issue.quantity, owed[shelf] = max(net, 0), max(-net, 0)
        if net > MOST_UNITS:
            cause = _("has over {most:,} issued at once").format(most=MOST_UNITS)
            plan.sheet.refuse(issue.index, "part", cause)
    for shelf, issue in blamed.items():
        if owed[shelf]:
            column = f"{issue.issued_on:%Y-%m}" if by_month else "quantity"
            plan.sheet.refuse(
                issue.index, column, _("returns more than the file has issued by then")
            )


def _settle_ends(plan: Plan, days: list[date]) -> None:
    """Issues date a site's records only where no machine's history does."""
    if not days:
        return
    mode, now = plan.choices.complete_until, timezone.now()
    last = next_month(max(days)) if all(day.day == 1 for day in days) else max(days)
    for site in plan.sites.values():
        end = min(site.localize(datetime.combine(last, time()), "date"), now)
        if site.pk and Installation.objects.filter(site=site).exists():
            continue
        is_live = site.pk and not site.records_complete_until and now - end <= LONG_AGO
        if mode not in FROM_THE_FILE:
            plan.change(Site, site, records_complete_until=declared_end(site, mode))
        elif mode or (plan.writes and not is_live):
            advance(plan, site, end)
            note_end(plan, site, site.records_complete_until or end)
    # The site's other parts have now gone unused for longer, or for less long.
    others = PastIssue.objects.filter(site__in=list(plan.changed.get(Site, ()))).order_by()
    plan.part_ids.update(others.values_list("part", flat=True).distinct())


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
    plan=_plan,
    export=_export,
    has_end=True,
    more_columns=month_columns,
    not_exported=("year",),
)

"""The issues sheet: past use of parts, as a row for each issue or a column for each month."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from core.batches import batches
from core.exports import Cell
from core.models import Site, User
from core.sheets import Column, SheetError, Table
from core.sheets.dates import MONTHS, date_readings, month_of
from core.sheets.glossary import title_words
from imports.choices import ENDS
from imports.kinds import names
from imports.kinds.base import DATE_CLUE, DATE_TITLES, Kind, visible
from imports.kinds.ends import LONG_AGO, advance, declared_end
from imports.kinds.times import next_month
from imports.plan import Plan, Snapshot
from inventory.models import PastIssue
from inventory.services.ledger import MOST_UNITS
from reliability.models import Installation

COLUMNS = [
    Column("site", help="Empty: the default site."),
    Column("part", "code", True),
    Column(
        "date",
        f"issued on, issue date, date issued, month, period, transaction date, {DATE_TITLES}",
        help="A day or a month. Not needed if each month has a column, titled like 2024-01.",
        clue=DATE_CLUE,
    ),
    Column(
        "quantity",
        "issued, qty issued, quantity issued, issues, used, usage, demand, consumption",
        help="0 says that none was used. A return is negative.",
        clue="qty|quantity|menge",
    ),
    Column("year", "jahr, año", help="If the months are named without it."),
]
MONTH = re.compile(r"(\d{4}|year)-\d\d")
# A column's name, and each row's day and quantity.
Quantities = tuple[str, list[Any], list[int | None]]


@dataclass(slots=True)
class _Issue:
    part: Any
    site: Site
    issued_on: date
    quantity: int
    index: int = 0
    pk: int | None = None


def _month_columns(table: Table) -> dict[str, int]:
    """A spreadsheet may have turned the title 2024-02 into 01/02/2024, or 2024-02-29."""
    months: dict[str, int] = {}
    for place, whole in enumerate(table.titles):
        words = whole.replace("_", " ").split()  # As in "Usage Jan-24".
        title = " ".join(w for w in words if not title_words(w) & {"usage", "quantity"})
        if "year" in table.places and (number := MONTHS.get(title.lower().rstrip("."))):
            months[f"year-{number:02}"] = place
        days = {at.date() for at in date_readings(title).values()}
        edges = {
            day.replace(day=1)
            for day in days
            if day.day == 1 or next_month(day) - day == timedelta(days=1)
        }
        month = month_of(title) or (edges.pop() if len(edges) == 1 else None)
        if month and place not in table.places.values():
            if months.setdefault(f"{month:%Y-%m}", place) != place:
                raise SheetError(f"The month {month:%Y-%m} has two columns in the file.")
        elif days and not month and "date" not in table.places:
            raise SheetError(f"The column {title!r} is not a month. Title it like 2024-01.")
    return months


def _plan(plan: Plan) -> None:
    sheet = plan.sheet
    months = [name for name in sheet.cells if MONTH.fullmatch(name)]
    if not (months or {"date", "quantity"} <= sheet.cells.keys()):
        raise SheetError(
            "The file needs a date and a quantity column, or columns titled like 2024-01.",
            "Name them with --column date=TITLE and --column quantity=TITLE.",
        )
    part_texts, site_texts = sheet.texts("part", required=True), sheet.texts("site")
    read = _by_month(plan, months) if months else _by_row(plan)
    rows = list(sheet.sound())
    if homeless := [index for index in rows if not site_texts[index]]:
        default = names.default_site(plan, homeless)
        site_texts = [text or default for text in site_texts]
    sites, parts = names.find_sites(plan, rows, site_texts), names.find_parts(plan, rows)
    is_negated = _is_negated(plan, read, rows)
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
                    sheet.refuse(index, column, f"{day} lies in the future, or before 1900")
                continue
            issue = issues.setdefault(
                (part.code, site.code, day), _Issue(part, site, day, 0, index)
            )
            issue.quantity += -quantity if is_negated else quantity
    _merge(plan, issues, bool(months))
    _settle_ends(plan, [issue.issued_on for issue in issues.values()])


def _is_negated(plan: Plan, read: list[Quantities], rows: list[int]) -> bool:
    """A list of stock movements has its issues below 0, and its receipts and returns above."""
    signs = Counter(q > 0 for *_rest, quantities in read for n in rows if (q := quantities[n]))
    if signs[False] <= signs[True]:
        return False
    if not signs[True]:
        plan.note(_("No quantity is above 0, so -3 was read as 3 issued."))
    elif plan.choices.only or plan.choices.without:
        plan.note(_("Most quantities are below 0, so -3 was read as 3 issued, and 3 as returned."))
    else:
        cause = _("is above 0 where issues are below, so it may be a receipt; choose the rows")
        for column, _days, quantities in read:
            for index in (index for index in rows if (quantities[index] or 0) > 0):
                name = "quantity" if column == "date" else column
                plan.sheet.refuse(index, name, cause, "--only TITLE=VALUE chooses rows.")
    return True


def _by_month(plan: Plan, months: list[str]) -> list[Quantities]:
    """An empty cell says nothing of its month."""
    years = _years(plan) if any(name.startswith("year") for name in months) else []

    def days(name: str) -> list[date | None]:
        if name.startswith("year"):
            return [date(year, int(name[-2:]), 1) if year else None for year in years]
        return [month_of(name)] * len(plan.sheet)

    for name in months:  # An accountant's format shows 0 as a dash.
        plan.sheet.cells[name] = ["0" if t in ("-", "–") else t for t in plan.sheet.cells[name]]
    return [(name, days(name), _quantities(plan, name, False)) for name in months]


def _by_row(plan: Plan) -> list[Quantities]:
    sheet = plan.sheet

    def parse(text: str) -> date | int:
        number = MONTHS.get(text.lower()) or (len(text) < 3 and text.isdecimal() and int(text))
        if "year" in sheet.cells and 1 <= number <= 12:
            return number
        return month_of(text) or sheet.notation.time(text).date()

    days: list[Any] = sheet.column("date", parse, required=True)
    if any(isinstance(day, int) for day in days):
        pairs = zip(days, _years(plan), strict=True)
        days = [date(y, day, 1) if y and isinstance(day, int) else day for day, y in pairs]
    return [("date", days, _quantities(plan, "quantity", True))]


def _years(plan: Plan) -> list[int | None]:
    parse = partial(plan.sheet.notation.whole, "year", least=1900, most=2200)
    return plan.sheet.column("year", parse, required=True)


def _quantities(plan: Plan, column: str, required: bool) -> list[int | None]:
    parse = partial(plan.sheet.notation.whole, column, least=-MOST_UNITS, most=MOST_UNITS)
    return plan.sheet.column(column, parse, required=required)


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
            plan.note("A negative quantity is a return, and takes back the issues before it.")
        net = issue.quantity - owed[shelf]
        issue.quantity, owed[shelf] = max(net, 0), max(-net, 0)
        if net > MOST_UNITS:
            plan.sheet.refuse(issue.index, "part", f"has over {MOST_UNITS:,} issued at once")
    for shelf, issue in blamed.items():
        if owed[shelf]:
            column = f"{issue.issued_on:%Y-%m}" if by_month else "quantity"
            plan.sheet.refuse(issue.index, column, "returns more than the file has issued by then")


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
        if mode == "live" or mode not in ("", *ENDS):
            until = None if mode == "live" else declared_end(site, mode)
            plan.change(Site, site, records_complete_until=until)
        elif (
            plan.writes and (site.pk is None or site.records_complete_until or now - end > LONG_AGO)
        ) or mode:
            advance(plan, site, end)
            shown = site.clock(site.records_complete_until or end)
            plan.note(f"The records of {site.code} count as complete until {shown}.")


def _export(user: User | None) -> Iterator[dict[str, Cell]]:
    issues = visible(PastIssue, user).order_by("site__code", "part__code", "issued_on")
    for row in issues.values_list("site__code", "part__code", "issued_on", "quantity").iterator():
        yield dict(zip(("site", "part", "date", "quantity"), row, strict=True))


ISSUES = Kind(
    name="issues",
    title="Past issues from the store",
    about="How many of each part were used: a row for each issue, or a column for each month.",
    other_names="issue, past issues, demand, usage, consumption, monthly",
    columns=COLUMNS,
    plan=_plan,
    export=_export,
    has_end=True,
    more_columns=_month_columns,
    not_exported=("year",),
)

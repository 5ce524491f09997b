"""The issues sheet's days and quantities, from rows or from a column for each month."""

import re
from collections import Counter
from datetime import date, timedelta
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from core.sheets import SheetError, Table
from core.sheets.dates import MONTHS, date_readings, month_of
from core.sheets.glossary import title_words
from imports.kinds.times import next_month
from imports.plan import Plan
from inventory.services.ledger import MOST_UNITS

MONTH = re.compile(r"(\d{4}|year)-\d\d")
# A column's name, and each row's day and quantity.
Quantities = tuple[str, list[Any], list[int | None]]


class Month(date):
    """The first day of a month, where the file names only the month."""


def month_columns(table: Table) -> dict[str, int]:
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
                raise SheetError(
                    _("The month {month:%Y-%m} has two columns in the file.").format(month=month)
                )
        elif days and not month and "date" not in table.places:
            raise SheetError(
                _("The column {title!r} is not a month. Title it like 2024-01.").format(title=title)
            )
    return months


def are_negated(plan: Plan, read: list[Quantities], rows: list[int]) -> bool:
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


def read_by_month(plan: Plan, months: list[str]) -> list[Quantities]:
    years = _years(plan) if any(name.startswith("year") for name in months) else []

    def days(name: str) -> list[date | None]:
        if name.startswith("year"):
            return [date(year, int(name[-2:]), 1) if year else None for year in years]
        return [month_of(name)] * len(plan.sheet)

    for name in months:  # An accountant's format shows 0 as a dash.
        plan.sheet.cells[name] = ["0" if t in ("-", "–") else t for t in plan.sheet.cells[name]]
    return [(name, days(name), _quantities(plan, name, False)) for name in months]


def read_by_row(plan: Plan) -> list[Quantities]:
    sheet = plan.sheet

    def parse(text: str) -> date | int:
        number = MONTHS.get(text.lower()) or (len(text) < 3 and text.isdecimal() and int(text))
        if "year" in sheet.cells and 1 <= number <= 12:
            return number
        month = month_of(text)
        return Month(month.year, month.month, 1) if month else sheet.notation.time(text).date()

    days: list[Any] = sheet.column("date", parse, required=True)
    if any(isinstance(day, int) for day in days):
        pairs = zip(days, _years(plan), strict=True)
        days = [(y and Month(y, day, 1)) if isinstance(day, int) else day for day, y in pairs]
    return [("date", days, _quantities(plan, "quantity", True))]


def _years(plan: Plan) -> list[int | None]:
    parse = partial(plan.sheet.notation.whole, "year", least=1900, most=2200)
    return plan.sheet.column("year", parse, required=True)


def _quantities(plan: Plan, column: str, required: bool) -> list[int | None]:
    parse = partial(plan.sheet.notation.whole, column, least=-MOST_UNITS, most=MOST_UNITS)
    return plan.sheet.column(column, parse, required=required)

"""Reads a CSV or spreadsheet file into rows of named cells, and collects what is wrong."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from math import isfinite
from pathlib import Path
from typing import Any, TypeVar

from python_calamine import CalamineError, CalamineWorkbook

from core.times import parse_time

T = TypeVar("T")
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
SEPARATORS = ",;\t|"
PROBLEMS_SHOWN = 100
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# In a file with semicolons, the point in 1.250 may well mark thousands.
POINT_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")


class SheetError(Exception):
    """The file cannot be used; the message says why."""


@dataclass(frozen=True, order=True)
class Problem:
    row: int
    column: str
    cause: str

    def __str__(self) -> str:
        return f"row {self.row}, column {self.column}: {self.cause}"


@dataclass
class Sheet:
    separator: str = ""
    rows: list["Row"] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def refuse(self, row: int, column: str, cause: str) -> None:
        self.problems.append(Problem(row, column, cause))

    def raise_problems(self) -> None:
        if not self.problems:
            return
        problems = sorted(set(self.problems))
        lines = [f"  {problem}" for problem in problems[:PROBLEMS_SHOWN]]
        if len(problems) > PROBLEMS_SHOWN:
            lines.append(f"  and {len(problems) - PROBLEMS_SHOWN:,} more")
        raise SheetError("\n".join(["The file was refused, and nothing was saved:", *lines]))


@dataclass(slots=True)
class Row:
    """One row, numbered as a spreadsheet shows it. A bad cell is noted, and read as None."""

    sheet: Sheet
    number: int
    cells: dict[str, str]
    is_sound: bool = True

    def refuse(self, column: str, cause: str) -> None:
        self.is_sound = False
        self.sheet.refuse(self.number, column, cause)

    def read(self, column: str, parse: Callable[[str], T], *, required: bool = False) -> T | None:
        value = self.cells.get(column, "")
        if not value:
            if required:
                self.refuse(column, "is empty")
            return None
        try:
            return parse(value)
        except ValueError as error:
            self.refuse(column, f"{value[:80]!r} {error}")
            return None

    def text(self, column: str, *, longest: int = 100, required: bool = False) -> str:
        def parse(value: str) -> str:
            if len(value) > longest:
                raise ValueError(f"is longer than {longest} characters")
            return value

        return self.read(column, parse, required=required) or ""

    def time(self, column: str) -> datetime | None:
        return self.read(column, parse_time)

    def amount(self, column: str, *, required: bool = False) -> float | None:
        """A number that is 0 or more."""
        return self.read(column, self._parse_amount, required=required)

    def count(self, column: str, *, least: int = 1) -> int | None:
        def parse(value: str) -> int:
            number = self._parse_amount(value)
            if not (number.is_integer() and least <= number <= 1e9):
                raise ValueError(f"is not a whole number from {least} to 1,000,000,000")
            return int(number)

        return self.read(column, parse)

    def _parse_amount(self, value: str) -> float:
        if not NUMBER.fullmatch(value) or not isfinite(number := float(value)):
            raise ValueError("is not a number written like 1250.5")
        if self.sheet.separator == ";" and POINT_OR_THOUSANDS.fullmatch(value):
            raise ValueError("may hold a decimal point or a thousands mark; save the file as XLSX")
        if number < 0:
            raise ValueError("is negative")
        return number


def read_sheet(path: Path, *, required: Sequence[str], optional: Sequence[str] = ()) -> Sheet:
    sheet = Sheet()
    lines = ((number, cells) for number, cells in _read_lines(path, sheet) if any(cells))
    _, titles = next(lines, (0, []))
    columns = [re.sub(r"[\s-]+", "_", title.lower()) for title in titles]
    known = {*required, *optional}
    if missing := [name for name in required if name not in columns]:
        raise SheetError(f"The first row of {path.name} lacks the column {', '.join(missing)}.")
    if repeated := sorted(name for name in known if columns.count(name) > 1):
        raise SheetError(f"The column {', '.join(repeated)} stands twice in {path.name}.")
    if skipped := [title for title, name in zip(titles, columns, strict=True) if name not in known]:
        sheet.notices += [f"Skipped the unknown column {title!r}." for title in skipped if title]

    for number, cells in lines:
        row = Row(sheet, number, dict(zip(columns, cells, strict=False)))
        if any(cells[len(columns) :]):
            row.refuse(str(len(columns) + 1), "has no header; is a separator out of place?")
        sheet.rows.append(row)
    return sheet


def _read_lines(path: Path, sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise SheetError(f"Cannot read {path}: {error.strerror}.") from error
    if content.startswith(WORKBOOK_SIGNATURES):
        yield from enumerate(_workbook_lines(content, sheet), start=1)
        return
    text = _decode(content)
    header = text.lstrip().partition("\n")[0]
    sheet.separator = max(SEPARATORS, key=header.count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=sheet.separator, strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            yield number, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise SheetError(f"Row {number + 1} is not valid CSV: {error}.") from error


def _decode(content: bytes) -> str:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise SheetError(f"Line {line} is not UTF-8 text. Save as CSV UTF-8 or XLSX.") from error
    if "\0" in text:
        raise SheetError("The file is not UTF-8 text. Save it as CSV UTF-8 or XLSX.")
    return text


def _workbook_lines(content: bytes, sheet: Sheet) -> list[list[str]]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        lines = workbook.get_sheet_by_index(0).to_python(skip_empty_area=False)
    except CalamineError as error:
        raise SheetError(f"The workbook cannot be opened: {error}.") from error
    if len(workbook.sheet_names) > 1:
        sheet.notices.append(f"Read only the first sheet, {workbook.sheet_names[0]!r}.")
    return [[_as_text(cell) for cell in line] for line in lines]


def _as_text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))  # The code 123 is stored as 123.0.
    return cell.isoformat() if isinstance(cell, date | time) else str(cell).strip()

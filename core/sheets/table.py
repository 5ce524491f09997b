"""Finds the table in a file: its separator or sheet, its header, and the rows below."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from django.utils.translation import gettext as _

from core.sheets import limits
from core.sheets.errors import SheetError
from core.sheets.grids import Grid, text_grids
from core.sheets.headers import Column, match_titles, title_key
from core.sheets.numbers import number_readings, spelt_duration
from core.sheets.options import ReadOptions
from core.sheets.workbooks import COMPOUND, ZIP, workbook_grids

Line = tuple[int, list[str]]
LINES_SEARCHED = 60
UNIT = re.compile(
    r"[(\[]\D*[)\]]|[-–%#$€£/]*|h|hrs?|hours?|d|days?|min|minutes|s|sec|km|mi|miles|m|mm|kg"
    r"|cycles|pcs|ea|units?|years?|yrs?|eur|usd|date|text|code|id|number|no\.?|count|flag|0/1|1/0"
    r"|[dmy]{1,4}[-/.][dmy]{1,3}[-/.][dmy]{1,4}.*",
    re.IGNORECASE,
)
TOTAL = re.compile(
    r"((grand |overall )?totals?|sum|summe|gesamt\w*|totaal|totale|итого|合计)\b[\s:]*(\(.*\))?"
    r"|(total )?(rows|records)( count)?: ?\d+|\(?\d+ (rows?|records?)( \w+)?[.)]?|end of report",
    re.IGNORECASE,
)
RULE = re.compile(r"[-=_+|:\s]{3,}|```\w*")


@dataclass
class Table:
    grid: Grid
    header_row: int
    titles: list[str]
    places: dict[str, int]  # Of our columns, among the titles.
    notices: list[str] = field(default_factory=list)
    # By place, from a row of units, once `lines` has passed it.
    distances: dict[int, str] = field(default_factory=dict)

    def full_title(self, place: int) -> str:
        """An odometer may say only in the row below its title that it counts miles."""
        unit = self.distances.get(place)
        return f"{self.titles[place]} ({unit})" if unit else self.titles[place]

    def lines(self) -> Iterator[Line]:
        """The rows of data, numbered as a spreadsheet shows them. Cells are not yet cleaned."""
        header: list[str] = []
        held = None
        for number, cells in enumerate(self.grid.lines(), start=1):
            if number <= self.header_row:
                header = cells
                continue
            text = "".join(cells).strip()
            if not text or cells == header or (text[0] in "-=_+|:`" and RULE.fullmatch(text)):
                continue
            if held:
                yield held
            elif self._is_units(cells):
                self._note(_("Skipped row {number}, which holds units.").format(number=number))
                units = enumerate(map(title_key, cells))
                self.distances |= {n: unit for n, unit in units if unit in ("km", "mi", "miles")}
                continue
            held = number, cells
        if held and self._is_total(held[1]):
            self._note(_("Skipped row {row}, which holds totals.").format(row=held[0]))
        elif held:
            yield held

    def _note(self, notice: str) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def _is_units(self, cells: list[str]) -> bool:
        # A short code such as M or EA may look like a unit, so something else must show it.
        filled = [cell.strip() for cell in cells if cell.strip()]
        is_marked = any(cell[0] in "([" for cell in filled) or not cells[0].strip()
        is_marked |= any(cell.islower() for cell in filled) and len(filled) > 1
        return is_marked and all(UNIT.fullmatch(cell) for cell in filled)

    def _is_total(self, cells: list[str]) -> bool:
        label, *rest = (cell.strip() for cell in cells if cell.strip())
        figures = (number_readings(c.rstrip("% ")) or spelt_duration(c) or c == "-" for c in rest)
        return bool(TOTAL.fullmatch(label)) and all(figures)


@contextmanager
def open_file(path: Path) -> Iterator[IO[bytes]]:
    with ExitStack() as stack:
        try:
            file: IO[bytes] = stack.enter_context(path.open("rb"))
        except OSError as error:
            raise SheetError(
                _("Cannot read {path}: {strerror}.").format(path=path, strerror=error.strerror)
            ) from error
        if not file.seekable():  # A pipe can be read only once.
            pipe, file = file, stack.enter_context(TemporaryFile())
            while piece := pipe.read(1_000_000):
                file.write(piece)
                limits.SIZE.check(file.tell())
        yield file


def find_table(file: IO[bytes], columns: Sequence[Column], options: ReadOptions) -> Table:
    limits.SIZE.check(file.seek(0, os.SEEK_END))
    file.seek(0)
    is_workbook = file.read(4) in (ZIP, COMPOUND)
    grids = workbook_grids(file, options.sheet) if is_workbook else text_grids(file, options)
    required = {column.name for column in columns if column.required}
    found: list[tuple[tuple[int, ...], Table]] = []
    faults = []
    for grid in grids:
        try:
            found += _candidates(grid, columns, options)
        except SheetError as fault:  # It may be only the wrong separator.
            faults.append(fault)
        least = 1 if required else 2  # A cover sheet may hold one known word.
        suited = (len(t.places) >= least and required <= t.places.keys() for _, t in found)
        if is_workbook and any(suited):
            break
    if faults and not any(table.places and len(table.titles) > 1 for _, table in found):
        raise faults[0]
    if not found:
        row = options.header_row
        raise SheetError(
            _("Row {row} of the file is empty.").format(row=row) if row else _("The file is empty.")
        )
    table = max(found, key=lambda pair: pair[0])[1]
    table.notices += filter(None, [table.grid.notice])
    return table


def _candidates(
    grid: Grid, columns: Sequence[Column], options: ReadOptions
) -> Iterator[tuple[tuple[int, ...], Table]]:
    """Each row that may be the header, with how well it suits."""
    lines: list[Line] = []
    filled = (line for line in enumerate(grid.lines(), start=1) if "".join(line[1]).strip())
    wanted = (line for line in filled if line[0] >= (options.header_row or 0))
    for number, cells in islice(wanted, LINES_SEARCHED):
        limits.COLUMNS.check(len(cells))
        lines.append((number, [grid.clean(cell) for cell in cells]))
    widths = Counter(len(cells) for _, cells in lines)
    fullest = max((sum(map(bool, cells)) for _, cells in lines), default=0)
    for number, titles in lines:
        if options.header_row in (None, number):
            places = match_titles(titles, columns, options.columns)
            # One known word may be a label above the table, or a cell within it.
            known = len(places) if len(places) > 1 else 0
            is_full = sum(map(bool, map(title_key, titles))) > fullest * 0.6
            is_regular = widths[len(titles)] > len(lines) / 2
            is_first = number == lines[0][0] and bool(places)
            rank = known, len(titles) > 1, is_full, is_regular, is_first
            yield rank, Table(grid, number, titles, places)

"""The sheets of an XLSX, XLS or ODS workbook, as text that keeps each cell's meaning."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from functools import cache, partial
from itertools import chain, repeat
from typing import IO, Any
from zipfile import BadZipFile
from zlib import error as ZlibError  # noqa: N812

from django.utils.translation import gettext as _
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from core.exports import clock_text
from core.sheets import limits
from core.sheets.archives import inspect_archive
from core.sheets.errors import SheetError
from core.sheets.grids import Grid
from core.sheets.numbers import Figure

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
DAMAGE = (CalamineError, BadZipFile, ZlibError, EOFError, SyntaxError, RuntimeError, OSError)


def workbook_grids(file: IO[bytes], chosen: str) -> list[Grid]:
    file.seek(0)
    with _refusing_damage():
        errors = inspect_archive(file) if file.read(4) == ZIP else {}
        file.seek(0)
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.read()))
    names = book.sheet_names
    if chosen:
        known = {str(n): name for n, name in enumerate(names, 1)} | {n.lower(): n for n in names}
        if chosen.lower() not in known:
            cause = _("The workbook has no sheet {chosen!r}, only {names}.")
            raise SheetError(cause.format(chosen=chosen, names=", ".join(names)))
        wanted = [known[chosen.lower()]]
    else:
        shown = (s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible)
        wanted = list(shown) or names

    def grid(name: str) -> Grid:
        others = ", ".join(repr(other) for other in names if other != name)
        notice = (
            _("Read the sheet {name!r}, and not {others}.").format(name=name, others=others)
            if others and not chosen
            else ""
        )
        return Grid(partial(lines, name), sheet=name, notice=notice)

    loaded = cache(book.get_sheet_by_name)

    def lines(name: str) -> Iterator[list[str]]:
        if len(wanted) > 1 and loaded.cache_info().currsize > 1:
            loaded.cache_clear()
        with _refusing_damage():
            sheet = loaded(name)
        return _lines(sheet, errors.get(name, {}))

    return [grid(name) for name in wanted]


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise SheetError(_("The workbook has a password. Save a copy without one.")) from error
    except BaseException as error:
        # A panic in the Rust library is no Exception, and its class cannot be imported.
        if isinstance(error, DAMAGE) or type(error).__name__ == "PanicException":
            raise SheetError(
                _("The workbook cannot be opened: {error}.").format(error=error)
            ) from error
        raise


def _lines(sheet: Any, errors: dict[int, dict[int, str]]) -> Iterator[list[str]]:
    if sheet.start is None:
        return
    limits.COLUMNS.check(sheet.end[1] + 1)
    # A cell merged over several rows holds its value in the first alone.
    merged: dict[int, list[tuple[int, int]]] = {}
    for (top, column), (bottom, _right) in sheet.merged_cell_ranges or ():
        if bottom > top:
            merged.setdefault(top, []).append((column, bottom))
    carried: dict[int, tuple[int, str]] = {}
    with _refusing_damage():
        for number, cells in enumerate(sheet.iter_rows()):
            line = list(chain(repeat("", sheet.end[1] + 1 - len(cells)), map(_as_text, cells)))
            marks = {column: text for column, (last, text) in carried.items() if number <= last}
            for column, text in (marks | errors.get(number, {})).items():
                line += [""] * (column + 1 - len(line))
                line[column] = line[column] or text
            for column, last in merged.get(number, ()):
                carried[column] = last, "".join(line[column : column + 1])
            yield line


def _as_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        is_whole = cell.is_integer() and abs(cell) < 1e21
        return str(int(cell)) if is_whole else Figure(cell)  # The code 123 is stored as 123.0.
    if isinstance(cell, datetime):
        # A day's fraction is not exact, so 06:00 may come back as 05:59:59.999.
        nearest = (cell + timedelta(milliseconds=2)).replace(microsecond=0)
        return str(nearest if abs(nearest - cell) <= timedelta(milliseconds=2) else cell)
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell) - datetime.min  # noqa: DTZ901
    if isinstance(cell, timedelta):
        return clock_text(cell)
    return str(cell)

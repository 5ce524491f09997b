"""Writes rows as a spreadsheet, in which text stays text."""

import io
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal

import xlsxwriter
from django.http import FileResponse

Cell = str | int | float | Decimal | date | datetime | timedelta | None
FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", timedelta: "[h]:mm"}


def workbook(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], above: Iterable[Sequence[Cell]] = ()
) -> bytes:
    """A time is written as its own zone's clocks show it. `above` goes over the header."""
    file = io.BytesIO()
    options = {"remove_timezone": True, "constant_memory": True}
    with xlsxwriter.Workbook(file, options) as book:
        sheet = book.add_worksheet()
        styles = {kind: book.add_format({"num_format": code}) for kind, code in FORMATS.items()}
        sheet.set_column(0, len(header), 18)

        def write(number: int, cells: Sequence[Cell]) -> None:
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    sheet.write_string(number, column, cell)  # `write` would make =1+1 a formula.
                else:
                    sheet.write(number, column, cell, styles.get(type(cell)))

        top = 0
        for top, cells in enumerate(above, start=1):
            write(top - 1, cells)
        sheet.set_row(top, 32, book.add_format({"bold": True, "text_wrap": True}))
        write(top, header)
        for number, cells in enumerate(rows, start=top + 1):
            write(number, cells)
    return file.getvalue()


def download(content: bytes, name: str) -> FileResponse:
    safe = "".join(sign if sign.isalnum() or sign in " ._-" else "_" for sign in name)
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=safe)

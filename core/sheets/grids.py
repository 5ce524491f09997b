"""A grid is one way to see a file as rows of text: with one separator, or one of its sheets."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import IO

from django.utils.translation import gettext as _

from core.exports import FORMULA
from core.sheets import limits
from core.sheets.encodings import Encoding, find_encoding
from core.sheets.errors import SheetError
from core.sheets.options import SEPARATORS, ReadOptions

# Terminal colours, control signs but tab and line ends, and signs of no width.
INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\0-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff]")
KEPT_AS_TEXT = re.compile('="([^"]*)"')  # How some systems keep the zeros of 00123.
WEB_PAGE = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|mime-version:)", re.IGNORECASE)
NOT_TABLES = (
    b"%PDF",
    b"\x89PNG",
    b"\xff\xd8\xff",
    b"\x1f\x8b",
    b"SQLite format",
    b"Rar!",
    b"7z\xbc",
)


@dataclass(frozen=True)
class Grid:
    lines: Callable[[], Iterator[list[str]]]
    separator: str = ""  # Empty for a workbook's sheet.
    sheet: str = ""
    notice: str = ""

    def clean(self, cell: str) -> str:
        text = cell.strip()
        if not (text.isascii() and text.isprintable()):
            text = unicodedata.normalize("NFC", INVISIBLE.sub("", text)).strip()
        if self.separator and text[:1] in ("'", "="):
            if text[0] == "'" and FORMULA.match(text):
                return text[1:]
            if guarded := KEPT_AS_TEXT.fullmatch(text):
                return guarded[1].strip()
        return cell if text == cell else text  # A workbook's number keeps its class.


def text_grids(file: IO[bytes], options: ReadOptions) -> list[Grid]:
    file.seek(0)
    if file.read(20).startswith(NOT_TABLES):
        raise SheetError(_("The file is not a table. Save it as CSV, XLSX, XLS or ODS."))
    encoding = find_encoding(file, options.encoding)
    file.seek(0)
    head = file.read(4096).decode(encoding.name, "ignore").lstrip("\ufeff")
    if WEB_PAGE.match(head):
        raise SheetError(
            _(
                "The file is a web page or XML, whatever its name says. Open it in a "
                "spreadsheet program, and save it as XLSX or CSV."
            )
        )
    if options.separator:
        separators = [SEPARATORS[options.separator]]
    elif declared := re.match(r'"?sep=([^\w\r\n" ])', head, re.IGNORECASE):
        separators = [declared[1]]
    else:
        separators = [sign for sign in SEPARATORS.values() if sign in head or sign == ","]
    return [
        Grid(partial(_lines, file, encoding, sign), sign, notice=encoding.notice)
        for sign in separators
    ]


def _lines(file: IO[bytes], encoding: Encoding, separator: str) -> Iterator[list[str]]:
    file.seek(0)
    text = io.TextIOWrapper(file, encoding.name, encoding.errors, newline="")
    record: list[str] = []

    def feed() -> Iterator[str]:
        longest, length = limits.ROW_LENGTH.most, 0
        line = text.readline(longest + 2).removeprefix("\ufeff")
        while line:
            length = len(line) + (length if record else 0)
            if length > longest:
                limits.ROW_LENGTH.check(length)
            record.append(line)
            yield line
            line = text.readline(longest + 2)

    split = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    reader, number = split(feed(), strict=True), 0
    try:
        while True:
            number += 1
            try:
                yield next(reader)
            except StopIteration:
                return
            except csv.Error as error:
                # Text after a closing quote is harmless; a quote that swallows rows is not.
                if len(record) > 1 or "expected after" not in str(error):
                    cause = _("Row {number} is not valid CSV ({error}). Is a quote left open?")
                    raise SheetError(cause.format(number=number, error=error)) from error
                yield next(split(record))
            record.clear()
    finally:
        if not file.closed:
            text.detach()

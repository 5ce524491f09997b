"""Reads the tables back out of a rendered page, so that any page can be downloaded."""

import re
from html.parser import HTMLParser

from core.exports import Cell
from core.templatetags.formats import NOTHING


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[Cell]] = []
        self.cell: list[str] | None = None
        self.is_figure = False
        self.span = 1

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th", "tr", "table", "caption"):
            self._end_cell()
        if tag in ("tr", "caption") or (tag == "table" and self.rows):
            self.rows.append([])
        if tag in ("td", "th", "caption") and self.rows:
            given = {name: value or "" for name, value in attrs}
            self.cell, self.is_figure = [], "figure" in given.get("class", "").split()
            self.span = int(span) if (span := given.get("colspan", "")[:2]).isdecimal() else 1
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table", "caption"):
            self._end_cell()

    def handle_data(self, data: str) -> None:
        if self.cell is not None:
            self.cell.append(data)

    def _end_cell(self) -> None:
        if self.cell is not None:
            text = " ".join("".join(self.cell).split())
            self.rows[-1] += [_typed(text, self.is_figure), *[""] * (self.span - 1)]
        self.cell = None


def _typed(text: str, is_figure: bool) -> Cell:
    if is_figure and re.fullmatch(r"[+-]?\d[\d,]*(\.\d+)?", text):
        number = text.replace(",", "")
        return float(number) if "." in number else int(number)
    return None if text == NOTHING else text


def shown_tables(page: str) -> list[list[Cell]]:
    """One under another, with an empty row between, and figures as the page shows them."""
    tables = _Tables()
    tables.feed(page)
    return tables.rows

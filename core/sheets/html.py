"""The rows of the tables in a web page."""

from html.parser import HTMLParser


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[tuple[str, bool]]] = []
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
            self.rows[-1] += [(text, self.is_figure), *[("", False)] * (self.span - 1)]
        self.cell = None


def table_rows(page: str) -> list[list[tuple[str, bool]]]:
    """Each cell's text, and whether it is styled as a figure. An empty row parts two tables."""
    tables = _Tables()
    tables.feed(page)
    return tables.rows

"""The reader, on files as people and spreadsheets save them."""

import csv
import io
import zipfile
from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest
import xlsxwriter

from core.sheets import ReadOptions, SheetError, limits, read_sheet
from core.sheets.numbers import spelt_duration

iso = datetime.fromisoformat


@pytest.fixture
def read(tmp_path):
    def run(content, name="sheet.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sheet(path, required=["part", "value"], options=ReadOptions(**options))

    return run


def values(sheet, method):
    if method == "time":
        found = sheet.column("value", sheet.notation.time)
    else:
        found = [getattr(row, method)("value") for row in sheet.rows]
    sheet.raise_problems()
    return found


def column(*cells, separator=";"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [["part", "value"], *(["P1", c] for c in cells)]
    )
    return text.getvalue()


def xlsx(fill):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        fill(book)
    return file.getvalue()


def ods(rows):
    space = "urn:oasis:names:tc:opendocument:xmlns"
    content = (
        f'<office:document-content xmlns:office="{space}:office:1.0"'
        f' xmlns:table="{space}:table:1.0" xmlns:text="{space}:text:1.0">'
        "<office:body><office:spreadsheet>"
        f'<table:table table:name="S">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    return file.getvalue()


def ods_row(*cells, times=1):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    inner = "".join(map(cell.format, cells))
    return f'<table:table-row table:number-rows-repeated="{times}">{inner}</table:table-row>'


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["13,75"], [13.75]),
        (["1,250", "13,75"], [1.25, 13.75]),
        (["1,250", "13.75"], [1250, 13.75]),
        (["1.250", "1.234.567"], [1250, 1234567]),
        (["1 234,5", "1\xa0234,5", "1'234,5", "1.234,5"], [1234.5] * 4),
        (
            ["0,125", "2.6e-07", "1,23,456", "$1,200.50", "１２"],
            [0.125, 2.6e-07, 123456, 1200.5, 12],
        ),
    ],
)
def test_numbers_are_read_by_what_their_column_shows(read, cells, expected):
    assert values(read(column(*cells)), "amount") == expected


@pytest.mark.parametrize(("cell", "separator"), [("1,250", ";"), ("1,250", ","), ("1.250", "\t")])
def test_a_number_that_could_be_read_both_ways_is_asked_about(read, cell, separator):
    text = column(cell, "7", separator=separator)
    with pytest.raises(SheetError, match=rf"row 2, column value: '{cell}'.*--decimal-mark"):
        values(read(text), "amount")
    both = {values(read(text, decimal_mark=mark), "amount")[0] for mark in ("point", "comma")}
    assert both == {1.25, 1250}


@pytest.mark.parametrize(
    "cell", ["NaN", "inf", "1e999", "1,2,3", "12 34", "#DIV/0!", "ca. 5", "5-"]
)
def test_what_is_no_amount_is_named(read, cell):
    with pytest.raises(SheetError, match="row 2, column value"):
        values(read(column(cell)), "amount")


def test_one_date_decides_the_order_for_the_whole_file(read):
    assert values(read(column("03/04/2024", "31/12/2023")), "time")[0] == iso("2024-04-03")
    assert values(read(column("03/04/2024", "12/31/2023 5:00")), "time")[0] == iso("2024-03-04")


@pytest.mark.parametrize(
    "cells",
    [["03/04/2024"], ["03.04.24", "2024-12-31"], ["31/12/2023", "12/31/2023"], ["15-03-06"]],
)
def test_an_order_that_no_date_decides_is_asked_about(read, cells):
    with pytest.raises(SheetError, match=r"ambiguous.*--date-order dmy"):
        values(read(column(*cells)), "time")


@pytest.mark.parametrize(
    "cell",
    [
        *("10-Dec-24", "10DEC2024", "Dec 10th, 2024", "Tuesday, 10 December 2024", "10. Dez. 2024"),
        *("2024/12/10", "2024.12.10", "20241210", "2024年12月10日", "45636", "2024-12-09 24:00"),
    ],
)
def test_usual_spellings_of_a_date_are_read(read, cell):
    assert values(read(column(cell)), "time") == [iso("2024-12-10")]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("12/31/2024 2:30 PM", "2024-12-31 14:30"),
        ("12/31/2024 12:05:09 am", "2024-12-31 00:05:09"),
        ("31.12.2024 14.30", "2024-12-31 14:30"),
        ("31-DEC-24 02.30.00.000000 PM", "2024-12-31 14:30"),
        ("20241231T143000Z", "2024-12-31 14:30+00:00"),
        ("Tue, 31 Dec 2024 14:30:00 -0500", "2024-12-31 19:30+00:00"),
        ("45657.5", "2024-12-31 12:00"),
    ],
)
def test_usual_spellings_of_a_time_are_read(read, cell, expected):
    assert values(read(column(cell)), "time") == [iso(expected)]


@pytest.mark.parametrize("cell", ["N/A", "0/1/00", "31/04/2024", "0", "2024", "2024-01-01 25:00"])
def test_what_is_no_date_is_named_by_row_column_and_value(read, cell):
    with pytest.raises(SheetError, match=f"row 3, column value: '{cell}' is not a date"):
        values(read(column("31/12/2023", cell)), "time")


@pytest.mark.parametrize(
    "text", ["3:00", "03:00:00", "3 h", "180 min", "2h60", "PT3H", "0 days 3:00"]
)
def test_usual_spellings_of_a_duration_are_read(text):
    assert spelt_duration(text) == timedelta(hours=3)


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\npart;value\nP1;2,5\n",
        "Spares, by part\n\nExported:,today\n\n,VALUE , Part No.,\r, 2.5 , P1,\r,,,\r",
        "part\tvalue (h)\r\n[code]\t[h]\r\nP1\t2.5\r\nTotal\t2.5\r\n",
        '```\nmaterial|value\n---|---\n="P1"|2.5\nmaterial|value\n```',
    ],
)
def test_what_surrounds_the_table_is_passed_over(read, text):
    sheet = read(text, "table.txt")
    assert [(row.text("part"), row.amount("value")) for row in sheet.rows] == [("P1", 2.5)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("part,value\nP1,2,5", "row 2, column 3: has no header"),
        ('part,value\n"P1,2\nP2,3\n', "Row 2 is not valid CSV"),
        ("part,value,Value\nP1,2,3", "stands twice"),
        ("part,amount\nP1,2", "lacks the column value.*--column value=TITLE"),
        ("", "is empty"),
        ("<html><table>", "web page"),
    ],
)
def test_a_broken_table_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(SheetError, match=cause):
        values(read(text), "amount")


@pytest.mark.parametrize(
    ("word", "encoding", "is_guess"),
    [
        *(("Ø25 à", name, False) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32")),
        ("Ø25 à", "cp1252", True),
        ("vedação", "cp1252", True),
        ("uzură", "cp1250", True),
        ("łożysko", "cp1250", True),
        ("Подшипник", "cp1251", True),
        ("轴承磨损", "gbk", True),
        ("ベアリング交換", "cp932", True),
    ],
)
def test_usual_encodings_are_read_and_a_guess_says_so(read, word, encoding, is_guess):
    sheet = read(column(word).encode(encoding))
    assert values(sheet, "text") == [word]
    assert any("--encoding" in notice for notice in sheet.notices) == is_guess


def test_another_encoding_can_be_chosen(read):
    content = column("uzură").encode("cp1250")
    assert values(read(content, encoding="cp1252"), "text") == ["uzurã"]
    for encoding, cause in (("utf-8", "Line 2 is not utf-8"), ("rot13", "not an encoding")):
        with pytest.raises(SheetError, match=cause):
            read(content, encoding=encoding)


def test_a_workbooks_cells_keep_their_meaning(read):
    cells = [
        (123, "General"),
        ("00123", "@"),
        (1.125, "General"),
        (date(2024, 4, 3), "mm/dd/yyyy"),
        (iso("2024-04-03 06:00"), "d/m/yy h:mm"),
        (time(3), "h:mm"),
        (timedelta(hours=27), "[h]:mm"),
    ]

    def fill(book):
        book.add_worksheet("Cover").write(0, 0, "Our spares")
        sheet = book.add_worksheet("Data")
        sheet.write_row(2, 2, ["part", "value"])
        sheet.merge_range(3, 2, 2 + len(cells), 2, "P1")
        for row, (cell, style) in enumerate(cells, start=3):
            sheet.write(row, 3, cell, book.add_format({"num_format": style}))

    sheet = read(xlsx(fill), "misnamed.csv", decimal_mark="comma")
    rows = sheet.rows
    assert (list(sheet.numbers), sheet.texts("part")) == (list(range(4, 11)), ["P1"] * 7)
    assert [row.text("value") for row in rows[:2]] == ["123", "00123"]
    assert rows[2].amount("value") == 1.125
    times = [row.read("value", sheet.notation.time) for row in rows[3:5]]
    assert times == [iso("2024-04-03"), iso("2024-04-03 06:00")]
    assert [row.read("value", spelt_duration) / timedelta(hours=1) for row in rows[5:]] == [3, 27]


def test_a_workbooks_error_cell_does_not_pass_for_an_empty_one(read):
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["part", "value"])
        sheet.write(1, 0, "P1")
        sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")

    with pytest.raises(SheetError, match="row 2, column value: '#DIV/0!'"):
        values(read(xlsx(fill)), "amount")


def test_an_open_document_sheet_is_read(read):
    assert values(read(ods(ods_row("part", "value") + ods_row("P1", "2,5"))), "amount") == [2.5]


def test_a_small_workbook_that_spans_a_vast_range_is_refused_before_it_is_loaded(read):
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write(0, 0, "part")
        sheet.write(1_000_000, 900, 1)

    for content in (xlsx(fill), ods(ods_row("P1", "1", times=2_000_000_000))):
        with pytest.raises(SheetError, match="over the limit"):
            read(content)


@pytest.mark.parametrize("limit", ["SIZE", "ROWS", "COLUMNS", "ROW_LENGTH", "CELLS", "UNPACKED"])
def test_each_limit_is_named_when_it_is_passed(read, monkeypatch, limit):
    monkeypatch.setattr(getattr(limits, limit), "most", 1)
    content = ods(ods_row("part", "value")) if limit == "UNPACKED" else column("1", "2")
    with pytest.raises(SheetError, match=f"limit of 1 {getattr(limits, limit).unit}"):
        read(content)


def test_an_excel_97_workbook_is_read(read):
    sheet = read(Path(__file__).with_name("excel_97.xls").read_bytes())
    assert (sheet.texts("part"), values(sheet, "time")) == (["123"], [iso("2024-04-03 06:00")])

"""Any table that we export, we read back equal."""

import unicodedata
from datetime import date, datetime, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from core.exports import FILE_TYPES, table_file
from core.sheets import read_upload
from core.sheets.numbers import spelt_duration

AWKWARD = [
    *("=1+1", "'=1+1", "'", "-5", "+x", "@a", '="7"', "00123", "1,250", "NULL", "Total", "---"),
    *("<b>x</b>", "<r>x</r>", "$x^2$", "_x000D_", 'a,"b"\r\nc', "a;b;c;d;e;f;g;h", "sep=;"),
]
# The reader trims cells, drops invisible signs and composes accents.
signs = st.characters(exclude_categories=["Cc", "Cf", "Cs", "Cn"], include_characters="\n\t")
texts = st.sampled_from(AWKWARD) | st.text(signs, max_size=12).map(
    lambda text: unicodedata.normalize("NFC", text).strip()
)
first, last = datetime.fromisoformat("1900-01-01"), datetime.fromisoformat("2200-01-01")
COLUMNS = {
    "part": texts,
    "notes": texts,
    "count": st.integers(-(10**15), 10**15),
    "amount": st.floats(allow_nan=False, allow_infinity=False),
    "day": st.dates(first.date(), last.date()),
    "moment": st.datetimes(first, last).map(lambda moment: moment.replace(microsecond=0)),
    "span": st.integers(0, 10**8).map(lambda seconds: timedelta(seconds=seconds)),
}
NEVER_EMPTY = ("part", "notes", "count")
rows = st.tuples(
    *(cells if n in NEVER_EMPTY else st.none() | cells for n, cells in COLUMNS.items())
)


def read_back(content):
    sheet = read_upload(SimpleUploadedFile("file", content), required=list(COLUMNS))
    found = [
        (
            row.text("part"),
            row.text("notes"),
            row.read("count", lambda text: sheet.notation.number("count", text)),
            row.read("amount", lambda text: sheet.notation.number("amount", text)),
            row.read("day", lambda text: sheet.notation.time(text).date()),
            row.read("moment", sheet.notation.time),
            row.read("span", spelt_duration),
        )
        for row in sheet.rows
    ]
    sheet.raise_problems()
    return found


@pytest.mark.parametrize("file_type", FILE_TYPES)
@settings(max_examples=150)
@given(table=st.lists(rows, max_size=6))
@example(table=[(text, "", 1, 1.125, date(1900, 2, 28), None, None) for text in AWKWARD])
def test_any_exported_table_reads_back_equal(file_type, table):
    # The one exception: a last row of "Total" and figures alone is passed over, with a notice.
    assume(not table or "Total" not in table[-1][:2] or any(table[-1][4:6]))
    assert read_back(table_file(file_type, list(COLUMNS), table)) == table


def test_an_export_saved_again_with_decimal_commas_keeps_its_numbers():
    exported = table_file("csv", list(COLUMNS), [("P1", "", 1, 2.5, None, None, None)])
    saved_again = exported.replace(b",", b";").replace(b"2.5", b"2,5")
    assert read_back(saved_again)[0][3] == 2.5

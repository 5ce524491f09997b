"""Numbers and durations as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import timedelta
from math import isfinite

CURRENCY = "[$€£¥₹₽]|[A-Z]{1,2}\\$|EUR|USD|GBP|CHF|AUD|CAD|RON|PLN|CZK|SEK|NOK|DKK|kr\\.?|zł|lei"
MONEY = re.compile(f"^([+-]?)(?:{CURRENCY}) ?| ?(?:{CURRENCY})$")
SPACED = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?")
# By decimal mark. Thousands come in threes, or as in India: 1,23,456.
SHAPES = {
    name: re.compile(
        rf"[+-]?((\d+|[1-9]\d{{0,2}}({group}\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}})"
        rf"({mark}\d*)?|{mark}\d+)([eE][+-]?\d+)?",
        re.ASCII,
    )
    for name, mark, group in (("point", r"\.", ","), ("comma", ",", r"\."))
}
CLOCK = re.compile(r"(?:(\d+) ?d(?:ays?)?,? ?)?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
SECONDS = {
    **dict.fromkeys(["d", "day", "days"], 86_400),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours", "std"], 3600),
    **dict.fromkeys(["m", "min", "mins", "minute", "minutes"], 60),
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1),
}


class Figure(str):
    """A workbook's number cell: its point is a decimal point, whatever the file's text has."""

    __slots__ = ()


def number_readings(text: str) -> dict[str, float]:
    """The value under each decimal mark that allows the text."""
    text = MONEY.sub(r"\1", unicodedata.normalize("NFKC", text).replace("−", "-"))
    if text.endswith("-"):  # As SAP writes it.
        text = "-" + text[:-1]
    elif text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    if SPACED.fullmatch(text):
        text = re.sub("[ '’]", "", text)
    plain = {"point": text.replace(",", ""), "comma": text.replace(".", "").replace(",", ".")}
    values = {mark: float(plain[mark]) for mark, shape in SHAPES.items() if shape.fullmatch(text)}
    return {mark: value for mark, value in values.items() if isfinite(value)}


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks that some cell can only be read with."""
    marked = (c for c in set(cells) if ("," in c or "." in c) and not isinstance(c, Figure))
    return {mark for c in marked if len(found := number_readings(c)) == 1 for mark in found}


def spelt_duration(text: str) -> timedelta | None:
    """Reads 3:00, 1 day 2:30:00, 2h30, 1.5 h, 90 min or PT2H30M. A bare number is not one."""
    text = unicodedata.normalize("NFKC", text).lower()
    if clock := CLOCK.fullmatch(text.removesuffix("h").strip()):
        parts = zip(clock.groups("0"), (86_400, 3600, 60, 1), strict=True)
        seconds = sum(float(amount) * unit for amount, unit in parts)
    else:
        if re.fullmatch(r"p(\d+d)?(t[\d.hms]+)?", text):
            text = text[1:].replace("t", "")
        text = re.sub(r"(\dh ?\d\d)$", r"\1m", text)
        piece = r"(\d+(?:[.,]\d\d?)?) ?([a-z]+)[., ]*"
        pieces = re.findall(piece, text[:100])
        if not pieces or re.sub(piece, "", text) or any(u not in SECONDS for _, u in pieces):
            return None
        seconds = sum(float(amount.replace(",", ".")) * SECONDS[unit] for amount, unit in pieces)
    return timedelta(seconds=seconds) if seconds < 1e12 else None

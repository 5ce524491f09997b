"""Dates and times as people write them. One with no offset stays naive."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache

from django.utils.translation import gettext as _

from core.sheets.options import DATE_ORDERS

# English, German, French, Spanish, Portuguese, Italian, Dutch, Romanian and Nordic.
MONTH_NAMES = [
    "january januar janvier enero janeiro gennaio januari ianuarie jänner",
    "february februar février febrero fevereiro febbraio februari februarie fevr",
    "march märz mars marzo março maart martie mrz mrt marts",
    "april avril abril aprile aprilie",
    "may mai mayo maio maggio mei maj",
    "june juni juin junio junho giugno iunie",
    "july juli juillet julio julho luglio iulie",
    "august août agosto augustus augusti aout",
    "september septembre septiembre setembro settembre septembrie",
    "october oktober octobre octubre outubro ottobre octombrie",
    "november novembre noviembre novembro noiembrie",
    "december dezember décembre diciembre dezembro dicembre decembrie desember",
]
MONTHS = {
    name[:length]: number
    for number, names in enumerate(MONTH_NAMES, start=1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"
}
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"
FILLERS = {name[:length] for name in WEEKDAYS.split() for length in (3, 4, 5, None)}
FILLERS |= {"st", "nd", "rd", "th", "er", "of", "at", "de", "t", "г", "uhr", *"年月日년월일"}
AFTER_TIME = (
    r" ?(?:(?P<half>[ap])\.?m\b\.?)? ?(?P<utc>z\b|utc|gmt)?"
    r" ?(?:(?P<sign>[+-])(?P<ahead>\d\d?):?(?P<odd>\d\d)?(?!\d))?"
)
TIMES = [
    re.compile(pattern + AFTER_TIME + end)
    for pattern, end in (
        (r"(?<!\d)(?P<h>\d\d?)[:h](?P<m>\d\d)(?::(?P<s>\d\d)(?:[.,:](?P<f>\d{1,9}))?)?", ""),
        (r"(?<=\d\d )(?P<h>\d\d?)\.(?P<m>\d\d)(?:\.(?P<s>\d\d)(?:\.(?P<f>\d{1,9}))?)?", "$"),
        (r"(?<=\d{8})[t ]?(?P<h>\d\d)(?P<m>\d\d)(?P<s>\d\d)?", "$"),
        (r"(?<= )(?P<h>\d\d?)(?= ?[ap]\.?m\b)", ""),
    )
]
ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:|$)")
DAY_NUMBER = re.compile(r"[1-7]\d{4}([.,]\d+)?")
DAY_ZERO = datetime.fromisoformat("1899-12-30")
NUMERIC = re.compile(r"\d\d?[-/. ]+\d\d?[-/. ]+\d\d(\d\d)?(?![\d.])")


def date_readings(text: str) -> dict[str, datetime]:
    """The moment under each order of day, month and year that allows the text."""
    if ISO.match(text):
        with suppress(ValueError):
            return dict.fromkeys(DATE_ORDERS, datetime.fromisoformat(text))
    text = " ".join(unicodedata.normalize("NFKC", text[:100]).lower().split())
    if DAY_NUMBER.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * 86_400)
        return dict.fromkeys(DATE_ORDERS, DAY_ZERO + timedelta(seconds=seconds))
    try:
        text, since_midnight, zone = _split_time(text)
    except ValueError:
        return {}
    readings = {}
    for order, (year, month, day) in _arrangements(text).items():
        with suppress(ValueError, OverflowError):
            readings[order] = datetime(year, month, day, tzinfo=zone) + since_midnight
    return readings


def orders_allowed(cells: Iterable[str]) -> set[str]:
    """The orders that suit every date among the cells. None do, if the dates disagree."""
    allowed = set(DATE_ORDERS)
    for day in {found[0] for found in map(NUMERIC.match, cells) if found}:
        allowed &= set(date_readings(day) or allowed)
    return allowed


def time_of_day(text: str) -> timedelta:
    text = unicodedata.normalize("NFKC", text).lower()
    if re.fullmatch(r"0[.,]\d{3,}|0", text):  # A spreadsheet's fraction of a day.
        return timedelta(seconds=round(float(text.replace(",", ".")) * 86_400))
    with suppress(ValueError):
        rest, since_midnight, zone = _split_time(f"20000101 {text}")
        if rest.strip() == "20000101" and zone is None:
            return since_midnight
    raise ValueError(_("is not a time of day such as 14:30"))


def month_of(text: str) -> date | None:
    """The first day of a month written like 2024-01, 01/2024, 202401, Jan 2024 or Jan-24."""
    words = [word for word in _words(text.lower()) if word not in ("m", "年", "月")]
    if len(words) == 1 and re.fullmatch(r"(19|20)\d{4}", words[0]):
        words = [words[0][:4], words[0][4:]]
    for year, month in (words, words[::-1]) if len(words) == 2 else ():
        number = MONTHS.get(month) or (month.isdecimal() and len(year) == 4 and int(month[:3]))
        if year.isdecimal() and len(year) in (2, 4) and 1 <= number <= 12:
            return date(_year(year), number, 1) if 1900 <= _year(year) <= 2200 else None
    return None


def _split_time(text: str) -> tuple[str, timedelta, timezone | None]:
    found = next(filter(None, (pattern.search(text) for pattern in TIMES)), None)
    if not found:
        return text, timedelta(), None
    parts = found.groupdict()
    hour, minute, second = (int(parts.get(name) or 0) for name in "hms")
    if parts["half"]:
        if hour > 12:
            raise ValueError
        hour = hour % 12 + 12 * (parts["half"] == "p")
    if (hour, minute, second) != (24, 0, 0):
        time(hour, minute, second)
    fraction = float(f"0.{parts.get('f') or 0}")
    zone = UTC if parts["utc"] else None
    if parts["sign"]:
        offset = timedelta(hours=int(parts["ahead"]), minutes=int(parts["odd"] or 0))
        zone = timezone(-offset if parts["sign"] == "-" else offset)
    since_midnight = timedelta(hours=hour, minutes=minute, seconds=second + fraction)
    return f"{text[: found.start()]} {text[found.end() :]}", since_midnight, zone


def _words(text: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", text)


def _year(digits: str) -> int:
    if len(digits) != 2:
        return int(digits) if len(digits) == 4 else 0
    return int(digits) + (2000 if 2000 + int(digits) <= datetime.now(UTC).year + 15 else 1900)


@lru_cache(maxsize=20_000)
def _arrangements(text: str) -> dict[str, tuple[int, int, int]]:
    """Year, month and day, by the order that gives them."""
    words = [word for word in _words(text) if word not in FILLERS]
    if len(words) == 1 and re.fullmatch(r"(18|19|20)\d{6}", words[0]):
        words = [words[0][:4], words[0][4:6], words[0][6:]]
    numbers = [word for word in words if word.isdecimal()]
    months = [MONTHS[word] for word in words if word in MONTHS]
    if len(words) != 3 or len(numbers) + len(months) != 3 or len(months) > 1:
        return {}
    if months:
        day, year = sorted(numbers, key=lambda digits: len(digits) == 4)
        return dict.fromkeys(DATE_ORDERS, (_year(year), months[0], int(day)))
    first, second, last = numbers
    if len(first) == 4:
        return dict.fromkeys(DATE_ORDERS, (int(first), int(second), int(last)))
    found = {
        "dmy": (_year(last), int(second), int(first)),
        "mdy": (_year(last), int(first), int(second)),
    }
    # Only 24-01-31 is written with a short year first, and not for the years to come.
    if re.match(r"\d\d-\d\d-\d\d(?!\d)", text) and _year(first) <= datetime.now(UTC).year:
        found["ymd"] = (_year(first), int(second), int(last))
    return found

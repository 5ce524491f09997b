"""The lives sheet: one row for each life, or for each set of equal lives."""

from dataclasses import dataclass, field
from math import nan
from pathlib import Path

from core.sheets import SheetError, read_sheet

EVENTS = {"1": True, "1.0": True, "true": True, "0": False, "0.0": False, "false": False}


@dataclass
class LivesSheet:
    notices: list[str]
    time: list[float] = field(default_factory=list)
    event: list[bool] = field(default_factory=list)
    entry: list[float] = field(default_factory=list)
    count: list[int] = field(default_factory=list)
    last_good: list[float] = field(default_factory=list)


def read_lives(path: Path) -> LivesSheet:
    sheet = read_sheet(path, required=["time", "event"], optional=["count", "entry", "last_good"])
    lives = LivesSheet(sheet.notices)
    for row in sheet.rows:
        time = row.amount("time", required=True)
        event = row.read("event", _parse_event, required=True)
        entry, last_good = row.amount("entry"), row.amount("last_good")
        count = row.count("count", least=0)
        if time is None or event is None:
            continue
        for column, age in (("entry", entry), ("last_good", last_good)):
            if age is not None and age > time:
                row.refuse(column, f"{age:g} is above the time, {time:g}")
        lives.time.append(time)
        lives.event.append(event)
        lives.entry.append(entry or 0.0)
        lives.count.append(1 if count is None else count)
        lives.last_good.append(nan if last_good is None else last_good)
    sheet.raise_problems()
    if not lives.time:
        raise SheetError(f"{path.name} has a header, but no lives.")
    return lives


def _parse_event(text: str) -> bool:
    if text.lower() not in EVENTS:
        raise ValueError("is neither 1 (failed) nor 0 (not failed)")
    return EVENTS[text.lower()]

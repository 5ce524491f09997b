"""Lives as checked arrays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Integers = NDArray[np.intp]

MAX_COUNT = 10**12  # keeps sums of counts exact in floating point


@dataclass(frozen=True)
class Lives:
    """Each row is `count` parts, watched from age `entry` to age `time`.

    They were known to work until `last_good`, which is `time` unless a failure was found later.
    """

    time: Floats
    failed: Flags
    entry: Floats
    count: Floats
    last_good: Floats

    def take(self, rows: Flags | Integers) -> "Lives":
        columns = self.time, self.entry, self.count, self.last_good
        time, entry, count, last_good = (column[rows] for column in columns)
        return Lives(time, self.failed[rows], entry, count, last_good)

    def in_service(self) -> "Lives":
        """Without the rows that end as they begin, which say nothing about life."""
        ran = self.time > self.entry
        return self if ran.all() else self.take(ran)


def read_lives(
    time: ArrayLike,
    event: ArrayLike,
    entry: ArrayLike | None = None,
    count: ArrayLike | None = None,
    last_good: ArrayLike | None = None,
) -> Lives:
    """Check the columns; a ValueError names the index and cause of a bad value."""
    times = read_ages("time", time)
    rows = len(times)
    events = read_column("event", event, rows)
    refuse("event", (events != 0) & (events != 1), "must be 1 (failed) or 0 (not failed)")
    failed = events == 1
    entries = np.zeros(rows) if entry is None else read_ages("entry", entry, rows)
    refuse("entry", entries > times, "is later than its time")
    good = times if last_good is None else _read_last_good(last_good, times, failed, entries)
    if count is None:
        return Lives(times, failed, entries, np.ones(rows), good)
    counts = _read_counts(count, rows)
    return Lives(times, failed, entries, counts, good).take(counts > 0)


def read_column(name: str, values: ArrayLike, rows: int | None = None) -> Floats:
    try:
        column = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be a list of numbers: {error}") from error
    if column.ndim != 1:
        raise ValueError(f"{name} must be a flat list of numbers")
    if rows is not None and len(column) != rows:
        raise ValueError(f"{name} has {len(column)} values, but time has {rows}")
    return column


def read_ages(name: str, values: ArrayLike, rows: int | None = None) -> Floats:
    ages = read_column(name, values, rows)
    refuse(name, np.isnan(ages), "is missing")
    refuse(name, np.isinf(ages), "is infinite")
    refuse(name, ages < 0, "is negative")
    return ages


def refuse(name: str, bad: Flags, cause: str) -> None:
    if bad.any():
        raise ValueError(f"{name} at index {bad.argmax()} {cause}")


def log_span(start: Floats, end: Floats) -> Floats:
    """ln(end/start), accurate when the two are close, and infinite from age 0."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.log1p((end - start) / np.abs(start))  # abs, since −0.0 passes for an age


def _read_counts(values: ArrayLike, rows: int) -> Floats:
    counts = read_ages("count", values, rows)
    refuse("count", counts != np.floor(counts), "is not a whole number")
    refuse("count", counts > MAX_COUNT, "is too large")
    return counts


def _read_last_good(values: ArrayLike, time: Floats, failed: Flags, entry: Floats) -> Floats:
    good = read_column("last_good", values, len(time))
    refuse("last_good", good < 0, "is negative")
    refuse("last_good", good > time, "is later than its time")
    # A part was working when observation began, whether or not anyone inspected it then.
    return np.where(failed & ~np.isnan(good), np.maximum(good, entry), time)

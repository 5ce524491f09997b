"""Old plants, simulated whole, of which the product gets only three years of records.

The simulation shares no code with the forecast. Run `python -m tests.validation.old_plants [KIND]`.
"""

import sys
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from scipy.special import gamma
from scipy.stats import nbinom

from .installation import empty_installation

YEAR, RECORDED, HORIZON, FUTURES = 365.25, 1095, 180, 1000
START = datetime.fromisoformat("2021-01-01")
CUTOFF = (START + timedelta(days=RECORDED)).date()
MISSING = (365, 730)


@dataclass(frozen=True)
class Kind:
    lives: tuple = (1, 3, 6)  # Mean lives in years, of which each part has one.
    shapes: tuple = (1, 1.5, 2.5, 3.5)
    positions: tuple = (15, 40, 100)
    units_on_a_machine: int = 1  # With more, the log names no position.
    logged: float = 1.0  # The share of the positions.
    issues: str = ""  # "daily" or "monthly": an issue file holds every spare.
    season: float = 0.0  # The hazard's swing; 0.71 gives six times as much in winter as in summer.
    quantities: tuple = (1,)
    has_gap: bool = False
    has_ages: bool = False  # A history gives every position, with its date of fitting.


KINDS = {
    "life of half a year": Kind(lives=(0.5,)),
    "life of 1 year": Kind(lives=(1,)),
    "life of 3 years": Kind(lives=(3,)),
    "life of 6 years": Kind(lives=(6,)),
    "life of 15 years": Kind(lives=(15,), positions=(40, 100, 250)),
    "four units, no position named": Kind(units_on_a_machine=4, positions=(20, 60, 120)),
    "a third logged, all issued": Kind(logged=1 / 3, issues="daily"),
    "a third logged, monthly issues": Kind(logged=1 / 3, issues="monthly"),
    "seasons, with a log": Kind(season=0.71),
    "seasons, issues only": Kind(season=0.71, logged=0, issues="daily"),
    "varying quantities": Kind(quantities=(1, 1, 1, 2, 2, 4, 6)),
    "a year missing": Kind(has_gap=True),
    "all ages known, wearing out": Kind(lives=(0.5, 1, 2), shapes=(3, 4), has_ages=True),
}


@dataclass
class Part:
    code: str
    uses: list  # Of day, position and quantity, in the recorded years.
    fitted: np.ndarray  # The day on which each position's part was fitted, before those years.
    futures: np.ndarray  # The units used after the cutoff, in each of many runs.


def simulate(kind, code, random):
    """Parts age by a clock that runs faster in their busy season."""
    beta, mean = random.choice(kind.shapes), YEAR * random.choice(kind.lives)
    eta, count = mean / gamma(1 + 1 / beta), random.choice(kind.positions)
    days, phase = np.arange(RECORDED + HORIZON + 1), random.uniform(0, 2 * np.pi)
    wave = kind.season * YEAR / (2 * np.pi) * np.sin(2 * np.pi * days / YEAR + phase)
    clock = days + wave - wave[0]
    # In a settled plant, the life that spans a given moment is a longer one than usual.
    spanning = eta * random.gamma(1 + 1 / beta, size=count) ** (1 / beta)
    first = -spanning * random.random(count)
    fitted, due, uses = first.copy(), first + spanning, []
    while (failed := np.flatnonzero(due < clock[RECORDED])).size:
        sizes = random.choice(kind.quantities, failed.size)
        uses += zip(np.interp(due[failed], clock, days), failed, sizes, strict=True)
        fitted[failed] = due[failed]
        due[failed] += eta * random.weibull(beta, failed.size)
    worn = ((clock[RECORDED] - fitted) / eta) ** beta
    due = fitted + eta * (worn + random.exponential(size=(FUTURES, count))) ** (1 / beta)
    futures = np.zeros(FUTURES)
    while (failed := due < clock[-1]).any():
        futures += (failed * random.choice(kind.quantities, failed.shape)).sum(axis=1)
        due[failed] += eta * random.weibull(beta, failed.sum())
    is_kept = [not (kind.has_gap and MISSING[0] <= day < MISSING[1]) for day, _, _ in uses]
    return Part(
        code, sorted(u for u, kept in zip(uses, is_kept, strict=True) if kept), first, futures
    )


def moment(day):
    return (START + timedelta(days=float(day))).isoformat(" ", "minutes")


def sheets(kind, parts):
    """Each file's kind and rows."""
    if kind.has_ages:
        yield "history", list(_history(parts))
        return
    for first, last in (
        [(0, MISSING[0]), (MISSING[1], RECORDED)] if kind.has_gap else [(0, RECORDED)]
    ):
        rows = [
            (moment(day), f"M{position // kind.units_on_a_machine}", part.code, quantity)
            for part in parts
            for day, position, quantity in part.uses
            if first <= day < last and position < kind.logged * len(part.fitted)
        ]
        if rows:
            yield "replacements", [("date", "equipment", "part", "quantity"), *rows]
    if kind.issues:
        issued, letters = Counter(), 10 if kind.issues == "daily" else 7
        for part in parts:
            for day, _, quantity in part.uses:
                issued[moment(day)[:letters], part.code] += quantity
        yield "issues", [("date", "part", "quantity"), *((*key, n) for key, n in issued.items())]


def _history(parts):
    yield "equipment", "part", "installed", "observed_from", "removed", "reason"
    for part in parts:
        for position, fitted in enumerate(part.fitted):
            days = [fitted, *(day for day, own, _ in part.uses if own == position)]
            for start, end in zip(days, [*days[1:], None], strict=True):
                times = moment(start), moment(max(start, 0)), end and moment(end)
                yield f"M{position}", part.code, *times, end and "failure"


def planner_on_totals(kind, part):
    days = RECORDED - kind.has_gap * (MISSING[1] - MISSING[0])
    used = sum(quantity for _, _, quantity in part.uses)
    return nbinom.ppf(0.95, used + 0.5, days / (days + HORIZON))


def score(parts, levels):
    """Coverage and pinball loss."""
    short = np.array([part.futures - level for part, level in zip(parts, levels, strict=True)])
    return np.mean(short <= 0), np.mean(np.maximum(0.95 * short, -0.05 * short))


def simulated_parts(name, count, seed=0):
    random = np.random.default_rng([seed, list(KINDS).index(name)])
    return [simulate(KINDS[name], f"P{number}", random) for number in range(count)]


def compare(kind, parts, results):
    """A part that the records never name gets no stock."""
    ours = [results.get(part.code, {}) for part in parts]
    coverage, loss = score(parts, [result.get("centralized", 0) for result in ours])
    theirs, their_loss = score(parts, [planner_on_totals(kind, part) for part in parts])
    expected = sum(result.get("expected_demand", 0) for result in ours)
    return coverage, loss / their_loss, expected / sum(p.futures.mean() for p in parts), theirs


def run(name, plants, parts_in_each):
    kind, parts, results = KINDS[name], simulated_parts(name, plants * parts_in_each), {}
    for plant in range(plants):
        with empty_installation() as installation:
            for sheet in sheets(kind, parts[plant::plants]):
                installation.load(*sheet)
            results |= installation.forecast(CUTOFF, HORIZON)
    return compare(kind, parts, results)


if __name__ == "__main__":
    missed = 0
    print("Kind, parts in a plant, coverage, loss / planner's, expected / used, planner's coverage")
    for name in (name for name in KINDS if all(word in name for word in sys.argv[1:])):
        # Ten parts are too few to borrow from each other.
        for plants, size in ((1, 150), (10, 10)):
            coverage, loss, total, theirs = run(name, plants, size)
            missed += coverage < 0.92 or loss > (0.9 if KINDS[name].has_ages else 1.15)
            print(
                f"| {name} | {size} | {coverage:.1%} | {loss:.2f} | {total:.2f} | {theirs:.1%} |",
                flush=True,
            )
    sys.exit(missed)

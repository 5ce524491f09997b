"""Splits a sample by site, supplier, origin and operating condition, and compares the groups."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from reliability.lifedata import Comparison, Estimate, compare_groups
from reliability.studies.sample import Observation, columns

MOST_CONDITIONS = 12


@dataclass(frozen=True)
class Group:
    name: str
    observations: int
    failures: int
    running_time: float
    cost_rate: float | None
    ratio: Estimate | None = None
    verdict: str = ""  # reference, longer, shorter, not shown, or empty if not compared


@dataclass(frozen=True)
class Factor:
    name: str
    groups: list[Group]
    comparison: Comparison | None


def compare_all(rows: Sequence[Observation]) -> list[Factor]:
    return [_compare(name, label, rows) for name, label in _factors(rows)]


def summarize(
    name: str, rows: Sequence[Observation], ratio: Estimate | None = None, verdict: str = ""
) -> Group:
    """Costs and running time count for every part, even one of unknown age."""
    running_time, costs = sum(row.running_time for row in rows), [row.cost for row in rows]
    spent = 0.0 if None in costs else sum(filter(None, costs))
    cost_rate = spent / running_time if spent and running_time else None
    failures = sum(row.failed for row in rows)
    return Group(name, len(rows), failures, running_time, cost_rate, ratio, verdict)


def _factors(rows: Sequence[Observation]) -> Iterator[tuple[str, Callable[[Observation], str]]]:
    """An empty label leaves a row out. Names may repeat, so labels carry the code."""
    yield "Sites", lambda row: str(row.site)
    yield "Suppliers", lambda row: str(row.supplier or "")
    yield "New against refurbished", lambda row: "Refurbished" if row.refurbished else "New"
    tags = Counter(tag for row in rows for tag in row.machine.conditions)
    for tag in sorted(tag for tag, _ in tags.most_common(MOST_CONDITIONS)):

        def label(row: Observation, tag: str = tag) -> str:
            return f"Marked {tag}" if tag in row.machine.conditions else f"Not marked {tag}"

        yield f"Condition: {tag}", label


def _compare(
    factor: str, label: Callable[[Observation], str], rows: Sequence[Observation]
) -> Factor:
    members: dict[str, list[Observation]] = defaultdict(list)
    for row in rows:
        members[label(row)].append(row)
    members.pop("", None)
    names = [name for name in sorted(members) if any(row.is_used for row in members[name])]
    used = [(i, row) for i, name in enumerate(names) for row in members[name] if row.is_used]
    comparison = compare_groups([i for i, _ in used], *columns([row for _, row in used]))
    found = {}
    if comparison:
        for index, ratio in enumerate(comparison.ratios):
            found[names[index]] = ratio, _verdict(comparison, index)
    groups = [summarize(n, members[n], *found.get(n, (None, ""))) for n in sorted(members)]
    return Factor(factor, groups, comparison)


def _verdict(comparison: Comparison, index: int) -> str:
    """Among many groups one will stand out by chance, so the overall test must agree."""
    ratio = comparison.ratios[index]
    if index == comparison.reference:
        return "reference"
    if comparison.real and (ratio.lower > 1 or ratio.upper < 1):
        return "longer" if ratio.lower > 1 else "shorter"
    return "not shown"

"""What can be wrong with a file, and what it leaves open."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

PROBLEMS_SHOWN = 100


class SheetError(Exception):
    """The file cannot be used. `hint` names the command-line option that would help."""

    def __init__(self, cause: str, hint: str = "") -> None:
        super().__init__(f"{cause} {hint}".strip())
        self.cause = cause


class Problem(NamedTuple):
    row: int
    column: str
    cause: str

    def __str__(self) -> str:
        return f"row {self.row}, column {self.column}: {self.cause}"


@dataclass(frozen=True)
class Question:
    """What the file cannot decide. `answers` says what each value of `option` would mean."""

    option: str
    where: Problem
    answers: dict[str, str]

    def __str__(self) -> str:
        flags = (f"--{self.option.replace('_', '-')} {answer}" for answer in self.answers)
        return f"{self.where}; give {' or '.join(flags)}"


class AmbiguousError(ValueError):
    """A cell has several readings."""

    def __init__(self, option: str, answers: dict[str, str]) -> None:
        super().__init__(f"is ambiguous: it may be {' or '.join(answers.values())}")
        self.option, self.answers = option, answers


def summarise(problems: Collection[Problem]) -> list[str]:
    """A line for each; if they are many, for each cause, so that a common one hides no other."""
    if len(problems) <= PROBLEMS_SHOWN:
        return [str(problem) for problem in sorted(problems)]
    alike: dict[tuple[str, str], list[int]] = defaultdict(list)
    for row, column, cause in problems:
        alike[column, cause].append(row)
    groups = sorted((min(rows), *key, len(rows) - 1) for key, rows in alike.items())
    lines = [
        f"{Problem(row, column, cause)}{f' (and in {more:,} more)' if more else ''}"
        for row, column, cause, more in groups[:PROBLEMS_SHOWN]
    ]
    if hidden := sum(more + 1 for *_, more in groups[PROBLEMS_SHOWN:]):
        lines.append(f"and {hidden:,} more")
    return lines

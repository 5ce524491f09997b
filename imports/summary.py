"""A report's figures, as the page and the command list them."""

from typing import Any


def figures(report: dict[str, Any]) -> list[tuple[str, int]]:
    rows = [
        *((f"New: {noun}", count) for noun, count in report["created"].items()),
        *((f"Updated: {noun}", count) for noun, count in report["updated"].items()),
        ("Installations closed", report["closed"]),
        ("Rows already on record", report["unchanged"]),
        ("Rows filtered out", report["filtered"]),
        ("Duplicate rows left out", report["duplicates"]),
        ("Rows without a part left out", report["without_part"]),
        ("Bad rows", report["bad"]),
    ]
    return [("Rows read", report["rows"]), *(row for row in rows if row[1])]

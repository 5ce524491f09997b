"""The sample as a lives sheet, in ascending order, from which anyone can repeat the fit."""

import csv
import io

from core.exports import Cell, csv_file
from reliability.studies.analysis import Analysis
from reliability.studies.sample import Observation

HEADER = (
    *("time", "event", "entry", "count", "empirical", "outcome", "site", "equipment", "position"),
    *("serial", "supplier", "refurbished", "conditions", "from", "until", "report", "signed_by"),
    *("cause", "cost", "left_out"),
)


def write_data(analysis: Analysis) -> bytes:
    series = analysis.ordered
    empirical = dict(zip(series.values.tolist(), series.empirical.tolist(), strict=True))
    lines: list[list[Cell]] = []
    for row in sorted(analysis.sample.rows, key=lambda row: (row.age, not row.failed)):
        share = f"{empirical[row.age]:.6g}" if row.failed and row.is_used else ""
        figures = row.age, int(row.failed), row.entry, int(row.is_used), share
        lines.append([*figures, *_description(row)])
    return csv_file(HEADER, lines)


def read_data(data: bytes) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def _description(row: Observation) -> tuple[str, ...]:
    report = row.report
    return (
        *(row.outcome, row.site.code, row.machine.code, row.position, row.serial),
        row.supplier.code if row.supplier else "",
        "yes" if row.refurbished else "no",
        ", ".join(row.machine.conditions),
        *(row.site.clock(row.began), row.site.clock(row.ended)),
        *((str(report.pk), str(report.recorded_by), report.cause) if report else ("", "", "")),
        "" if row.cost is None else f"{row.cost:.2f}",
        "" if row.is_used else "no running time" if row.start_known else "start unknown",
    )

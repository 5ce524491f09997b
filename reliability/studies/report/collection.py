"""Steps A to E: who studies what, and where the data come from."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from core.templatetags.formats import NOTHING, clock, counted, duration, percent
from reliability.studies.analysis import Analysis
from reliability.studies.groups import summarize
from reliability.studies.report.blocks import Block, facts, number, table, text
from reliability.studies.sample import REPAIRED, RUNNING, Observation

MOST_CAUSES = 10
OUTCOMES = {
    "failure": "Failed and was removed",
    REPAIRED: "Broke down and was repaired or adjusted in place",
    "preventive": "Replaced before it failed",
    "retired": "Retired",
    "moved": "Moved elsewhere",
    RUNNING: "Still running",
}


def team(analysis: Analysis) -> Iterator[Block]:
    study = analysis.study
    yield table(["Member", "Duty"], ([m["name"], m["duty"]] for m in study.team), words=2)
    yield facts(
        {
            "Study opened by": str(study.created_by),
            "Working hours allowed": number(study.planned_hours),
            "Report due on": study.due_on.isoformat(),
        }
    )


def delimitation(analysis: Analysis) -> Iterator[Block]:
    study, rows = analysis.study, analysis.sample.rows
    machines = len({row.machine.pk for row in rows})
    positions = len({(row.machine.pk, row.position) for row in rows})
    yield facts(
        {
            "Part": str(study.part),
            "Kind": "Repairable" if study.part.repairable else "Not repairable",
            "Data": f"{study.get_basis_display()}, in {analysis.unit}",
            "Sites": "\n".join(site.label for site in analysis.sample.sites) or "None",
            "Supplier": str(study.supplier or "All"),
            "Period": f"From {study.first_day or 'the start of the records'} "
            f"to {study.last_day or 'the end of the records'}",
            "Sample": f"{counted(len(rows), 'observation')} in {counted(positions, 'position')} "
            f"on {counted(machines, 'machine')}",
        }
    )
    yield text("Units that are replaced together count as one set, with one life.", "note")


def acquisition(analysis: Analysis) -> Iterator[Block]:
    sample = analysis.sample
    source = "the calendar" if sample.unit == "days" else "meter readings or planned usage"
    yield text(
        f"The plant's records were read on {clock(sample.ends.now)}. Ages come from {source}. "
        "A part that had not failed when observation ended is a suspension: it is known to "
        "have lasted at least that long, and the fits use that."
    )
    outcomes = Counter(row.outcome for row in sample.rows)
    if outcomes:
        rows = ([name, number(outcomes[key])] for key, name in OUTCOMES.items() if outcomes[key])
        yield table(["How the observation ended", "Number"], rows)
    if late := sum(row.entry > 0 for row in sample.used):
        yield text(
            f"Already in use when observation began, and counted only from that age on: {late:,}."
        )
    yield from (text(caution, "warning") for caution in cautions(analysis))


def cautions(analysis: Analysis) -> Iterator[str]:
    sample = analysis.sample
    for start_known, cause in ((False, "an unknown start"), (True, "no running time")):
        if rows := [r for r in sample.rows if r.start_known == start_known and not r.is_used]:
            left_out, failures = counted(len(rows), "observation"), sum(row.failed for row in rows)
            among = f", including {counted(failures, 'failure')}" if failures else ""
            yield f"The statistics leave out {left_out} with {cause}{among}."
    if sample.assumed_machines:
        yield (
            f"Usage is assumed for {counted(sample.assumed_machines, 'machine')} with neither "
            "meter readings nor a plan: like the other machines, or else around the clock."
        )


def operating_charts(analysis: Analysis) -> Iterator[Block]:
    failures = [row for row in analysis.sample.rows if row.failed]
    if not failures:
        yield text("The operating charts hold no failure within these limits.")
        return
    reports = [row.report for row in failures if row.report]
    repairs = [report.repair_time for report in reports if report.repair_time is not None]
    stops = [report.downtime for report in reports if report.downtime is not None]
    yield text(
        "Each failure is a line of its machine's operating chart. The study's data file gives "
        "its date, running time and cause, its report and who signed it."
    )
    yield facts(
        {
            "Failures with a signed report": number(len(reports)),
            "Failures known from installation records only": number(len(failures) - len(reports)),
            **{
                name: f"{duration(sum(spans[1:], spans[0]) / len(spans))}, from "
                f"{counted(len(spans), 'report')}"
                if spans
                else NOTHING
                for name, spans in (("Mean repair time", repairs), ("Mean downtime", stops))
            },
        }
    )
    causes = Counter(report.cause.strip().capitalize() for report in reports if report.cause)
    listed = causes.most_common(MOST_CAUSES)
    listed.append(("Other causes", causes.total() - sum(count for _, count in listed)))
    listed.append(("Cause not recorded", len(failures) - causes.total()))
    rows = ([cause, number(n), percent(n / len(failures))] for cause, n in listed if n)
    yield table(["Cause", "Failures", "Share"], rows)


def centralization(analysis: Analysis) -> Iterator[Block]:
    sample = analysis.sample
    by_site: dict[int, list[Observation]] = defaultdict(list)
    for row in sample.rows:
        by_site[row.site.pk].append(row)

    def line(name: str, rows: list[Observation]) -> list[str]:
        group = summarize(name, rows)
        first = min((row.site.clock(row.began) for row in rows), default=NOTHING)
        last = max((row.site.clock(row.ended) for row in rows), default=NOTHING)
        figures = group.failures, group.observations - group.failures, group.running_time
        return [name, first[:10], last[:10], *map(number, figures)]

    yield table(
        ["Site", "From", "Until", "Failures", "Suspensions", f"Running time ({sample.unit})"],
        [*(line(site.label, by_site[site.pk]) for site in sample.sites), line("All", sample.rows)],
    )

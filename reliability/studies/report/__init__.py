"""The report, in the order of the evaluation procedure of Nan et al., steps A to L."""

from collections.abc import Iterator

from core.templatetags.formats import clock, counted
from reliability.studies.analysis import Analysis
from reliability.studies.models import Study
from reliability.studies.report import collection, decisions, description, fitting
from reliability.studies.report.blocks import Block, facts, rough, section, text

STEPS = (
    ("A", "The team", collection.team),
    ("B", "Delimitation", collection.delimitation),
    ("C", "Data acquisition", collection.acquisition),
    ("D", "Operating charts", collection.operating_charts),
    ("E", "Data centralization", collection.centralization),
    ("F", "Ordering", description.ordering),
    ("G", "Organization", description.organization),
    ("H", "Frequencies and empirical function", description.frequencies),
    ("I", "Presentation", description.presentation),
    ("J", "Statistical indicators", description.indicators),
    ("K", "Theoretical distribution", fitting.distribution),
    ("L", "Parameters and reliability indicators", fitting.parameters),
)


def write_sections(analysis: Analysis, currency: str) -> list[Block]:
    sections = [section("", "Summary", _summary(analysis))]
    for step, title, write in STEPS:
        if step == "F" and analysis.is_of_breakdowns:  # Ordering would hide a trend.
            sections.append(section("", "Trend", decisions.trend(analysis)))
        sections.append(section(step, title, write(analysis)))
    return [
        *sections,
        section("", "Comparisons", decisions.comparisons(analysis, currency)),
        section("", "Preventive replacement", decisions.replacement(analysis, currency)),
    ]


def whole_report(study: Study) -> list[Block]:
    """The stored sections, then the team's own words and the approval."""
    approval = {
        "Approved by": study.signature or "Not approved: this is a draft",
        "Approved on": clock(study.approved_at),
        "SHA-256 of the data file": study.evaluation.data_sha256,
    }
    return [
        *study.evaluation.sections,
        section("", "Conclusions", _paragraphs(study.conclusions)),
        section("", "Measures", _paragraphs(study.measures)),
        section("", "Approval", [facts(approval) | {"wide": True}]),
    ]


def _paragraphs(words: str) -> list[Block]:
    lines = [text(line) for line in words.splitlines() if line.strip()]
    return lines or [text("The team has not written these yet.", "note")]


def _summary(analysis: Analysis) -> Iterator[Block]:
    total, part = analysis.total, analysis.study.part
    if not total.observations:
        yield text(f"No record of {part.label} lies within this study's limits.", "warning")
        return
    yield text(
        f"{part.label}: {counted(total.failures, 'failure')} and "
        f"{counted(total.observations - total.failures, 'suspension')} in "
        f"{rough(total.running_time)} {analysis.unit} of running."
    )
    yield from (text(caution, "warning") for caution in collection.cautions(analysis))
    if analysis.is_of_breakdowns:
        yield decisions.trend_verdict(analysis)
    if analysis.fit.life:
        yield text(fitting.life_in_words(analysis))
    yield fitting.fit_verdict(analysis)
    yield from map(text, decisions.real_differences(analysis))
    yield text(decisions.replacement_verdict(analysis))

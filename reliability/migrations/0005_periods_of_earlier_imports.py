"""Works out what release 0.1.0 did not store, from the rows that each import's journal names.

An import's periods get its `saved_at` as their `changed_at`, by which undoing it finds them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from typing import Any
from zoneinfo import ZoneInfo

from dateutil.relativedelta import relativedelta
from django.db import migrations
from django.db.models import Exists, F, Min, OuterRef, Q
from django.utils.dateparse import parse_datetime

DAY, MONTH, YEAR = timedelta(days=1), relativedelta(months=1), timedelta(days=365)
SPARE = ("failure", "preventive")
STAY, ISSUE, EVENT = "reliability.Installation", "inventory.PastIssue", "reliability.Event"
END = "records_complete_until"
Span = tuple[datetime, datetime]


def slack_of(days: Collection[date]) -> float:
    spacing = ((max(days) - min(days)).days + 90 / 8) / len(days)
    return min(max(4 * spacing, 7.0), 180.0)


def midnight(site: Any, day: date) -> datetime:
    return datetime.combine(day, time(), ZoneInfo(site.time_zone)).astimezone(UTC)


def runs_of(months: set[date]) -> list[tuple[date, date]]:
    runs: list[tuple[date, date]] = []
    for month in sorted(months):
        start = runs.pop()[0] if runs and runs[-1][1] == month else month
        runs.append((start, month + MONTH))
    return runs


class Upgrade:
    def __init__(self, apps: Any, alias: str) -> None:
        self.apps, self.alias = apps, alias
        self.Period = apps.get_model("reliability.RecordedPeriod")
        self.sites = {site.code: site for site in self.rows("core.Site")}
        self.imports = list(self.rows("imports.Import").filter(state="done").order_by("saved_at"))
        self.periods: list[Any] = []
        # By site, and whether of issues: the period that reaches furthest.
        self.latest: dict[tuple[int, bool], Any] = {}
        self.apart: set[int] = set()  # The machines that have a period of their own.

    def rows(self, label: str) -> Any:
        return self.apps.get_model(label)._base_manager.using(self.alias).order_by()

    def created(self, record: Any, label: str) -> Iterator[Any]:
        for first, last in record.journal.get("created", {}).get(label, ()):
            yield self.rows(label).filter(pk__range=(first, last))

    def changed(self, record: Any, label: str) -> Iterator[Any]:
        keys = list(record.journal.get("changed", {}).get(label, ()))
        for start in range(0, len(keys), 500):
            yield self.rows(label).filter(pk__in=keys[start : start + 500])

    def run(self) -> None:
        for number, record in enumerate(self.imports):
            sites = [self.sites[code] for code in record.site_codes if code in self.sites]
            if record.kind == "issues":
                self.issues(record, sites)
            elif record.kind in ("replacements", "failures", "history"):
                self.replacements(record, sites, self.imports[number + 1 :])
        self.typed_histories()
        self.rows("reliability.RecordedPeriod").bulk_create(self.periods, 200)

    def add(
        self, record: Any, site: Any, source: str, start: datetime, end: datetime, **more: Any
    ) -> Any:
        period = self.Period(site=site, source=source, start=min(start, end), end=end, **more)
        if record:
            period.changed_at = record.saved_at
        self.periods.append(period)
        return period

    def add_file(
        self, record: Any, site: Any, source: str, start: datetime, end: datetime, slack: float
    ) -> None:
        before = self.latest.get((site.pk, source == "issues"))
        if before and record.report.get("unchanged"):  # It overlapped what was on record.
            start = min(start, before.end)
        period = self.add(record, site, source, start, end, slack_days=slack)
        if not before or end > before.end:
            self.latest[site.pk, source == "issues"] = period

    def declared_end(self, record: Any, site: Any) -> Any:
        choice = record.choices.get("complete_until", "")
        if choice == "live":
            return record.saved_at
        try:
            end = parse_datetime(choice.strip())
        except ValueError:
            return None
        return end and (end if end.tzinfo else end.replace(tzinfo=ZoneInfo(site.time_zone)))

    def issues(self, record: Any, sites: list[Any]) -> None:
        fields = "part", "site", "issued_on", "quantity"
        made = [row for rows in self.created(record, ISSUE) for row in rows.values_list(*fields)]
        edited = [row for rows in self.changed(record, ISSUE) for row in rows.values_list(*fields)]
        if not (days := {row[2] for row in made + edited}):
            return
        shelves = defaultdict(list)
        for part, site, day, _quantity in made + edited:
            shelves[part, site].append(day)
        is_monthly = all(day.day == 1 for day in days)
        self.mark_months(record, shelves, is_monthly)
        runs = [(min(days), max(days) + (MONTH if is_monthly else DAY))]
        # Only a table has more figures than rows. If it writes its zeros, a blank was not observed.
        is_table = is_monthly and len(made + edited) > record.report.get("rows", 0)
        if has_blanks := is_table and any(row[3] == 0 for row in made + edited):
            runs = runs_of(days)
        for site in sites:
            spans = [(midnight(site, first), midnight(site, after)) for first, after in runs]
            spans[-1] = (
                spans[-1][0],
                max(spans[-1][1], self.declared_end(record, site) or spans[-1][1]),
            )
            for start, end in spans:
                slack = 0 if is_monthly else slack_of(days)
                self.add_file(record, site, "issues", start, min(end, record.saved_at), slack)
            if has_blanks:
                self.add_blanks(record, site, days, {p for p, at in shelves if at == site.pk})

    def mark_months(
        self, record: Any, shelves: dict[tuple[int, int], list[date]], is_monthly: bool
    ) -> None:
        by_site = defaultdict(list)
        for (part, site), days in shelves.items():
            if len(days) >= 3 and all(day.day == 1 for day in days):
                by_site[site].append(part)
        for rows in self.created(record, ISSUE):
            if is_monthly:
                rows.update(whole_month=True)
            for site, parts in () if is_monthly else by_site.items():
                for start in range(0, len(parts), 500):
                    rows.filter(site=site, part__in=parts[start : start + 500]).update(
                        whole_month=True
                    )

    def add_blanks(self, record: Any, site: Any, months: set[date], parts: set[int]) -> None:
        seen = defaultdict(set)
        for part, day in self.rows(ISSUE).filter(site=site).values_list("part", "issued_on"):
            seen[part].add(day.replace(day=1))
        for part in sorted(parts):
            for first, after in runs_of(months - seen[part]):
                span = midnight(site, first), midnight(site, after)
                self.add(record, site, "issues", *span, is_gap=True, part_id=part)

    def moments(self, record: Any, later: list[Any]) -> Iterator[tuple[int, datetime]]:
        """Each machine and time that the file named, as far as it wrote something."""
        machine = "position__equipment"
        if record.kind != "history":
            label, at = (
                (EVENT, "occurred_at") if record.kind == "failures" else (STAY, "observed_from")
            )
            for rows in self.created(record, label):
                yield from rows.values_list(machine, at).iterator()
            return
        ended_later = {
            int(pk): edit["removed_at"][0]
            for other in reversed(later)
            for pk, edit in other.journal.get("changed", {}).get(STAY, {}).items()
            if "removed_at" in edit
        }
        fields = "pk", machine, "observed_from", "removed_at", "closed_by", "reason"
        for rows in (*self.created(record, STAY), *self.changed(record, STAY)):
            for pk, owner, start, end, report, reason in rows.values_list(*fields).iterator():
                yield owner, start
                if pk in ended_later:
                    end = ended_later[pk] and parse_datetime(ended_later[pk])
                elif report or reason not in SPARE:  # A later report, move or retirement.
                    end = None
                if end:
                    yield owner, end

    def replacements(self, record: Any, sites: list[Any], later: list[Any]) -> None:
        if record.kind == "replacements":
            self.mark_first_rows(record)
        spans: dict[int, Span] = {}
        days = set()
        for machine, at in self.moments(record, later):
            if at <= record.saved_at:
                first, last = spans.get(machine, (at, at))
                spans[machine] = min(first, at), max(last, at)
                days.add(at.date())
        if not spans:
            return
        source = "history" if record.kind == "history" else "log"
        start, end = min(spans.values())[0], max(last for _first, last in spans.values())
        for site in sites:
            edit = record.journal.get("changed", {}).get("core.Site", {}).get(str(site.pk), {})
            old, new = (text and parse_datetime(text) for text in edit.get(END, (None, None)))
            before = self.latest.get((site.pk, False))
            if before and old:  # Rows that were filtered out, or a manager, had moved the end.
                before.end = max(before.end, old)
            until = self.declared_end(record, site) or max(end, new or end)
            is_new = any(rows.filter(pk=site.pk) for rows in self.created(record, "core.Site"))
            if not (edit or is_new or getattr(site, END)) and until < record.saved_at:
                self.add_live_start(record, site, start, end)
            self.add_file(record, site, source, start, until, slack_of(days))
        if record.choices.get("complete_until") == "machine":
            self.add_machines(record, source, spans)

    def mark_first_rows(self, record: Any) -> None:
        """Their reason was not kept. Like any row without one, each counts as a failure."""
        replaced = self.rows(STAY).filter(
            position=OuterRef("position"), removed_at=OuterRef("installed_at"), reason__in=SPARE
        )
        for rows in self.created(record, STAY):
            firsts = rows.filter(~Exists(replaced), opened_by=None, installed_at=F("observed_from"))
            firsts.update(fitted_for="failure")

    def add_live_start(self, record: Any, site: Any, start: datetime, end: datetime) -> None:
        """A site that stayed live has been recorded since its first entry, not since the file."""
        reports = self.rows(EVENT).filter(site=site, voided_at=None)
        earlier = reports.filter(pk__lte=record.journal["last_keys"][EVENT])
        for first, last in record.journal.get("created", {}).get(EVENT, ()):
            earlier = earlier.filter(Q(pk__lt=first) | Q(pk__gt=last))
        since = earlier.aggregate(at=Min("occurred_at"))["at"]
        if not since and record.saved_at - end > YEAR:
            fitted = self.rows(STAY).filter(site=site, installed_at__gt=end)
            since = min(
                fitted.aggregate(at=Min("installed_at"))["at"] or record.saved_at, record.saved_at
            )
        if since:
            self.add(record, site, "history", since, max(since, start))

    def add_machines(self, record: Any, source: str, spans: dict[int, Span]) -> None:
        sites = {site.pk: site for site in self.sites.values()}
        known = self.rows(STAY).exclude(installed_at=None).values_list("position__equipment")
        known = dict(known.annotate(Min("observed_from")))
        machines = self.rows("reliability.Equipment").exclude(**{END: None})
        for pk, site in machines.values_list("pk", "site"):
            if span := spans.get(pk):
                if pk not in self.apart and (since := known.get(pk)) and since < span[0]:
                    self.add(record, sites[site], source, since, since, equipment_id=pk)
                self.add(record, sites[site], source, *span, equipment_id=pk)
                self.apart.add(pk)

    def typed_histories(self) -> None:
        """Beside a file's period, lives that were typed in need a period of their own."""
        ranges = sorted(
            span for each in self.imports for span in each.journal.get("created", {}).get(STAY, ())
        )
        ended = {
            int(pk) for each in self.imports for pk in each.journal.get("changed", {}).get(STAY, ())
        }
        typed: dict[int, list[datetime]] = defaultdict(list)
        lives = self.rows(STAY).filter(reason__in=SPARE, closed_by=None, opened_by=None)
        for (_, after), (before, _) in pairwise([[0, 0], *ranges, [2**62, 0]]):
            between = lives.filter(pk__gt=after, pk__lt=before)
            for pk, site, *span in between.values_list("pk", "site", "observed_from", "removed_at"):
                typed[site] += [] if pk in ended else span
        for site in self.sites.values():
            if (site.pk, False) in self.latest and (moments := typed[site.pk]):
                self.add(None, site, "history", min(moments), max(moments))


def upgrade(apps: Any, schema_editor: Any) -> None:
    work = Upgrade(apps, schema_editor.connection.alias)
    if not work.rows("reliability.RecordedPeriod").filter(declared=False).exists():
        work.run()


class Migration(migrations.Migration):
    dependencies = [
        ("imports", "0001_initial"),
        ("inventory", "0002_planned_work_and_successors"),
        ("reliability", "0004_declared_periods"),
    ]
    operations = [migrations.RunPython(upgrade, migrations.RunPython.noop)]

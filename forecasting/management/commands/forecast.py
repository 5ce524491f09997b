from argparse import ArgumentParser
from datetime import datetime
from typing import Any

from django.core.management import CommandError

from core.batches import batches
from core.commands import SparecastCommand, moment
from forecasting.job.outlook import Question, look_ahead
from forecasting.job.refresh import refresh_parts
from forecasting.job.rows import SCHEMES, Rows, write_down
from forecasting.models import Basis, Fit, Forecast, Run, Trigger
from inventory.models import Part
from reliability.completeness import LONG_SILENCE, RecordEnds

PARTS_AT_ONCE = 20
NO_FIT = Fit(failures=0, suspensions=0, thin_evidence=True, reason="No position is tracked.")


class Command(SparecastCommand):
    help = "Refits all parts and stores the levels. With an option, a what-if that stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--as-of", type=moment, metavar="DATE", help="use the records up to this time only"
        )
        self.add_promise_options(parser)
        self.add_json_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        question = Question(options["as_of"], options["horizon_days"], options["service_level"])
        parts = sorted(Part.objects.all(), key=lambda part: part.code)
        run = Run.objects.create(trigger=Trigger.COMMAND) if question == Question() else None
        summaries, failed = [], {part.code for part in parts}
        for batch in batches(parts, PARTS_AT_ONCE):
            if run:
                done = refresh_parts(run=run, part_ids=[part.pk for part in batch])
            else:
                done = [write_down(each, by_month=False) for each in look_ahead(batch, question)]
            failed -= {rows.outlook.part.code for rows in done}
            summaries += [_summary(rows) for rows in done if rows.outlook.sites]
        summaries.sort(key=lambda summary: summary["part"])

        if not (summaries or failed):
            self.notice("There are no records to forecast from. Load some with import_sheet.")
        elif question.as_of:
            self.warn_of_silence(question.as_of)
        if options["json"]:
            self.write_json(summaries)
        elif summaries:
            self.write_levels(summaries)
        if failed:
            raise CommandError(f"The forecast failed for {', '.join(sorted(failed))}.")

    def warn_of_silence(self, as_of: datetime) -> None:
        ends = RecordEnds()
        for pk, site in ends.sites.items():
            if site.localize(as_of, "as_of") - ends.by_site[pk] > LONG_SILENCE:
                self.notice(
                    f"The records of {site.code} end on {site.clock(ends.by_site[pk])}. "
                    "--as-of counts the time after that as running without a failure."
                )

    def write_levels(self, summaries: list[dict[str, Any]]) -> None:
        rows: list[tuple[Any, ...]] = [
            ("Part", "As of", "Days", "Fitted", "Failures", "Expected")
            + ("Individual", "Per site", "Centralized", "Evidence", "Based on")
        ]
        for part in summaries:
            sites = part["sites"]
            used = (s["basis"] for s in sites if s["positions"] or s["basis"] == Basis.ISSUES)
            bases = sorted({basis.replace("_", " ") for basis in used})
            if part["failing_faster"]:
                bases.append("failing faster than its fit")
            rows.append(
                (part["part"], part["as_of"], part["horizon_days"])
                + (sum(s["positions"] for s in sites), sum(s["failures"] for s in sites))
                + (part["expected_demand"], *(part[scheme] for scheme in SCHEMES))
                + (
                    part["evidence"] or "",
                    part["reason"] or ", ".join(bases) or "none is fitted",
                )
            )
        self.write_table(rows)


def _summary(rows: Rows) -> dict[str, Any]:
    outlook, result, fits = rows.outlook, rows.result, {row.site: row for row in rows.fits}
    forecasts = {row.site: row for row in rows.forecasts}
    return {
        "part": outlook.part.code,
        "as_of": max(each.as_of for each in outlook.sites).isoformat(),
        "horizon_days": outlook.horizon_days,
        "service_level": outlook.service_level,
        "life_unit": outlook.life_unit,
        "expected_demand": outlook.supply.pooled.mean if outlook.supply else None,
        **{name: result.schemes.get(name, {}).get("units") for name in SCHEMES},
        "schemes": {name: result.scheme(name) for name in result.schemes},
        "reason": outlook.reason,
        "allowances": result.allowances,
        **_grounds(forecasts.get(None)),
        "sites": [
            {
                "site": each.site.code,
                "as_of": each.as_of.isoformat(),
                "positions": each.positions,
                "basis": each.basis.value,
                **_site_summary(fits.get(each.site, NO_FIT), forecasts.get(each.site)),
            }
            for each in outlook.sites
        ],
    }


def _site_summary(fit: Fit, forecast: Forecast | None) -> dict[str, Any]:
    named = ("failures", "suspensions", "beta", "eta", "pattern", "thin_evidence", "reason")
    return {
        **{name: getattr(fit, name) for name in named},
        "expected_demand": forecast and forecast.expected_demand,
        "stock_level": forecast and forecast.stock_level,
        **_grounds(forecast),
        "notes": fit.notes + (forecast.notes if forecast else []),
    }


def _grounds(forecast: Forecast | None) -> dict[str, Any]:
    return {name: getattr(forecast, name, None) for name in ("evidence", "split", "failing_faster")}

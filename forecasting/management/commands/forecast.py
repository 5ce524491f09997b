from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from core.batches import batches
from core.commands import SparecastCommand, moment, number_option, probability
from forecasting.job.outlook import PartOutlook, Question, look_ahead
from forecasting.job.refresh import refresh_parts
from forecasting.job.rows import SCHEMES, fit_rows, forecast_rows, result_row
from forecasting.models import Fit, Forecast, Run, Trigger
from inventory.models import Part

PARTS_AT_ONCE = 100
horizon = number_option(lambda days: 0 < days <= 36500, "a number of days from above 0 to 36500")


class Command(SparecastCommand):
    help = "Refits all parts and stores the levels. With an option, a what-if that stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--as-of", type=moment, metavar="DATE", help="use the records up to this time only"
        )
        parser.add_argument(
            "--horizon-days", type=horizon, metavar="N", help="default: the protection period"
        )
        parser.add_argument(
            "--service-level", type=probability, metavar="P", help="default: each part's own"
        )
        self.add_json_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        question = Question(options["as_of"], options["horizon_days"], options["service_level"])
        parts = sorted(Part.objects.all(), key=lambda part: part.code)
        run = Run.objects.create(trigger=Trigger.COMMAND) if question == Question() else None
        summaries, failed = [], {part.code for part in parts}
        for batch in batches(parts, PARTS_AT_ONCE):
            if run:
                outlooks = refresh_parts(run=run, part_ids=[part.pk for part in batch])
            else:
                outlooks = look_ahead(batch, question)
            failed -= {outlook.part.code for outlook in outlooks}
            summaries += [_summary(outlook) for outlook in outlooks if outlook.sites]
        summaries.sort(key=lambda summary: summary["part"])

        if not (summaries or failed):
            self.notice("There are no records to forecast from. Load some with import_sheet.")
        if options["json"]:
            self.write_json(summaries)
        elif summaries:
            self.write_levels(summaries)
        if failed:
            raise CommandError(f"The forecast failed for {', '.join(sorted(failed))}.")

    def write_levels(self, summaries: list[dict[str, Any]]) -> None:
        rows: list[tuple[Any, ...]] = [
            ("Part", "As of", "Days", "Fitted", "Failures", "Expected")
            + ("Individual", "Per site", "Centralized", "Based on")
        ]
        for part in summaries:
            sites = part["sites"]
            bases = sorted({site["basis"].replace("_", " ") for site in sites if site["positions"]})
            rows.append(
                (part["part"], part["as_of"], part["horizon_days"])
                + (sum(s["positions"] for s in sites), sum(s["failures"] for s in sites))
                + (part["expected_demand"], *(part[scheme] for scheme in SCHEMES))
                + (part["reason"] or ", ".join(bases) or "none is fitted",)
            )
        self.write_table(rows)


def _summary(outlook: PartOutlook) -> dict[str, Any]:
    result, fits = result_row(outlook), fit_rows(outlook)
    forecasts = {row.site: row for row in forecast_rows(outlook, by_month=False)}
    return {
        "part": outlook.part.code,
        "as_of": fits[-1].as_of.isoformat(),
        "horizon_days": outlook.horizon_days,
        "service_level": outlook.service_level,
        "life_unit": outlook.life_unit,
        "expected_demand": outlook.supply.pooled.mean if outlook.supply else None,
        **{name: result.schemes.get(name, {}).get("units") for name in SCHEMES},
        "schemes": {name: result.scheme(name) for name in result.schemes},
        "reason": outlook.reason,
        "sites": [
            {
                "site": each.site.code,
                "positions": len(each.machines),
                "basis": each.model.basis.value,
                **_site_summary(fit, forecasts.get(each.site)),
            }
            for each, fit in zip(outlook.sites, fits, strict=False)
        ],
    }


def _site_summary(fit: Fit, forecast: Forecast | None) -> dict[str, Any]:
    named = ("failures", "suspensions", "beta", "eta", "pattern", "thin_evidence", "reason")
    return {
        "as_of": fit.as_of.isoformat(),
        **{name: getattr(fit, name) for name in named},
        "expected_demand": forecast and forecast.expected_demand,
        "stock_level": forecast and forecast.stock_level,
        "notes": fit.notes + (forecast.notes if forecast else []),
    }

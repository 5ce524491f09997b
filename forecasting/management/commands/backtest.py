from argparse import ArgumentParser
from typing import Any

from core.commands import SparecastCommand, moment
from core.templatetags.formats import percent
from forecasting.backtest.replay import METHODS, in_order, replay, summarize
from forecasting.backtest.steps import plan_steps


class Command(SparecastCommand):
    help = "Replays the history with no hindsight, and scores the levels. Stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--from", type=moment, metavar="DATE", help="the first cutoff; default: 12 windows back"
        )
        parser.add_argument(
            "--to", type=moment, metavar="DATE", help="default: where the records end"
        )
        self.add_promise_options(parser)
        self.add_json_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        windows = []
        for step in plan_steps(options["from"], options["to"], options["horizon_days"]):
            windows += replay(step, options["service_level"], is_complete=bool(options["to"]))
        windows = in_order(windows)
        summary = summarize(windows)
        if not windows:
            self.notice(
                "There is nothing to replay: no whole window has a part fitted at its start."
            )
        if options["json"]:
            self.write_json({"windows": windows, "summary": summary})
        elif windows:
            parts = len({window["part"] for window in windows})
            self.stdout.write(f"Windows: {len(windows):,}. Parts: {parts:,}.")
            rows = [
                (
                    str(METHODS[r["method"]]),
                    percent(r["coverage"]),
                    r["pinball_loss"],
                    r["mean_stock"],
                )
                for r in summary
            ]
            self.write_table([("Method", "Covered", "Pinball loss", "Mean stock"), *rows])
